// The factors P A = L U of `banded.ts` with their zeros left out, for a matrix that serves many solves.
// A band is as wide as its widest row, so a few wide rows would otherwise slow all the others.

import {
  type BandedFactors,
  BandedSolver,
  chainOrdering,
  type Entries,
  type LinearSolver,
} from './banded.js';
import { type ComplexArray, complexArray } from './complex.js';

/** A tail is cut off here, since arithmetic on subnormal numbers is many times slower. */
const NEGLIGIBLE = 1e-290;

/** The runs of values that lead away from the diagonal, one after another. */
interface Runs {
  readonly starts: Uint32Array;
  readonly values: ComplexArray;
}

/** `placeOf` gives the entry of the band at some distance from the diagonal. */
function packRuns(
  { band, pivotRows: { length: size } }: BandedFactors,
  longest: number,
  placeOf: (index: number, distance: number) => number,
): Runs {
  const starts = new Uint32Array(size + 1);
  const isZero = (place: number): boolean => band[2 * place] === 0 && band[2 * place + 1] === 0;
  for (let index = 0; index < size; index++) {
    let length = Math.min(longest, size - 1 - index);
    while (length > 0 && isZero(placeOf(index, length))) length--;
    starts[index + 1] = starts[index] + 2 * length;
  }
  const values = new Float64Array(starts[size]);
  for (let index = 0, to = 0; index < size; index++) {
    for (let distance = 1; to < starts[index + 1]; distance++) {
      values[to++] = band[2 * placeOf(index, distance)];
      values[to++] = band[2 * placeOf(index, distance) + 1];
    }
  }
  return { starts, values };
}

export class PackedFactors implements LinearSolver {
  private readonly columnsOfL: Runs;
  private readonly rowsOfU: Runs;
  private readonly inversePivots: ComplexArray;
  private readonly pivotRows: Int32Array;

  constructor(size: number, entries: Entries) {
    // A boundary condition may be a million times smaller than the rows beside it, and still the best pivot.
    const rowSizes = new Float64Array(size);
    entries((row, _column, re, im) => (rowSizes[row] += Math.abs(re) + Math.abs(im)));
    const { factors } = new BandedSolver(size, entries, chainOrdering, rowSizes);
    const { band, lower, upper } = factors;
    this.columnsOfL = packRuns(factors, lower, (column, down) => factors.at(column + down, column));
    this.rowsOfU = packRuns(factors, upper, (row, along) => factors.at(row, row + along));
    this.pivotRows = factors.pivotRows;
    this.inversePivots = complexArray(size);
    for (let row = 0; row < size; row++) {
      this.inversePivots[2 * row] = band[2 * factors.at(row, row)];
      this.inversePivots[2 * row + 1] = band[2 * factors.at(row, row) + 1];
    }
  }

  solve(values: ComplexArray): void {
    this.solveLower(values);
    this.solveUpper(values);
  }

  private solveLower(x: ComplexArray): void {
    const { pivotRows } = this;
    const { starts, values } = this.columnsOfL;
    for (let column = 0, at = 0; column < pivotRows.length; column++) {
      const pivot = 2 * pivotRows[column];
      let re = x[pivot];
      let im = x[pivot + 1];
      if (Math.abs(re) + Math.abs(im) < NEGLIGIBLE) re = im = 0;
      x[pivot] = x[2 * column];
      x[pivot + 1] = x[2 * column + 1];
      x[2 * column] = re;
      x[2 * column + 1] = im;
      for (let to = 2 * column + 2, end = starts[column + 1]; at < end; at += 2, to += 2) {
        x[to] -= values[at] * re - values[at + 1] * im;
        x[to + 1] -= values[at] * im + values[at + 1] * re;
      }
    }
  }

  /** A row is summed from its far end, so that the value found last is needed last. */
  private solveUpper(x: ComplexArray): void {
    const { inversePivots } = this;
    const { starts, values } = this.rowsOfU;
    for (let row = this.pivotRows.length - 1, at = values.length - 2; row >= 0; row--) {
      const start = starts[row];
      let re = x[2 * row];
      let im = x[2 * row + 1];
      for (let from = 2 * row + 2 + at - start; at >= start; at -= 2, from -= 2) {
        re -= values[at] * x[from] - values[at + 1] * x[from + 1];
        im -= values[at] * x[from + 1] + values[at + 1] * x[from];
      }
      if (Math.abs(re) + Math.abs(im) < NEGLIGIBLE) re = im = 0;
      x[2 * row] = inversePivots[2 * row] * re - inversePivots[2 * row + 1] * im;
      x[2 * row + 1] = inversePivots[2 * row] * im + inversePivots[2 * row + 1] * re;
    }
  }
}
