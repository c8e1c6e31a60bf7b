// Work on a complex tensor along one of its axes, of which the last varies fastest.

import { type ComplexArray, complexArray } from './complex.js';

/** Lets `change` work in place on each line along the axis. */
export function changeLines(
  values: ComplexArray,
  shape: readonly number[],
  axis: number,
  change: (line: ComplexArray) => void,
): void {
  const stride = shape.slice(axis + 1).reduce((count, size) => count * size, 2);
  const slab = stride * shape[axis];
  if (stride === 2) {
    for (let start = 0; start < values.length; start += slab)
      change(values.subarray(start, start + slab));
    return;
  }
  const line = complexArray(shape[axis]);
  for (let start = 0; start < values.length; start += slab) {
    for (let first = start; first < start + stride; first += 2) {
      copyStrided(line, 2, values.subarray(first), stride, shape[axis]);
      change(line);
      copyStrided(values.subarray(first), stride, line, 2, shape[axis]);
    }
  }
}

/** The strides are in doubles. */
export function copyStrided(
  target: ComplexArray,
  targetStride: number,
  source: ComplexArray,
  sourceStride: number,
  count: number,
): void {
  for (let to = 0, from = 0, left = count; left > 0; left--) {
    target[to] = source[from];
    target[to + 1] = source[from + 1];
    to += targetStride;
    from += sourceStride;
  }
}

/** Views of so many equal parts. */
export function split(values: ComplexArray, count: number): ComplexArray[] {
  const length = values.length / count;
  return Array.from({ length: count }, (_, one) =>
    values.subarray(one * length, (one + 1) * length),
  );
}

/** So many arrays of zeros. */
export function complexArrays(count: number, size: number): ComplexArray[] {
  return Array.from({ length: count }, () => complexArray(size));
}

/** For each `count` values in turn, one value whose size is their norm. */
export function modulusOf(values: ComplexArray, count: number): ComplexArray {
  if (count === 1) return values;
  const moduli = new Float64Array(values.length / count);
  for (let to = 0, at = 0; to < moduli.length; to += 2) {
    let sum = 0;
    for (const end = at + 2 * count; at < end; at++) sum += values[at] * values[at];
    moduli[to] = Math.sqrt(sum);
  }
  return moduli;
}
