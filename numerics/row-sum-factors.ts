// A = L D Lᵀ without pivoting, for a chain in the form of `tridiagonal.ts`.
//
// Elimination is carried out on the row sums s of the partly eliminated matrix, and not on its
// diagonal, so the small r_j is never added to the large e_j before it has done its work:
//
//     s_j = r_j + m_{j−1} s_{j−1},      d_j = s_j − e_j,      m_j = −e_j/d_j = 1 − s_j/d_j
//
// m is minus the subdiagonal of L. The error in A is then about ε √(e r), against ε e.

import { type Complex, type ComplexArray, reciprocal, setComplex } from './complex.js';
import type { Tridiagonal } from './tridiagonal.js';

export interface RowSumFactors {
  readonly multipliers: ComplexArray;
  /** scale/d_j, and zero at a pinned unknown. */
  readonly inversePivots: ComplexArray;
}

/** A multiplier of this size costs as many digits as it has. Larger ones call for pivoting. */
const LARGEST_MULTIPLIER = 100;

/** The factors of A/scale, written over the matrix, or nothing if a pivot is too small. */
export function factorInPlace(matrix: Tridiagonal, scale: Complex): RowSumFactors | undefined {
  const { couplings, rowSums } = matrix;
  const { re: scaleRe, im: scaleIm } = scale;
  let carriedRe = 0;
  let carriedIm = 0;
  for (let at = 0; at < rowSums.length; at += 2) {
    const last = at === couplings.length;
    const eRe = last ? 0 : couplings[at];
    const eIm = last ? 0 : couplings[at + 1];
    const sRe = rowSums[at] + carriedRe;
    const sIm = rowSums[at + 1] + carriedIm;
    const inverse = reciprocal({ re: sRe - eRe, im: sIm - eIm });
    const mRe = 1 - (sRe * inverse.re - sIm * inverse.im);
    const mIm = -(sRe * inverse.im + sIm * inverse.re);
    if (!(Math.abs(mRe) + Math.abs(mIm) <= LARGEST_MULTIPLIER)) return undefined;
    rowSums[at] = scaleRe * inverse.re - scaleIm * inverse.im;
    rowSums[at + 1] = scaleRe * inverse.im + scaleIm * inverse.re;
    if (last) break;
    // Where the coupling is the smaller part of the pivot, 1 − s/d would cancel instead.
    const weak = Math.abs(mRe) + Math.abs(mIm) < 0.5;
    couplings[at] = weak ? eIm * inverse.im - eRe * inverse.re : mRe;
    couplings[at + 1] = weak ? -(eRe * inverse.im + eIm * inverse.re) : mIm;
    carriedRe = couplings[at] * sRe - couplings[at + 1] * sIm;
    carriedIm = couplings[at] * sIm + couplings[at + 1] * sRe;
  }
  for (const unknown of matrix.pinned) setComplex(rowSums, unknown, 0, 0);
  return { multipliers: couplings, inversePivots: rowSums };
}
