// (A + D) x = b for one complex banded A and many diagonals D, by elimination without pivoting:
// A + D = L U. That has no fill, and A is listed only once, so it is several times quicker than
// `banded.ts`. The caller must look at the size of the multipliers.

import type { Entries, Ordering } from './banded.js';
import { addComplex, type ComplexArray, complexArray } from './complex.js';

export class ShiftedBand {
  /** The diagonals on each side of the main one. */
  private reach = 0;
  private readonly places: Int32Array;
  /** Row by row, with `reach` empty rows at the end, so that every row has a full band. */
  private readonly matrix: ComplexArray;
  /** Likewise: the multipliers, the inverse pivot, and the row of U. */
  private readonly factors: ComplexArray;
  /** With `reach` zeros at each end. */
  private readonly work: ComplexArray;

  constructor(
    private readonly size: number,
    entries: Entries,
    ordering: Ordering,
  ) {
    const places = (this.places = new Int32Array(size).map((_, index) => ordering(index, size)));
    entries((row, column) => {
      this.reach = Math.max(this.reach, Math.abs(places[row] - places[column]));
    });
    const { reach } = this;
    this.matrix = complexArray((size + reach) * (2 * reach + 1));
    entries((row, column, re, im) =>
      addComplex(this.matrix, 2 * reach * places[row] + reach + places[column], re, im),
    );
    this.factors = new Float64Array(this.matrix.length);
    this.work = complexArray(size + 2 * reach);
  }

  /** Returns the size of the largest multiplier, which is about 1 if no pivoting was needed. */
  factor(diagonal: ComplexArray): number {
    const { factors, places, reach, size } = this;
    const stride = 2 * (2 * reach + 1);
    factors.set(this.matrix);
    for (let index = 0; index < size; index++) {
      const at = stride * places[index] + 2 * reach;
      factors[at] += diagonal[2 * index];
      factors[at + 1] += diagonal[2 * index + 1];
    }
    let largest = 0;
    for (let row = 0; row < size; row++)
      largest = Math.max(largest, this.eliminate(stride * row + 2 * reach));
    return largest;
  }

  /** Replaces b by x. */
  solve(values: ComplexArray): void {
    this.solveLower(values);
    this.solveUpper();
    const { places, reach, work } = this;
    for (let index = 0; index < places.length; index++) {
      const at = 2 * (reach + places[index]);
      values[2 * index] = work[at];
      values[2 * index + 1] = work[at + 1];
    }
  }

  /** Below the pivot that lies at this offset. Returns the size of the largest multiplier. */
  private eliminate(pivot: number): number {
    const { factors, reach } = this;
    const scale = 1 / (factors[pivot] * factors[pivot] + factors[pivot + 1] * factors[pivot + 1]);
    const inverseRe = (factors[pivot] *= scale);
    const inverseIm = (factors[pivot + 1] *= -scale);
    let largest = 0;
    for (let below = 1; below <= reach; below++) {
      const at = pivot + 4 * reach * below;
      const re = factors[at] * inverseRe - factors[at + 1] * inverseIm;
      const im = factors[at] * inverseIm + factors[at + 1] * inverseRe;
      factors[at] = re;
      factors[at + 1] = im;
      largest = Math.max(largest, Math.abs(re) + Math.abs(im));
      for (let right = 2; right <= 2 * reach; right += 2) {
        const upperRe = factors[pivot + right];
        const upperIm = factors[pivot + right + 1];
        factors[at + right] -= re * upperRe - im * upperIm;
        factors[at + right + 1] -= re * upperIm + im * upperRe;
      }
    }
    return largest;
  }

  private solveLower(values: ComplexArray): void {
    const { factors, places, reach, size, work } = this;
    for (let index = 0; index < size; index++) {
      const at = 2 * (reach + places[index]);
      work[at] = values[2 * index];
      work[at + 1] = values[2 * index + 1];
    }
    for (let row = 0; row < size; row++) {
      const own = 2 * (reach + row);
      let re = work[own];
      let im = work[own + 1];
      for (let other = 2 * row, at = other * (2 * reach + 1); other < own; other += 2, at += 2) {
        re -= factors[at] * work[other] - factors[at + 1] * work[other + 1];
        im -= factors[at] * work[other + 1] + factors[at + 1] * work[other];
      }
      work[own] = re;
      work[own + 1] = im;
    }
  }

  private solveUpper(): void {
    const { factors, reach, work } = this;
    for (let row = this.size - 1; row >= 0; row--) {
      const own = 2 * (reach + row);
      const pivot = 4 * reach * row + own;
      let re = work[own];
      let im = work[own + 1];
      for (let right = 2 * reach; right > 0; right -= 2) {
        const knownRe = work[own + right];
        const knownIm = work[own + right + 1];
        re -= factors[pivot + right] * knownRe - factors[pivot + right + 1] * knownIm;
        im -= factors[pivot + right] * knownIm + factors[pivot + right + 1] * knownRe;
      }
      work[own] = factors[pivot] * re - factors[pivot + 1] * im;
      work[own + 1] = factors[pivot] * im + factors[pivot + 1] * re;
    }
  }
}
