// Polynomials of degree N by their values at the nodes l_j = cos(jπ/N), j = 0 … N, which fall from 1 to −1.

import type { Complex, ComplexArray } from './complex.js';
import { type Matrix, matrixOf, rowOf } from './dense.js';

/** Written as a sine, so that the nodes are symmetric to the bit. */
export function chebyshevNodes(degree: number): Float64Array {
  return Float64Array.from({ length: degree + 1 }, (_, node) =>
    Math.sin((Math.PI * (degree - 2 * node)) / (2 * degree)),
  );
}

/** (−1)^j, halved at the two ends. */
function barycentricWeight(degree: number, node: number): number {
  return (node % 2 === 0 ? 1 : -1) * (node % degree === 0 ? 0.5 : 1);
}

/** l_j − l_k, without cancellation. */
function gap(degree: number, row: number, column: number): number {
  const half = Math.PI / (2 * degree);
  return 2 * Math.sin((row + column) * half) * Math.sin((column - row) * half);
}

/** The diagonal makes each row sum to 0, which keeps a constant exact. */
function withZeroRowSums(degree: number, entry: (row: number, column: number) => number): Matrix {
  const size = degree + 1;
  const matrix = matrixOf(size, size, (row, column) => (row === column ? 0 : entry(row, column)));
  for (let row = 0; row < size; row++) {
    const entries = rowOf(matrix, row);
    entries[row] = -entries.reduce((sum, value) => sum + value);
  }
  return matrix;
}

/** d/dl. */
export function firstDerivative(degree: number): Matrix {
  return withZeroRowSums(
    degree,
    (row, column) =>
      barycentricWeight(degree, column) / barycentricWeight(degree, row) / gap(degree, row, column),
  );
}

/** d²/dl², from the first in O(N²), by Welfert's recursion. */
export function secondDerivative({ rows, entries }: Matrix): Matrix {
  return withZeroRowSums(
    rows - 1,
    (row, column) =>
      2 *
      entries[row * rows + column] *
      (entries[row * rows + row] - 1 / gap(rows - 1, row, column)),
  );
}

/** Fejér's second rule on (−1, 1). The two ends have the weight 0, so an integrand may be 0/0 there. */
export function fejerWeights(degree: number): Float64Array {
  return Float64Array.from({ length: degree + 1 }, (_, node) => {
    const angle = (Math.PI * (node % degree)) / degree;
    let sum = 0;
    for (let odd = 1; odd < degree; odd += 2) sum += Math.sin(odd * angle) / odd;
    return (4 * Math.sin(angle) * sum) / degree;
  });
}

export function interpolateAt(nodes: Float64Array, values: ComplexArray, place: number): Complex {
  let re = 0;
  let im = 0;
  let total = 0;
  for (let node = 0; node < nodes.length; node++) {
    if (place === nodes[node]) return { re: values[2 * node], im: values[2 * node + 1] };
    const weight = barycentricWeight(nodes.length - 1, node) / (place - nodes[node]);
    re += weight * values[2 * node];
    im += weight * values[2 * node + 1];
    total += weight;
  }
  return { re: re / total, im: im / total };
}

/** The size of the factor of T_order in the polynomial. */
export function coefficientSize(values: ComplexArray, order: number): number {
  const degree = values.length / 2 - 1;
  const halved = (index: number): number => Math.abs(barycentricWeight(degree, index));
  let re = 0;
  let im = 0;
  for (let node = 0; node <= degree; node++) {
    const weight = halved(node) * Math.cos((order * node * Math.PI) / degree);
    re += weight * values[2 * node];
    im += weight * values[2 * node + 1];
  }
  return (2 * halved(order) * Math.hypot(re, im)) / degree;
}
