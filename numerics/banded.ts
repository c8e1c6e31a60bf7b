// A x = b for a complex banded A, by Gaussian elimination with row pivoting: P A = L U.
// With `lower` diagonals below the main one and `upper` above, U has lower + upper above.

import {
  addComplex,
  type ComplexArray,
  complexArray,
  complexAt,
  reciprocal,
  setComplex,
} from './complex.js';

/** Lists a matrix. Entries given twice are summed. */
export type Entries = (add: (row: number, column: number, re: number, im: number) => void) => void;

/** The place of each unknown in the order of elimination. */
export type Ordering = (index: number, size: number) => number;

export const chainOrdering: Ordering = (index) => index;

/** Takes a ring from both ends in turn, so that its corner entries fall inside a narrow band. */
export const ringOrdering: Ordering = (index, size) =>
  2 * index < size ? 2 * index : 2 * (size - index) - 1;

export interface LinearSolver {
  /** Replaces b by x. */
  solve(values: ComplexArray): void;
}

/** Column j of L has `lower` entries below the inverse pivot, and row j of U `upper` beside it. */
export interface BandedFactors {
  readonly lower: number;
  readonly upper: number;
  readonly band: ComplexArray;
  readonly pivotRows: Int32Array;
  readonly at: (row: number, column: number) => number;
}

export class BandedSolver implements LinearSolver {
  private lower = 0;
  private upper = 0;
  /** Row by row, with room for the fill: multipliers, the inverse pivot, then the row of U. */
  private readonly band: ComplexArray;
  private readonly pivotRows: Int32Array;
  private readonly places: Int32Array;
  private readonly work: ComplexArray;

  /** With `rowSizes`, in the order of elimination, a pivot is judged against the size of its row. */
  constructor(
    private readonly size: number,
    entries: Entries,
    ordering: Ordering,
    private readonly rowSizes?: Float64Array,
  ) {
    const places = new Int32Array(size).map((_, index) => ordering(index, size));
    entries((row, column) => {
      this.lower = Math.max(this.lower, places[row] - places[column]);
      this.upper = Math.max(this.upper, places[column] - places[row]);
    });
    this.upper += this.lower;
    this.band = complexArray(size * (this.lower + this.upper + 1));
    this.places = places;
    this.pivotRows = new Int32Array(size);
    this.work = complexArray(size);
    this.factor(entries);
  }

  get factors(): BandedFactors {
    const { lower, upper, band, pivotRows } = this;
    return { lower, upper, band, pivotRows, at: (row, column) => this.at(row, column) };
  }

  /** Takes new values for the same entries. */
  factor(entries: Entries): void {
    const { band, places } = this;
    band.fill(0);
    entries((row, column, re, im) =>
      addComplex(band, this.at(places[row], places[column]), re, im),
    );
    for (let column = 0; column < this.size; column++) {
      this.pivot(column);
      this.eliminate(column);
    }
  }

  /** Replaces b by x. A singular matrix gives values that are not finite. */
  solve(values: ComplexArray): void {
    const { size, places, work } = this;
    for (let index = 0; index < size; index++) {
      setComplex(work, places[index], values[2 * index], values[2 * index + 1]);
    }
    this.solveLower();
    this.solveUpper();
    for (let index = 0; index < size; index++) {
      setComplex(values, index, work[2 * places[index]], work[2 * places[index] + 1]);
    }
  }

  private at(row: number, column: number): number {
    return row * (this.lower + this.upper) + this.lower + column;
  }

  private lastRow(column: number): number {
    return Math.min(this.size - 1, column + this.lower);
  }

  private lastColumn(row: number): number {
    return Math.min(this.size - 1, row + this.upper);
  }

  private magnitude(row: number, column: number): number {
    const entry = 2 * this.at(row, column);
    const size = Math.abs(this.band[entry]) + Math.abs(this.band[entry + 1]);
    return this.rowSizes ? size / this.rowSizes[row] : size;
  }

  private pivot(column: number): void {
    let best = column;
    let largest = this.magnitude(column, column);
    for (let row = column + 1, last = this.lastRow(column); row <= last; row++) {
      const size = this.magnitude(row, column);
      if (!(size > largest)) continue;
      best = row;
      largest = size;
    }
    this.pivotRows[column] = best;
    if (best === column) return;
    if (this.rowSizes) this.rowSizes[best] = this.rowSizes[column];
    for (let other = column; other <= this.lastColumn(column); other++) {
      swap(this.band, this.at(column, other), this.at(best, other));
    }
  }

  private eliminate(column: number): void {
    const { band } = this;
    const pivot = this.at(column, column);
    const inverse = reciprocal(complexAt(band, pivot));
    const width = 2 * (this.lastColumn(column) - column);
    setComplex(band, pivot, inverse.re, inverse.im);
    for (let row = this.lastRow(column); row > column; row--) {
      const at = 2 * this.at(row, column);
      if (band[at] === 0 && band[at + 1] === 0) continue;
      const re = band[at] * inverse.re - band[at + 1] * inverse.im;
      const im = band[at] * inverse.im + band[at + 1] * inverse.re;
      band[at] = re;
      band[at + 1] = im;
      for (let offset = 2; offset <= width; offset += 2) {
        const aboveRe = band[2 * pivot + offset];
        const aboveIm = band[2 * pivot + offset + 1];
        band[at + offset] -= re * aboveRe - im * aboveIm;
        band[at + offset + 1] -= re * aboveIm + im * aboveRe;
      }
    }
  }

  private solveLower(): void {
    const { band, work } = this;
    for (let column = 0; column < this.size; column++) {
      if (this.pivotRows[column] !== column) swap(work, column, this.pivotRows[column]);
      const re = work[2 * column];
      const im = work[2 * column + 1];
      for (let row = this.lastRow(column); row > column; row--) {
        const entry = 2 * this.at(row, column);
        work[2 * row] -= band[entry] * re - band[entry + 1] * im;
        work[2 * row + 1] -= band[entry] * im + band[entry + 1] * re;
      }
    }
  }

  private solveUpper(): void {
    const { band, work } = this;
    for (let row = this.size - 1; row >= 0; row--) {
      let re = work[2 * row];
      let im = work[2 * row + 1];
      for (let column = this.lastColumn(row); column > row; column--) {
        const entry = 2 * this.at(row, column);
        re -= band[entry] * work[2 * column] - band[entry + 1] * work[2 * column + 1];
        im -= band[entry] * work[2 * column + 1] + band[entry + 1] * work[2 * column];
      }
      const pivot = 2 * this.at(row, row);
      work[2 * row] = band[pivot] * re - band[pivot + 1] * im;
      work[2 * row + 1] = band[pivot] * im + band[pivot + 1] * re;
    }
  }
}

function swap(values: ComplexArray, first: number, second: number): void {
  const re = values[2 * first];
  const im = values[2 * first + 1];
  setComplex(values, first, values[2 * second], values[2 * second + 1]);
  setComplex(values, second, re, im);
}
