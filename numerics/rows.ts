// A sparse complex matrix that is given by a rule for its rows.

import type { Entries } from './banded.js';
import { addComplex, type Complex, type ComplexArray } from './complex.js';
import { wrapIndex } from './portion.js';

/** Lists a row. Entries given twice are summed. On a ring, rows and columns may run past either end. */
export type Rows = (row: number, add: (column: number, re: number, im: number) => void) => void;

export const identityRows: Rows = (row, add) => add(row, 1, 0);

/** Σ factor · matrix. */
export function sumOfRows(...terms: readonly (readonly [factor: Complex, matrix: Rows])[]): Rows {
  return (row, add) => {
    for (const [factor, matrix] of terms) {
      matrix(row, (column, re, im) =>
        add(column, factor.re * re - factor.im * im, factor.re * im + factor.im * re),
      );
    }
  };
}

export function entriesOf(rows: Rows, size: number): Entries {
  return (add) => {
    for (let row = 0; row < size; row++)
      rows(row, (column, re, im) => add(row, wrapIndex(column, size), re, im));
  };
}

/** result = matrix · values. They are two arrays. */
export function multiplyRows(rows: Rows, values: ComplexArray, result: ComplexArray): ComplexArray {
  result.fill(0);
  entriesOf(
    rows,
    values.length / 2,
  )((row, column, re, im) => {
    const valueRe = values[2 * column];
    const valueIm = values[2 * column + 1];
    addComplex(result, row, re * valueRe - im * valueIm, re * valueIm + im * valueRe);
  });
  return result;
}
