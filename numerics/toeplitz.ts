// A complex symmetric Toeplitz matrix, T_jk = t_|j−k|. Its products and its solves cost O(n log n).
//
// With x = T⁻¹ e₀, the formula of Gohberg and Semencul is
//
//     x₀ T⁻¹ = L(x) L(x)ᵀ − L(y) L(y)ᵀ,     y = (0, xₙ₋₁, …, x₁)
//
// where L(v) is lower triangular and Toeplitz, with the first column v. Levinson's recursion finds x, once,
// in O(n²). It needs every leading block of T to be regular.

import type { LinearSolver } from './banded.js';
import {
  type ComplexArray,
  complexArray,
  complexAt,
  multiply,
  ONE,
  reciprocal,
  scale,
  setComplex,
  subtract,
} from './complex.js';
import { quickLengthFrom } from './fft-lengths.js';
import { createFft, type Fft } from './fft.js';
import { conjugateAll } from './pointwise.js';
import type { Sliced } from './sliced.js';
import { addProduct } from './transforms.js';
import { addMultiple, setMultiple, setScaled } from './vectors.js';

/** Circular convolutions that are long enough for n values not to wrap round. */
class Convolver {
  private readonly fft: Fft;
  private readonly padded: ComplexArray;
  private readonly output: ComplexArray;

  constructor(private readonly count: number) {
    const size = quickLengthFrom(2 * count);
    this.fft = createFft(size);
    this.padded = complexArray(size);
    this.output = complexArray(size);
  }

  createSpectrum(): ComplexArray {
    return new Float64Array(this.padded.length);
  }

  transform(values: ComplexArray, spectrum: ComplexArray): ComplexArray {
    this.padded.fill(0, values.length).set(values);
    this.fft(this.padded, spectrum);
    return spectrum;
  }

  /** The spectrum of a matrix with the entry (j, k) at j − k: `below` for j ≥ k, and `above` for j < k. */
  kernel(below: ComplexArray, above: ComplexArray): ComplexArray {
    const ring = this.createSpectrum();
    ring.set(below);
    for (let lag = 1; lag < above.length / 2; lag++)
      setComplex(ring, ring.length / 2 - lag, above[2 * lag], above[2 * lag + 1]);
    const spectrum = this.transform(ring, this.createSpectrum());
    return setScaled(spectrum, 2 / spectrum.length, spectrum);
  }

  /** The first n values of Σ kernel ∗ signal, from their spectra. They are good until the next call. */
  convolve(...pairs: readonly (readonly [ComplexArray, ComplexArray])[]): ComplexArray {
    const { padded, output } = this;
    padded.fill(0);
    for (const [kernel, signal] of pairs) addProduct(padded, kernel, signal);
    conjugateAll(padded);
    this.fft(padded, output);
    const values = output.subarray(0, 2 * this.count);
    conjugateAll(values);
    return values;
  }
}

/** Returns what replaces v by T v. */
export function toeplitzProduct(column: ComplexArray): (values: ComplexArray) => void {
  const convolver = new Convolver(column.length / 2);
  const kernel = convolver.kernel(column, column);
  const signal = convolver.createSpectrum();
  return (values) => values.set(convolver.convolve([kernel, convolver.transform(values, signal)]));
}

function reverseInto(target: ComplexArray, values: ComplexArray): ComplexArray {
  for (let at = 0, from = values.length - 2; from >= 0; at += 2, from -= 2) {
    target[at] = values[from];
    target[at + 1] = values[from + 1];
  }
  return target;
}

/** What the row after the block makes of x, whose values are given in reverse. */
function overspill(column: ComplexArray, reversed: ComplexArray): { re: number; im: number } {
  let re = 0;
  let im = 0;
  for (let at = 0; at < reversed.length; at += 2) {
    re += column[at] * reversed[at] - column[at + 1] * reversed[at + 1];
    im += column[at] * reversed[at + 1] + column[at + 1] * reversed[at];
  }
  return { re, im };
}

function* firstColumnOfInverse(column: ComplexArray): Sliced<ComplexArray> {
  const x = new Float64Array(column.length);
  const work = new Float64Array(column.length);
  const first = reciprocal(complexAt(column, 0));
  setComplex(x, 0, first.re, first.im);
  for (let length = 4; length <= column.length; length += 2) {
    const head = x.subarray(0, length);
    const reversed = reverseInto(work.subarray(0, length), head);
    const error = overspill(column, reversed);
    addMultiple(head, scale(-1, error), reversed);
    setMultiple(head, reciprocal(subtract(ONE, multiply(error, error))), head);
    yield;
  }
  return x;
}

export function* toeplitzSolver(column: ComplexArray): Sliced<LinearSolver> {
  const x = yield* firstColumnOfInverse(column);
  const y = new Float64Array(x.length);
  reverseInto(y.subarray(2), x.subarray(2));
  const convolver = new Convolver(x.length / 2);
  const unit = reciprocal(complexAt(x, 0));
  const terms = [x, y].map((first, index) => ({
    upper: convolver.kernel(first.subarray(0, 2), first),
    lower: convolver.kernel(
      setMultiple(first.slice(), scale(index === 0 ? 1 : -1, unit), first),
      first.subarray(0, 0),
    ),
    inner: convolver.createSpectrum(),
  }));
  const signal = convolver.createSpectrum();
  const outer = terms.map(({ lower, inner }) => [lower, inner] as const);
  return {
    solve(values) {
      convolver.transform(values, signal);
      for (const { upper, inner } of terms)
        convolver.transform(convolver.convolve([upper, signal]), inner);
      values.set(convolver.convolve(...outer));
    },
  };
}
