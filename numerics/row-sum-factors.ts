// A = L D Lᵀ without pivoting, for a chain in the form of `tridiagonal.ts`.
//
// Elimination is carried out on the row sums s of the partly eliminated matrix, and not on its
// diagonal, so the small r_j is never added to the large e_j before it has done its work:
//
//     d_j = s_j − e_j,      m_j = −e_j/d_j = 1 − s_j/d_j,      s_{j+1} = r_{j+1} + m_j s_j
//
// m is minus the subdiagonal of L. On a fine grid it is close to 1 and nearly constant, so its
// rounding error would be the same in every row, and would act as a false complex potential.
// There the last formula is used as
//
//     s_{j+1} = s_j + r_{j+1} − (1 − m_j)² d_j
//
// with the rounded m_j and a compensated sum. The errors in the row sums of L D Lᵀ then telescope.

import { type Complex, type ComplexArray, multiply, reciprocal, setComplex } from './complex.js';
import type { Tridiagonal } from './tridiagonal.js';

export interface RowSumFactors {
  readonly multipliers: ComplexArray;
  /** scale/d_j, and zero at a pinned unknown. */
  readonly inversePivots: ComplexArray;
}

/** A multiplier of this size costs as many digits as it has. Larger ones call for pivoting. */
const LARGEST_MULTIPLIER = 100;

/** A multiplier within this distance of 1 is worked out from s and not from e. */
const NEAR_ONE = 0.25;

function size({ re, im }: Complex): number {
  return Math.abs(re) + Math.abs(im);
}

class Elimination {
  // s, and what is yet to be added to it.
  private sumRe = 0;
  private sumIm = 0;
  private restRe = 0;
  private restIm = 0;

  constructor(
    private readonly matrix: Tridiagonal,
    private readonly scale: Complex,
  ) {}

  /** Overwrites one row with its factors, and returns the size of its multiplier. */
  eliminate(row: number): number {
    const { couplings, rowSums } = this.matrix;
    const at = 2 * row;
    const isLast = at === couplings.length;
    const minusE = { re: isLast ? 0 : -couplings[at], im: isLast ? 0 : -couplings[at + 1] };
    this.add(rowSums[at], rowSums[at + 1]);
    const pivot = { re: this.sumRe + minusE.re, im: this.sumIm + minusE.im };
    const inverse = reciprocal(pivot);
    const scaled = multiply(this.scale, inverse);
    setComplex(rowSums, row, scaled.re, scaled.im);
    if (isLast) return 0;

    const gap = multiply({ re: this.sumRe, im: this.sumIm }, inverse);
    if (size(gap) < NEAR_ONE) this.carryNearOne(row, gap, pivot);
    else this.carry(row, multiply(minusE, inverse));
    return Math.abs(couplings[at]) + Math.abs(couplings[at + 1]);
  }

  private add(re: number, im: number): void {
    const stepRe = re + this.restRe;
    const stepIm = im + this.restIm;
    const nextRe = this.sumRe + stepRe;
    const nextIm = this.sumIm + stepIm;
    this.restRe = stepRe - (nextRe - this.sumRe);
    this.restIm = stepIm - (nextIm - this.sumIm);
    this.sumRe = nextRe;
    this.sumIm = nextIm;
  }

  private carryNearOne(row: number, gap: Complex, pivot: Complex): void {
    const multiplierRe = 1 - gap.re;
    setComplex(this.matrix.couplings, row, multiplierRe, -gap.im);
    const roundedGap = { re: 1 - multiplierRe, im: gap.im };
    const loss = multiply(roundedGap, multiply(roundedGap, pivot));
    this.restRe -= loss.re;
    this.restIm -= loss.im;
  }

  private carry(row: number, multiplier: Complex): void {
    setComplex(this.matrix.couplings, row, multiplier.re, multiplier.im);
    const carried = multiply(multiplier, { re: this.sumRe, im: this.sumIm });
    this.sumRe = carried.re;
    this.sumIm = carried.im;
    this.restRe = 0;
    this.restIm = 0;
  }
}

/** The factors of A/scale, written over the matrix, or nothing if a pivot is too small. */
export function factorInPlace(matrix: Tridiagonal, scale: Complex): RowSumFactors | undefined {
  const { couplings, rowSums } = matrix;
  const elimination = new Elimination(matrix, scale);
  for (let row = 0; row < rowSums.length / 2; row++) {
    if (!(elimination.eliminate(row) <= LARGEST_MULTIPLIER)) return undefined;
  }
  for (const unknown of matrix.pinned) setComplex(rowSums, unknown, 0, 0);
  return { multipliers: couplings, inversePivots: rowSums };
}
