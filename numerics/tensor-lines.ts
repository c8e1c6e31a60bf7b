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

/** Values whose sizes are the norms over these arrays. The first is overwritten. */
export function modulusOf([first, ...others]: readonly ComplexArray[]): ComplexArray {
  for (const other of others) {
    for (let at = 0; at < first.length; at += 2) {
      const own = first[at] * first[at] + first[at + 1] * first[at + 1];
      first[at] = Math.sqrt(own + other[at] * other[at] + other[at + 1] * other[at + 1]);
      first[at + 1] = 0;
    }
  }
  return first;
}
