// A sparse real matrix, row by row, which acts on complex vectors.

import type { ComplexArray } from './complex.js';

export interface SparseRows {
  /** Where each row's entries begin, and then the count of all. */
  readonly offsets: Int32Array;
  readonly columns: Int32Array;
  readonly weights: Float64Array;
}

export type Entry = readonly [column: number, weight: number];

export function sparseRows(rows: readonly (readonly Entry[])[]): SparseRows {
  const offsets = new Int32Array(rows.length + 1);
  rows.forEach((row, index) => (offsets[index + 1] = offsets[index] + row.length));
  const entries = rows.flat();
  return {
    offsets,
    columns: Int32Array.from(entries, ([column]) => column),
    weights: Float64Array.from(entries, ([, weight]) => weight),
  };
}

/** Fills `result` from the first rows. It must not be `values`. */
export function applyRows(
  { offsets, columns, weights }: SparseRows,
  values: ComplexArray,
  result: ComplexArray,
): void {
  for (let row = 0; row < result.length / 2; row++) {
    let re = 0;
    let im = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      re += weights[entry] * values[2 * columns[entry]];
      im += weights[entry] * values[2 * columns[entry] + 1];
    }
    result[2 * row] = re;
    result[2 * row + 1] = im;
  }
}
