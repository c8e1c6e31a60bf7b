// Arithmetic on whole complex arrays.

import { type Complex, type ComplexArray, largestPart } from './complex.js';
import { NO_REDUCTION } from './reduction.js';

/** Below this, squares may have underflowed. */
const LEAST_SUM = 1e-280;

export function norm(values: ComplexArray, across = NO_REDUCTION): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at] * values[at];
  const [total] = across.sums([sum]);
  if (!(total < LEAST_SUM)) return Math.sqrt(total);
  const largest = across.largest(largestPart(values));
  if (largest === 0) return 0;
  const scaled = values.map((value) => value / largest);
  return largest * norm(scaled, across);
}

/** Σ conj(left) · right. */
export function dot(left: ComplexArray, right: ComplexArray, across = NO_REDUCTION): Complex {
  let re = 0;
  let im = 0;
  for (let at = 0; at < left.length; at += 2) {
    re += left[at] * right[at] + left[at + 1] * right[at + 1];
    im += left[at] * right[at + 1] - left[at + 1] * right[at];
  }
  const totals = across.sums([re, im]);
  return { re: totals[0], im: totals[1] };
}

/** target += factor · values. */
export function addMultiple(
  target: ComplexArray,
  { re, im }: Complex,
  values: ComplexArray,
): ComplexArray {
  for (let at = 0; at < target.length; at += 2) {
    target[at] += re * values[at] - im * values[at + 1];
    target[at + 1] += re * values[at + 1] + im * values[at];
  }
  return target;
}

/** target += factor · values. */
export function addScaled(
  target: ComplexArray,
  factor: number,
  values: ComplexArray,
): ComplexArray {
  for (let at = 0; at < target.length; at++) target[at] += factor * values[at];
  return target;
}

/** target = factor · values. The two may be one array. */
export function setScaled(
  target: ComplexArray,
  factor: number,
  values: ComplexArray,
): ComplexArray {
  for (let at = 0; at < target.length; at++) target[at] = factor * values[at];
  return target;
}

/** target = factor · values. The two may be one array. */
export function setMultiple(
  target: ComplexArray,
  { re, im }: Complex,
  values: ComplexArray,
): ComplexArray {
  for (let at = 0; at < target.length; at += 2) {
    const valueRe = values[at];
    const valueIm = values[at + 1];
    target[at] = re * valueRe - im * valueIm;
    target[at + 1] = re * valueIm + im * valueRe;
  }
  return target;
}
