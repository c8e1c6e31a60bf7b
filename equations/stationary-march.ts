// The stationary equation of `line.ts` at the energy E, solved node by node:
//
//     (E M − a K − M_V) φ = 0
//
// A cell has the coupling e and the row sums r and r′ of `numerics/tridiagonal.ts`. If the cells behind
// a node add F to its row, the next node has
//
//     φ′ = φ + d,     F′ = r′ φ′ − e d,     d = −(F + r φ)/e
//
// The march runs against the incoming wave. That is the direction in which φ grows under a barrier, so
// a tiny transmission keeps its digits.

import {
  add,
  type Complex,
  complexAt,
  multiply,
  reciprocal,
  scale,
  subtract,
} from '../numerics/complex.js';
import type { CellWeights } from '../numerics/profile.js';
import type { Sliced } from '../numerics/sliced.js';
import type { Coefficients } from './coefficients.js';
import { type NodeRange, chunksOf, uniformRuns } from './grid.js';
import { cellWeights, equationAt } from './line.js';

/** φ and F at a node are these, times 2 to the exponent. */
export interface Front {
  readonly node: number;
  readonly value: Complex;
  readonly flux: Complex;
  readonly exponent: number;
}

const LARGEST_UNSCALED = 2 ** 32;

/** By a power of two, which changes no digit. */
function rescaled(front: Front): Front {
  const { node, value, flux, exponent } = front;
  const size = Math.abs(value.re) + Math.abs(value.im);
  if (size < LARGEST_UNSCALED) return front;
  const power = Math.floor(Math.log2(size));
  const factor = 2 ** -power;
  return {
    node,
    value: scale(factor, value),
    flux: scale(factor, flux),
    exponent: exponent + power,
  };
}

/** `here` and `there` are E − V at the front and at the next node. */
function crossCell(
  { value, flux, exponent }: Front,
  node: number,
  { stiffness, near, far }: CellWeights,
  [here, there]: readonly [Complex, Complex],
): Front {
  const ofMass = scale(far / 2, add(here, there));
  // Under p1 one height of V uncouples the nodes. A rounding error beside it gives the limit.
  const coupling = { re: stiffness + ofMass.re || Number.EPSILON * stiffness, im: ofMass.im };
  const passed = add(flux, multiply(add(scale(near, here), scale(far, there)), value));
  const next = subtract(value, multiply(passed, reciprocal(coupling)));
  const nextFlux = add(passed, multiply(add(scale(near, there), scale(far, here)), next));
  return rescaled({ node, value: next, flux: nextFlux, exponent });
}

/** Short runs of equal cells, each named by the nodes at which they begin, in the order of the march. */
function cellRuns({ equation }: Coefficients, from: number, to: number): NodeRange[] {
  const nodes = { first: Math.min(from, to), last: Math.max(from, to) };
  const runs = uniformRuns(equation.grid, nodes).flatMap(({ first, last }) => [
    ...chunksOf({ first, last: last - 1 }),
  ]);
  return to < from ? runs.reverse() : runs;
}

/** Moves the front to a node, and shows it at every node after its first. */
export function* march(
  coefficients: Coefficients,
  energy: number,
  [start, to]: readonly [Front, number],
  visit?: (front: Front) => void,
): Sliced<Front> {
  const direction = Math.sign(to - start.node);
  let front = start;
  for (const { first, last } of cellRuns(coefficients, start.node, to)) {
    const weights = cellWeights(equationAt(coefficients.equation, first));
    const potential = coefficients.potential({ first, last: last + 1 });
    const excessAt = (node: number): Complex =>
      subtract({ re: energy, im: 0 }, complexAt(potential, node - first));
    for (let cell = first; cell <= last; cell++) {
      const next = front.node + direction;
      front = crossCell(front, next, weights, [excessAt(front.node), excessAt(next)]);
      visit?.(front);
    }
    yield;
  }
  return front;
}
