// Composite Gauss–Legendre quadrature on a line.

import { type Matrix, rowProducts, weighted } from '../../numerics/dense.js';
import { gaussLegendre } from '../../numerics/quadrature.js';

export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Rule {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

export const POINTS_IN_PANEL = 5;

/** Each span is cut into equal panels that are no wider than `widest`. */
export function ruleOn(spans: readonly Span[], widest: number): Rule {
  const panel = gaussLegendre(POINTS_IN_PANEL);
  const nodes = spans.flatMap(({ from, to }) => {
    const count = Math.ceil((to - from) / widest);
    const width = (to - from) / count;
    return Array.from({ length: count }).flatMap((_, index) =>
      panel.map(({ point, weight }) => [from + (index + point) * width, weight * width]),
    );
  });
  return {
    points: Float64Array.from(nodes, ([point]) => point),
    weights: Float64Array.from(nodes, ([, weight]) => weight),
  };
}

/** The rule for ∫ factor · f. */
export function ruleTimes({ points, weights }: Rule, factors: Float64Array): Rule {
  return { points, weights: weights.map((weight, at) => weight * factors[at]) };
}

/** ∫ f g, for each row f of `left` and each row g of `right`. */
export function integrals({ weights }: Rule, left: Matrix, right = left): Matrix {
  return rowProducts(weighted(left, weights), right);
}
