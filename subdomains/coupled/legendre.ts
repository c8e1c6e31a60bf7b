// A function on a ring as a polynomial in each cell, by its factors of the Legendre polynomials P_l(s),
// −1 ≤ s ≤ 1. With a flux ŵ at the edges, its weak derivative has the factors
//
//     D(w; ŵ)_{j,l} = (2l + 1)/h · [ŵ_{j+½} − (−1)^l ŵ_{j−½} − ∫ w P_l′ ds]
//
// The local discontinuous Galerkin method takes −∂x² as H u = −D(q; q⁻), with q = D(u; u⁺).

import { cellWidth, type Grid, nodePosition } from '../../equations/grid.js';
import { type ComplexArray, sharedDoubles } from '../../numerics/complex.js';
import { applyAlong, type Matrix, matrixOf } from '../../numerics/dense.js';
import { gaussLegendre, type QuadraturePoint } from '../../numerics/quadrature.js';
import type { Rows } from '../../numerics/rows.js';

export const alternating = (order: number): number => (order % 2 === 0 ? 1 : -1);

function legendre(order: number, s: number): number {
  let [below, value] = [0, 1];
  for (let next = 1; next <= order; next++)
    [below, value] = [value, ((2 * next - 1) * s * value - (next - 1) * below) / next];
  return value;
}

function legendreSlope(order: number, s: number): number {
  return order < 1 ? 0 : (2 * order - 1) * legendre(order - 1, s) + legendreSlope(order - 2, s);
}

/** Applies a matrix to the values of each cell. */
export function inCells(matrix: Matrix, values: ComplexArray, result: ComplexArray): ComplexArray {
  applyAlong(matrix, values.length / (2 * matrix.columns), 1, values, result);
  return result;
}

export class LegendreCells {
  /** The factors in a cell. */
  readonly size: number;
  /** Exact for a cubic term. */
  readonly rule: readonly QuadraturePoint[];
  /** From the factors to the values at the points of the rule, and at the two edges. */
  readonly evaluation: Matrix;
  readonly traces: Matrix;
  /** From values at the points to the factors of their projection, and to (2l + 1)/h · ∫ w P_l′ ds. */
  readonly projection: Matrix;
  readonly weakSlope: Matrix;
  readonly width: number;

  constructor(
    private readonly grid: Grid,
    degree: number,
  ) {
    const size = (this.size = degree + 1);
    const rule = (this.rule = gaussLegendre(2 * degree + 1));
    const s = rule.map(({ point }) => 2 * point - 1);
    const tested = (of: (order: number, s: number) => number): Matrix =>
      matrixOf(
        size,
        rule.length,
        (order, at) => (2 * order + 1) * rule[at].weight * of(order, s[at]),
      );
    this.width = cellWidth(grid);
    this.evaluation = matrixOf(rule.length, size, (at, order) => legendre(order, s[at]));
    this.traces = matrixOf(2, size, (edge, order) => (edge === 0 ? alternating(order) : 1));
    this.projection = tested(legendre);
    this.weakSlope = tested((order, at) => (2 * legendreSlope(order, at)) / this.width);
  }

  positions(): Float64Array {
    const { grid, rule } = this;
    const positions = sharedDoubles(grid.cells * rule.length);
    for (let at = 0; at < positions.length; at++)
      positions[at] =
        nodePosition(grid, Math.floor(at / rule.length)) +
        this.width * rule[at % rule.length].point;
    return positions;
  }

  /** D with the flux from the cell on the right (1) or on the left (−1) of each edge. */
  derivative(side: number): Rows {
    const { size, width } = this;
    return (row, add) => {
      const first = size * Math.floor(row / size);
      const order = row - first;
      const unit = (2 * order + 1) / width;
      const shift = side > 0 ? size : 0;
      for (let other = 0; other < size; other++) {
        const trace = side > 0 ? alternating(other) : 1;
        add(first + shift + other, unit * trace, 0);
        add(first + shift - size + other, -unit * alternating(order) * trace, 0);
        if (other < order && (order - other) % 2 === 1) add(first + other, -2 * unit, 0);
      }
    };
  }

  stiffness(): Rows {
    const [outer, inner] = [this.derivative(-1), this.derivative(1)];
    return (row, add) =>
      outer(row, (middle, factor) =>
        inner(middle, (column, entry) => add(column, -factor * entry, 0)),
      );
  }
}
