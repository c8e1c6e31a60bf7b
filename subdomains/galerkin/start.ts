// The first coefficients of a box:  c = ∫ v P ψ₀, where P projects on the states with the symmetry.

import { type ManyBodyEquation, sampleTerm } from '../../equations/many-body.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { applyToAxes, countOf, weighted } from '../../numerics/dense.js';
import type { Sliced } from '../../numerics/sliced.js';
import { addScaled } from '../../numerics/vectors.js';
import { permutationsOf, permuted } from './exchange.js';
import type { Interval } from './intervals.js';

/** P ψ₀. `coordinates` has the points for each electron. */
export function symmetrisedStart(
  { initial, electrons, parity }: ManyBodyEquation,
  coordinates: readonly Float64Array[],
): ComplexArray {
  const permutations = permutationsOf(electrons, parity);
  const values = complexArray(coordinates[0].length);
  for (const permutation of permutations) {
    const term = sampleTerm(initial, permuted(coordinates, permutation));
    addScaled(values, permutation.sign / permutations.length, term);
  }
  return values;
}

/** Each coordinate at every point of a tensor grid. */
export function meshOf(axes: readonly Float64Array[]): Float64Array[] {
  const shape = axes.map(({ length }) => length);
  return axes.map((points, axis) => {
    const stride = countOf(shape.slice(axis + 1));
    return new Float64Array(countOf(shape)).map(
      (_, place) => points[Math.floor(place / stride) % points.length],
    );
  });
}

/** On the products. It takes one value of the first coordinate at a time, which bounds the memory. */
export function* projectStart(
  equation: ManyBodyEquation,
  sides: readonly Interval[],
): Sliced<ComplexArray> {
  const [first, ...others] = sides.map(({ values, whole }) => weighted(values, whole.rule.weights));
  const [points, ...otherPoints] = sides.map(({ whole }) => whole.rule.points);
  const mesh = meshOf([new Float64Array(1), ...otherPoints]);
  const inSlice = countOf(others.map(({ rows }) => rows));
  const slices = complexArray(points.length * inSlice);
  for (const [index, x] of points.entries()) {
    mesh[0].fill(x);
    slices.set(applyToAxes(others, symmetrisedStart(equation, mesh)), 2 * index * inSlice);
    yield;
  }
  return applyToAxes([first], slices);
}
