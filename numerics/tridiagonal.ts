// Complex tridiagonal matrices, held as couplings e and row sums r:
//
//     (A x)_j = r_j x_j + e_j (x_{j+1} − x_j) + e_{j−1} (x_{j−1} − x_j)
//
// A first derivative makes the matrix unsymmetric, and adds to both rows of a cell a multiple of its
// rise x_{j+1} − x_j.
//
// On a fine grid e is huge and r is small. The diagonal r_j − e_j − e_{j−1} would round away most
// digits of r, which is where the physics is, so nothing here relies on it.

import { BandedSolver, chainOrdering, ringOrdering } from './banded.js';
import {
  addComplex,
  type ComplexArray,
  complexArray,
  complexAt,
  largestPart,
  multiply,
  setComplex,
  subtract,
} from './complex.js';

export interface Tridiagonal {
  /** Coupling j joins unknowns j and j + 1. A ring has one more, from the last to the first. */
  readonly couplings: ComplexArray;
  readonly rowSums: ComplexArray;
  /** For each coupling j, the factors of its rise in the rows j and j + 1. */
  readonly drifts?: ComplexArray;
  /** Unknowns held at zero, whatever the right side. */
  readonly pinned: number[];
}

/** Holds the first or the last unknown of a chain at zero, in place. */
export function pinEnd({ couplings, rowSums, drifts, pinned }: Tridiagonal, end: number): void {
  const coupling = end === 0 ? 0 : end - 1;
  const neighbour = end === 0 ? 1 : end - 1;
  addComplex(rowSums, neighbour, -couplings[2 * coupling], -couplings[2 * coupling + 1]);
  setComplex(couplings, coupling, 0, 0);
  if (drifts) setComplex(drifts, 2 * coupling + Number(end > 0), 0, 0);
  setComplex(rowSums, end, 1, 0);
  pinned.push(end);
}

/** The ring that results when the last unknown of a chain is the first one. */
export function closeRing(chain: Tridiagonal): Tridiagonal {
  const { rowSums } = chain;
  const ringSums = rowSums.slice(0, -2);
  addComplex(ringSums, 0, rowSums[rowSums.length - 2], rowSums[rowSums.length - 1]);
  return { ...chain, rowSums: ringSums };
}

/** product = A x. */
export function applyTridiagonal(
  matrix: Tridiagonal,
  x: ComplexArray,
  product: ComplexArray,
): void {
  const { couplings, rowSums } = matrix;
  for (let at = 0; at < rowSums.length; at += 2) {
    product[at] = rowSums[at] * x[at] - rowSums[at + 1] * x[at + 1];
    product[at + 1] = rowSums[at] * x[at + 1] + rowSums[at + 1] * x[at];
  }
  for (let at = 0; at < couplings.length; at += 2) {
    const next = at + 2 < rowSums.length ? at + 2 : 0;
    const riseRe = x[next] - x[at];
    const riseIm = x[next + 1] - x[at + 1];
    const fluxRe = couplings[at] * riseRe - couplings[at + 1] * riseIm;
    const fluxIm = couplings[at] * riseIm + couplings[at + 1] * riseRe;
    product[at] += fluxRe;
    product[at + 1] += fluxIm;
    product[next] -= fluxRe;
    product[next + 1] -= fluxIm;
  }
  if (matrix.drifts) addDrifts(matrix.drifts, x, product);
}

function addDrifts(drifts: ComplexArray, x: ComplexArray, product: ComplexArray): void {
  for (let cell = 0; cell < drifts.length / 4; cell++) {
    const next = (cell + 1) % (x.length / 2);
    const rise = subtract(complexAt(x, next), complexAt(x, cell));
    [cell, next].forEach((row, side) => {
      const { re, im } = multiply(complexAt(drifts, 2 * cell + side), rise);
      addComplex(product, row, re, im);
    });
  }
}

/** Refinement that ends on a correction above this, relative to x, has not converged. */
const LARGEST_LAST_CORRECTION = 1e-7;

/**
 * Solves A x = b with pivoting, on a chain or a ring. The factors do use the diagonal, so iterative
 * refinement against `applyTridiagonal` restores the digits that it loses. One step is the rule.
 */
export class PivotedTridiagonal {
  private readonly factors: BandedSolver;
  private readonly correction: ComplexArray;

  constructor(private readonly matrix: Tridiagonal) {
    const { couplings, rowSums, drifts } = matrix;
    const size = rowSums.length / 2;
    this.correction = complexArray(size);
    this.factors = new BandedSolver(
      size,
      (add) => {
        for (let row = 0; row < couplings.length / 2; row++) {
          const next = (row + 1) % size;
          const re = couplings[2 * row];
          const im = couplings[2 * row + 1];
          add(row, next, re, im);
          add(next, row, re, im);
          add(row, row, -re, -im);
          add(next, next, -re, -im);
          for (let side = 0; drifts && side < 2; side++) {
            const drift = complexAt(drifts, 2 * row + side);
            add(side ? next : row, next, drift.re, drift.im);
            add(side ? next : row, row, -drift.re, -drift.im);
          }
        }
        for (let row = 0; row < size; row++) add(row, row, rowSums[2 * row], rowSums[2 * row + 1]);
      },
      couplings.length === rowSums.length ? ringOrdering : chainOrdering,
    );
  }

  /** Also zeroes b at the pinned unknowns. */
  solve(b: ComplexArray, x: ComplexArray): void {
    for (const unknown of this.matrix.pinned) setComplex(b, unknown, 0, 0);
    x.set(b);
    this.factors.solve(x);
    const size = largestPart(x);
    let previous = size;
    let change = this.refine(b, x);
    // The corrections fall geometrically, which tells the size of the next before it is made.
    while (change < previous / 2 && (change / previous) * change > Number.EPSILON * size) {
      previous = change;
      change = this.refine(b, x);
    }
    if (change > LARGEST_LAST_CORRECTION * size) {
      throw new Error('a step is too ill-conditioned for double precision: shorten time.step.');
    }
  }

  /** Returns the size of the correction. */
  private refine(b: ComplexArray, x: ComplexArray): number {
    const { correction } = this;
    applyTridiagonal(this.matrix, x, correction);
    for (let at = 0; at < b.length; at++) correction[at] = b[at] - correction[at];
    this.factors.solve(correction);
    for (let at = 0; at < b.length; at++) x[at] += correction[at];
    return largestPart(correction);
  }
}

/** What a time stepper on `PivotedTridiagonal` holds for each unknown, with its own vectors. */
export const PIVOTED_BYTES_PER_NODE = 280;
