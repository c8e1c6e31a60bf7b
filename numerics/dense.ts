// Small real matrices, row by row, and their action along one axis of a complex tensor.

import type { ComplexArray } from './complex.js';

export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly entries: Float64Array;
}

export function matrixOf(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Matrix {
  const entries = new Float64Array(rows * columns);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) entries[at++] = entry(row, column);
  }
  return { rows, columns, entries };
}

export function entryOf({ columns, entries }: Matrix, row: number, column: number): number {
  return entries[row * columns + column];
}

export function rowOf({ columns, entries }: Matrix, row: number): Float64Array {
  return entries.subarray(row * columns, (row + 1) * columns);
}

export function identity(size: number): Matrix {
  return matrixOf(size, size, (row, column) => Number(row === column));
}

function transposed(matrix: Matrix): Matrix {
  return matrixOf(matrix.columns, matrix.rows, (row, column) => entryOf(matrix, column, row));
}

/** left + factor · right. */
export function sumOf(left: Matrix, factor: number, right: Matrix): Matrix {
  return { ...left, entries: left.entries.map((entry, at) => entry + factor * right.entries[at]) };
}

/** Each column times its weight. */
export function weighted(matrix: Matrix, weights: Float64Array): Matrix {
  const entries = matrix.entries.map((entry, at) => entry * weights[at % matrix.columns]);
  return { ...matrix, entries };
}

/** left · rightᵀ: the inner products of their rows. */
export function rowProducts(left: Matrix, right: Matrix): Matrix {
  const { columns, entries: ours } = left;
  const theirs = right.entries;
  return matrixOf(left.rows, right.rows, (row, other) => {
    let sum = 0;
    for (let at = 0; at < columns; at++)
      sum += ours[row * columns + at] * theirs[other * columns + at];
    return sum;
  });
}

export function product(left: Matrix, right: Matrix): Matrix {
  return rowProducts(left, transposed(right));
}

export function countOf(shape: readonly number[]): number {
  return shape.reduce((count, size) => count * size, 1);
}

/** The index along each axis, of which the last varies fastest. */
export function indicesOf(place: number, shape: readonly number[]): number[] {
  return shape.map((size, axis) => Math.floor(place / countOf(shape.slice(axis + 1))) % size);
}

export function placeOfIndices(indices: readonly number[], shape: readonly number[]): number {
  return indices.reduce((place, index, axis) => place * shape[axis] + index, 0);
}

/** The tensor has the shape (before, columns, after), and the result (before, rows, after). */
export function applyAlong(
  { rows, columns, entries }: Matrix,
  before: number,
  after: number,
  tensor: ComplexArray,
  result: ComplexArray,
): void {
  const stride = 2 * after;
  for (let slab = 0, to = 0; slab < before; slab++) {
    for (let row = 0; row < rows; row++) {
      for (let inner = 0; inner < stride; inner += 2) {
        let re = 0;
        let im = 0;
        let from = slab * columns * stride + inner;
        for (let at = row * columns; at < (row + 1) * columns; at++, from += stride) {
          re += entries[at] * tensor[from];
          im += entries[at] * tensor[from + 1];
        }
        result[to++] = re;
        result[to++] = im;
      }
    }
  }
}

/** The Kronecker product of the matrices, times a tensor. */
export function applyToAxes(matrices: readonly Matrix[], tensor: ComplexArray): ComplexArray {
  let before = 1;
  return matrices.reduce((values, matrix) => {
    const after = values.length / (2 * before * matrix.columns);
    const result = new Float64Array(2 * before * matrix.rows * after);
    applyAlong(matrix, before, after, values, result);
    before *= matrix.rows;
    return result;
  }, tensor);
}
