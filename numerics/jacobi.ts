// Singular values by one-sided Jacobi rotations (Hestenes, J. SIAM 6, 1958), which find even the small
// ones to high relative accuracy, and from them the eigenpairs of a small symmetric matrix.

import { entryOf, identity, type Matrix, matrixOf, rowOf, sumOf } from './dense.js';

export interface Pairs {
  /** Rising. */
  readonly values: readonly number[];
  /** One in each row. */
  readonly vectors: Matrix;
}

/** Convergence is quadratic, and takes about ten. */
const MOST_SWEEPS = 60;

const ORTHOGONAL = 1e-14;

function inner(one: Float64Array, other: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < one.length; at++) sum += one[at] * other[at];
  return sum;
}

function rotate(one: Float64Array, other: Float64Array, tangent: number): void {
  const cosine = 1 / Math.hypot(1, tangent);
  for (let at = 0; at < one.length; at++) {
    const first = one[at];
    one[at] = cosine * (first - tangent * other[at]);
    other[at] = cosine * (other[at] + tangent * first);
  }
}

/** Of the angle that makes two rows orthogonal. */
function tangentFor(one: Float64Array, other: Float64Array): number {
  const [first, second, mixed] = [inner(one, one), inner(other, other), inner(one, other)];
  if (Math.abs(mixed) <= ORTHOGONAL * Math.sqrt(first * second)) return 0;
  const ratio = (second - first) / (2 * mixed);
  return (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
}

/** Returns whether it turned any. */
function sweep(rows: readonly Float64Array[], turns: readonly Float64Array[]): boolean {
  let hasTurned = false;
  for (let row = 0; row < rows.length; row++) {
    for (let other = 0; other < row; other++) {
      const tangent = tangentFor(rows[row], rows[other]);
      if (tangent === 0) continue;
      rotate(rows[row], rows[other], tangent);
      rotate(turns[row], turns[other], tangent);
      hasTurned = true;
    }
  }
  return hasTurned;
}

function copiedRows(matrix: Matrix): Float64Array[] {
  return Array.from({ length: matrix.rows }, (_, row) => rowOf(matrix, row).slice());
}

/** The singular values, and the left singular vectors. */
export function singularPairs(matrix: Matrix): Pairs {
  const rows = copiedRows(matrix);
  const turns = copiedRows(identity(matrix.rows));
  for (let count = 0; count < MOST_SWEEPS; count++) if (!sweep(rows, turns)) break;
  const sorted = rows
    .map((row, index) => ({ value: Math.sqrt(inner(row, row)), vector: turns[index] }))
    .sort((one, other) => one.value - other.value);
  return {
    values: sorted.map(({ value }) => value),
    vectors: matrixOf(rows.length, rows.length, (row, column) => sorted[row].vector[column]),
  };
}

/** A shift past Gershgorin's bound makes the matrix definite, so that these are its singular pairs. */
export function eigenpairs(symmetric: Matrix): Pairs {
  const bounds = copiedRows(symmetric).map(
    (row, index) =>
      row.reduce((sum, entry) => sum + Math.abs(entry), 0) - entryOf(symmetric, index, index),
  );
  const shift = 1 + Math.max(...bounds);
  const { values, vectors } = singularPairs(sumOf(symmetric, shift, identity(symmetric.rows)));
  return { values: values.map((value) => value - shift), vectors };
}
