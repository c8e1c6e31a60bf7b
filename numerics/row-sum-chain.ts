// Elimination without pivoting on a chain, in the form of `tridiagonal.ts`. With the couplings e of a
// row to the next unknown, and l of the next row back to it,
//
//     m = l/(e − r_j),     r_{j+1} += m r_j,     b_{j+1} += m b_j,     x_j = (e x_{j+1} − b_j)/(e − r_j)
//
// Only row sums are added, so no digit of them is lost beside the couplings.

import {
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
  multiply,
  reciprocal,
  setComplex,
} from './complex.js';
import type { Tridiagonal } from './tridiagonal.js';

export class RowSumChain {
  /** The matrix with all unknowns but the last eliminated. */
  lastRow: Complex = { re: NaN, im: NaN };
  /** For each cell: m, 1/(e − r) and r/(e − r). */
  private readonly multipliers: ComplexArray;
  private readonly inverses: ComplexArray;
  private readonly ratios: ComplexArray;

  constructor(cells: number) {
    this.multipliers = complexArray(cells);
    this.inverses = complexArray(cells);
    this.ratios = complexArray(cells);
  }

  /** Returns the size of the largest multiplier, which is about 1 if no pivoting was needed. */
  factor({ couplings, rowSums, drifts }: Tridiagonal): number {
    const { multipliers, inverses, ratios } = this;
    let sumRe = rowSums[0];
    let sumIm = rowSums[1];
    let largest = 0;
    for (let at = 0; at < couplings.length; at += 2) {
      const pivotRe = couplings[at] + (drifts ? drifts[2 * at] : 0) - sumRe;
      const pivotIm = couplings[at + 1] + (drifts ? drifts[2 * at + 1] : 0) - sumIm;
      const backRe = couplings[at] - (drifts ? drifts[2 * at + 2] : 0);
      const backIm = couplings[at + 1] - (drifts ? drifts[2 * at + 3] : 0);
      const factor = 1 / (pivotRe * pivotRe + pivotIm * pivotIm);
      const inverseRe = (inverses[at] = pivotRe * factor);
      const inverseIm = (inverses[at + 1] = -pivotIm * factor);
      const ratioRe = (ratios[at] = sumRe * inverseRe - sumIm * inverseIm);
      const ratioIm = (ratios[at + 1] = sumRe * inverseIm + sumIm * inverseRe);
      multipliers[at] = backRe * inverseRe - backIm * inverseIm;
      multipliers[at + 1] = backRe * inverseIm + backIm * inverseRe;
      largest = Math.max(largest, Math.abs(multipliers[at]) + Math.abs(multipliers[at + 1]));
      sumRe = rowSums[at + 2] + (backRe * ratioRe - backIm * ratioIm);
      sumIm = rowSums[at + 3] + (backRe * ratioIm + backIm * ratioRe);
    }
    this.lastRow = { re: sumRe, im: sumIm };
    return largest;
  }

  /** Eliminates in b, in place, and returns the right side of `lastRow`. */
  reduce(b: ComplexArray): Complex {
    const { multipliers } = this;
    let re = b[0];
    let im = b[1];
    for (let at = 0; at < multipliers.length; at += 2) {
      const nextRe = b[at + 2] + (multipliers[at] * re - multipliers[at + 1] * im);
      im = b[at + 3] + (multipliers[at] * im + multipliers[at + 1] * re);
      re = nextRe;
      b[at + 2] = re;
      b[at + 3] = im;
    }
    return complexAt(b, multipliers.length / 2);
  }

  /** From a reduced b and the last unknown. x may be b. */
  substitute(b: ComplexArray, last: Complex, x: ComplexArray): void {
    const { inverses, ratios } = this;
    let { re, im } = last;
    setComplex(x, ratios.length / 2, re, im);
    for (let at = ratios.length - 2; at >= 0; at -= 2) {
      const ownRe = inverses[at] * b[at] - inverses[at + 1] * b[at + 1];
      const ownIm = inverses[at] * b[at + 1] + inverses[at + 1] * b[at];
      const riseRe = ratios[at] * re - ratios[at + 1] * im - ownRe;
      im += ratios[at] * im + ratios[at + 1] * re - ownIm;
      re += riseRe;
      x[at] = re;
      x[at + 1] = im;
    }
  }

  /** It overwrites b. */
  solve(b: ComplexArray, x: ComplexArray): void {
    this.substitute(b, multiply(this.reduce(b), reciprocal(this.lastRow)), x);
  }
}
