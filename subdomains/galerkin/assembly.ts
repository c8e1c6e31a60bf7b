// The matrices of a box. With the masses S, the one-body terms h and the repulsion W of its intervals,
//
//   H = Σₐ hₐ ⊗ (S on the other axes) + Σ_{a<b} W_ab ⊗ (S on the other axes)
//   W_ab = ∫∫ f(x) f′(x) g(y) g′(y) λ/√((x − y)² + η²)

import { type ManyBodyEquation, softCoulomb } from '../../equations/many-body.js';
import {
  entryOf,
  indicesOf,
  type Matrix,
  matrixOf,
  rowProducts,
  weighted,
} from '../../numerics/dense.js';
import type { AdaptedBasis } from './exchange.js';
import type { Interval } from './intervals.js';

export type Weighting = 'whole' | 'share';

/** A term that acts on some axes, and as the mass on the others. */
export interface Factor {
  readonly axes: readonly number[];
  /** Between two products, each given by its index along every axis. */
  readonly entry: (row: readonly number[], column: readonly number[]) => number;
}

/** The place of an unordered pair of functions. */
function pairPlace(one: number, other: number): number {
  const larger = Math.max(one, other);
  return (larger * (larger + 1)) / 2 + Math.min(one, other);
}

function pairDensities(interval: Interval, weighting: Weighting): Matrix {
  const { size, values } = interval;
  const pairs = [...Array(size).keys()].flatMap((one) =>
    Array.from({ length: one + 1 }, (_, other) => [one, other]),
  );
  const products = matrixOf(
    pairs.length,
    values.columns,
    (pair, at) => entryOf(values, pairs[pair][0], at) * entryOf(values, pairs[pair][1], at),
  );
  return weighted(products, interval[weighting].rule.weights);
}

function repulsionBetween(
  { repulsion, softening }: ManyBodyEquation,
  pair: readonly Interval[],
  weighting: Weighting,
): Matrix {
  const [xs, ys] = pair.map(({ whole }) => whole.rule.points);
  const [first, second] = pair.map((interval) => pairDensities(interval, weighting));
  const kernel = matrixOf(
    xs.length,
    ys.length,
    (row, column) => repulsion * softCoulomb(xs[row] - ys[column], softening),
  );
  return rowProducts(first, rowProducts(second, kernel));
}

export function oneBodyFactors(matrices: readonly Matrix[]): Factor[] {
  return matrices.map((matrix, axis) => ({
    axes: [axis],
    entry: (row, column) => entryOf(matrix, row[axis], column[axis]),
  }));
}

export function energyFactors(
  equation: ManyBodyEquation,
  sides: readonly Interval[],
  weighting: Weighting,
): Factor[] {
  const factors = oneBodyFactors(sides.map((side) => side[weighting].energy));
  for (let axis = 0; axis < sides.length && equation.repulsion !== 0; axis++) {
    for (let other = 0; other < axis; other++) {
      const matrix = repulsionBetween(equation, [sides[axis], sides[other]], weighting);
      factors.push({
        axes: [axis, other],
        entry: (row, column) =>
          entryOf(matrix, pairPlace(row[axis], column[axis]), pairPlace(row[other], column[other])),
      });
    }
  }
  return factors;
}

function massOn(
  axes: readonly number[],
  masses: readonly Matrix[],
  row: readonly number[],
  column: readonly number[],
): number {
  let mass = 1;
  for (let at = 0; at < axes.length && mass !== 0; at++)
    mass *= entryOf(masses[axes[at]], row[axes[at]], column[axes[at]]);
  return mass;
}

/** The sum commutes with every exchange, so the first product of a function can stand for its row. */
export function assemble(
  { shape, size, owners, weights, leaders }: AdaptedBasis,
  masses: readonly Matrix[],
  factors: readonly Factor[],
): Matrix {
  const products = Array.from(owners, (_, place) => indicesOf(place, shape));
  const entries = new Float64Array(size * size);
  for (const { axes, entry } of factors) {
    const others = [...shape.keys()].filter((axis) => !axes.includes(axis));
    leaders.forEach((leader, row) => {
      for (let place = 0; place < products.length; place++) {
        const mass = weights[place] * massOn(others, masses, products[leader], products[place]);
        if (mass === 0) continue;
        entries[row * size + owners[place]] +=
          (mass / weights[leader]) * entry(products[leader], products[place]);
      }
    });
  }
  return { rows: size, columns: size, entries };
}
