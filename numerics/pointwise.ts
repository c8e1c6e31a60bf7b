// Complex arrays, value by value and in place.

import { type ComplexArray, complexArray, setComplex } from './complex.js';

/** Below this angle the series here are exact to rounding, and far quicker than Math.sin and Math.cos. */
const SMALL_ANGLE = 1 / 8;

/** size · e^(i angleAt(index)), in order of the index. */
export function phases(count: number, angleAt: (index: number) => number, size = 1): ComplexArray {
  const values = complexArray(count);
  for (let index = 0; index < count; index++) {
    const angle = angleAt(index);
    setComplex(values, index, size * Math.cos(angle), size * Math.sin(angle));
  }
  return values;
}

/** A quick test that all values are finite. Huge ones may fail it too. */
export function hasFiniteSum(values: ComplexArray): boolean {
  let sum = 0;
  for (let at = 0; at < values.length; at += 2) sum += values[at] + values[at + 1];
  return Number.isFinite(sum);
}

export function conjugateAll(values: ComplexArray): void {
  for (let at = 1; at < values.length; at += 2) values[at] = -values[at];
}

export function multiplyAll(values: ComplexArray, factors: ComplexArray): void {
  for (let at = 0; at < values.length; at += 2) {
    const re = values[at];
    const im = values[at + 1];
    values[at] = re * factors[at] - im * factors[at + 1];
    values[at + 1] = re * factors[at + 1] + im * factors[at];
  }
}

function smallSine(angle: number): number {
  const s = angle * angle;
  return angle + angle * s * (-1 / 6 + s * (1 / 120 + s * (-1 / 5040 + s * (1 / 362880))));
}

function smallCosine(angle: number): number {
  const s = angle * angle;
  return 1 + s * (-1 / 2 + s * (1 / 24 + s * (-1 / 720 + s * (1 / 40320 - s * (1 / 3628800)))));
}

/** values ← values · e^(−i · scale · rates). */
export function rotateAll(values: ComplexArray, rates: ComplexArray, scale: number): void {
  for (let at = 0; at < values.length; at += 2) {
    const angle = -scale * rates[at];
    const size = rates[at + 1] === 0 ? 1 : Math.exp(scale * rates[at + 1]);
    const isSmall = Math.abs(angle) < SMALL_ANGLE;
    const cosine = size * (isSmall ? smallCosine(angle) : Math.cos(angle));
    const sine = size * (isSmall ? smallSine(angle) : Math.sin(angle));
    const re = values[at];
    const im = values[at + 1];
    values[at] = re * cosine - im * sine;
    values[at + 1] = re * sine + im * cosine;
  }
}

/** values ← values · weights, which are real. */
export function weigh(values: ComplexArray, weights: Float64Array): ComplexArray {
  for (let index = 0; index < weights.length; index++) {
    values[2 * index] *= weights[index];
    values[2 * index + 1] *= weights[index];
  }
  return values;
}
