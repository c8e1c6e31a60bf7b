// H = K + W in i u_t = H u: the banded K of `rows.ts`, and a diagonal W = V + f that the caller has.
// Only the rows near an end and in a layer are stored. The others share one stencil.

import type { LineEquation } from '../../equations/line.js';
import type { Entries } from '../../numerics/banded.js';
import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  setComplex,
  ZERO,
} from '../../numerics/complex.js';
import type { Layout } from './layout.js';
import { plainStencil, rowOf } from './rows.js';

/** The reach of the loop for wide stencils. */
const WIDEST = 3;

export class Hamiltonian {
  readonly size: number;
  readonly isRing: boolean;
  private readonly stencil: readonly Complex[];
  /** The rows that have `stencil`: from the first, up to but not including the second. */
  private readonly from: number;
  private readonly to: number;
  /** The other rows, each with room for `width` terms. */
  private readonly rows: Int32Array;
  private readonly width: number;
  private readonly counts: Uint8Array;
  private readonly columns: Int32Array;
  private readonly weights: ComplexArray;

  constructor(equation: LineEquation, layout: Layout) {
    const { size, first, nodes } = layout;
    this.size = size;
    this.isRing = equation.grid.periodic;
    this.stencil = plainStencil(equation);
    const margin = 1 + (this.stencil.length === 3 ? 1 : WIDEST);
    const from = (this.from = Math.min(first + margin, size));
    const to = (this.to = Math.max(from, first + nodes - margin));
    this.rows = new Int32Array(size - (to - from)).map((_, index) =>
      index < from ? index : index + to - from,
    );
    this.width = this.stencil.length + 1;
    this.counts = new Uint8Array(this.rows.length);
    this.columns = new Int32Array(this.width * this.rows.length);
    this.weights = complexArray(this.columns.length);
    this.rows.forEach((row, index) => {
      for (const { column, weight } of rowOf(equation, layout, row)) {
        const at = index * this.width + this.counts[index]++;
        this.columns[at] = column;
        setComplex(this.weights, at, weight.re, weight.im);
      }
    });
  }

  /** Of K, as `BandedSolver` takes them. */
  readonly entries: Entries = (add) => {
    const { stencil, rows, width, counts, columns, weights, from, to } = this;
    for (let offset = 0; offset < stencil.length; offset++) {
      const { re, im } = stencil[offset];
      const shift = offset - (stencil.length >> 1);
      for (let row = from; row < to; row++) add(row, row + shift, re, im);
    }
    for (let index = 0; index < rows.length; index++) {
      for (let at = index * width, end = at + counts[index]; at < end; at++)
        add(rows[index], columns[at], weights[2 * at], weights[2 * at + 1]);
    }
  };

  /** Of K. */
  diagonal(): ComplexArray {
    const values = complexArray(this.size);
    this.entries((row, column, re, im) => {
      if (row === column) addComplex(values, row, re, im);
    });
    return values;
  }

  /** Sets `result` to (K + W) u. */
  apply(u: ComplexArray, potential: ComplexArray, result: ComplexArray): void {
    if (this.stencil.length === 3) this.applyNarrow(u, potential, result);
    else this.applyWide(u, potential, result);
    this.applyStored(u, potential, result);
  }

  /** The values under the stencil slide along in variables, so that each is read once. */
  private applyNarrow(u: ComplexArray, potential: ComplexArray, result: ComplexArray): void {
    const { from, to } = this;
    const centre = this.stencil[1].re;
    const { re: even, im: odd } = this.stencil[2];
    if (from === to) return;
    let leftRe = u[2 * from - 2];
    let leftIm = u[2 * from - 1];
    let middleRe = u[2 * from];
    let middleIm = u[2 * from + 1];
    for (let at = 2 * from, end = 2 * to; at < end; at += 2) {
      const rightRe = u[at + 2];
      const rightIm = u[at + 3];
      const ownRe = centre + potential[at];
      const ownIm = potential[at + 1];
      const re = even * (rightRe + leftRe) - odd * (rightIm - leftIm);
      const im = even * (rightIm + leftIm) + odd * (rightRe - leftRe);
      result[at] = re + (ownRe * middleRe - ownIm * middleIm);
      result[at + 1] = im + (ownRe * middleIm + ownIm * middleRe);
      leftRe = middleRe;
      leftIm = middleIm;
      middleRe = rightRe;
      middleIm = rightIm;
    }
  }

  /** A wide stencil has no carrier, so it is real and even. */
  private applyWide(u: ComplexArray, potential: ComplexArray, result: ComplexArray): void {
    const { stencil } = this;
    const middle = stencil.length >> 1;
    const centre = stencil[middle].re;
    const near = stencil[middle + 1].re;
    const next = stencil[middle + 2].re;
    const far = (middle === WIDEST ? stencil[0] : ZERO).re;
    for (let at = 2 * this.from, end = 2 * this.to; at < end; at += 2) {
      const ownRe = centre + potential[at];
      const ownIm = potential[at + 1];
      const re =
        near * (u[at + 2] + u[at - 2]) +
        next * (u[at + 4] + u[at - 4]) +
        far * (u[at + 6] + u[at - 6]);
      const im =
        near * (u[at + 3] + u[at - 1]) +
        next * (u[at + 5] + u[at - 3]) +
        far * (u[at + 7] + u[at - 5]);
      const middleRe = u[at];
      const middleIm = u[at + 1];
      result[at] = re + (ownRe * middleRe - ownIm * middleIm);
      result[at + 1] = im + (ownRe * middleIm + ownIm * middleRe);
    }
  }

  private applyStored(u: ComplexArray, potential: ComplexArray, result: ComplexArray): void {
    const { rows, width, counts, columns, weights } = this;
    for (let index = 0; index < rows.length; index++) {
      const own = 2 * rows[index];
      let re = potential[own] * u[own] - potential[own + 1] * u[own + 1];
      let im = potential[own] * u[own + 1] + potential[own + 1] * u[own];
      for (let at = index * width, end = at + counts[index]; at < end; at++) {
        const other = 2 * columns[at];
        re += weights[2 * at] * u[other] - weights[2 * at + 1] * u[other + 1];
        im += weights[2 * at] * u[other + 1] + weights[2 * at + 1] * u[other];
      }
      result[own] = re;
      result[own + 1] = im;
    }
  }
}
