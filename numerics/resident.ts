// Arithmetic on arrays that lie in WebAssembly memory, which is several times quicker than that of `vectors.ts`.
// Arrays that do not lie in one store take plain code. It gives the same bits, so a result does not depend on
// where a store happens to end.

import type { Complex, ComplexArray } from './complex.js';
import { kernelFor, MOST_RESIDENT_BYTES, ResidentStore } from './resident-store.js';
import * as plain from './vectors.js';

/** Of zeros. */
export function residentDoubles(length: number): Float64Array {
  const bytes = Float64Array.BYTES_PER_ELEMENT * length;
  return bytes < MOST_RESIDENT_BYTES / 2
    ? ResidentStore.withRoomFor([bytes]).doubles(length)
    : new Float64Array(length);
}

/** So many complex arrays. */
export function residentArrays(count: number, size: number): ComplexArray[] {
  return Array.from({ length: count }, () => residentDoubles(2 * size));
}

function withReal(name: 'addScaled' | 'setScaled'): typeof plain.addScaled {
  return (target, factor, values) => {
    const kernel = target.length % 2 === 0 && kernelFor(target, values);
    if (!kernel) return plain[name](target, factor, values);
    kernel[name](target.byteLength, target.byteOffset, values.byteOffset, factor);
    return target;
  };
}

function withComplex(name: 'addMultiple' | 'setMultiple'): typeof plain.addMultiple {
  return (target, factor, values) => {
    const kernel = kernelFor(target, values);
    if (!kernel) return plain[name](target, factor, values);
    kernel[name](target.byteLength, target.byteOffset, values.byteOffset, factor.re, factor.im);
    return target;
  };
}

export const addScaled = withReal('addScaled');
export const setScaled = withReal('setScaled');
export const addMultiple = withComplex('addMultiple');
export const setMultiple = withComplex('setMultiple');

/** target_j = centre · v_j + beside · (v_{j−1} + v_{j+1}), but for the first and the last. They are two arrays. */
export function setThreePoint(
  target: ComplexArray,
  centre: number,
  beside: number,
  values: ComplexArray,
): void {
  const kernel = kernelFor(target, values);
  if (kernel)
    return kernel.threePoint(
      target.byteLength,
      target.byteOffset,
      values.byteOffset,
      centre,
      beside,
    );
  for (let at = 2; at < values.length - 2; at++)
    target[at] = centre * values[at] + beside * (values[at - 2] + values[at + 2]);
}

/** target = |values|² + least. */
export function setDensities(target: Float64Array, values: ComplexArray, least: number): void {
  const kernel = kernelFor(target, values);
  if (kernel)
    return kernel.densities(values.byteLength, target.byteOffset, values.byteOffset, least);
  for (let at = 0; at < values.length; at += 2)
    target[at >> 1] = values[at] * values[at] + values[at + 1] * values[at + 1] + least;
}

/** target = factor · left · right. */
export function setProduct(
  target: ComplexArray,
  { re, im }: Complex,
  left: ComplexArray,
  right: ComplexArray,
): void {
  const kernel = kernelFor(target, left, right);
  if (kernel)
    return kernel.setProduct(
      target.byteLength,
      target.byteOffset,
      left.byteOffset,
      right.byteOffset,
      re,
      im,
    );
  for (let at = 0; at < target.length; at += 2) {
    const productRe = left[at] * right[at] - left[at + 1] * right[at + 1];
    const productIm = left[at] * right[at + 1] + left[at + 1] * right[at];
    target[at] = re * productRe - im * productIm;
    target[at + 1] = re * productIm + im * productRe;
  }
}
