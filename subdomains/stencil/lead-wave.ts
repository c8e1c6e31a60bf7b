// The wave αʲ that leaves through a lead under central differences, j nodes beyond its end. With
// s = 2 − α − 1/α, the stencils of `equations/differences.ts` are the first terms of
//
//     h² (E − V)/a = s + s²/12 + s³/90 + …
//
// The other roots of a wide stencil belong to no wave of the equation, and die within a cell or two.

import { differencesOf } from '../../equations/differences.js';
import { cellWidth } from '../../equations/grid.js';
import { outgoingSlope, withoutGain } from '../../equations/inflow.js';
import type { LineEquation } from '../../equations/line.js';
import {
  add,
  type Complex,
  magnitude,
  multiply,
  polar,
  reciprocal,
  scale,
  subtract,
  ZERO,
} from '../../numerics/complex.js';

const SERIES = [1, 1 / 12, 1 / 90];

/** Below −3, fd4 has no real s. Such a lead is a wall to this grid, whatever its height. */
const LOWEST_FOR_FD4 = -2.5;

/** Far from its root, Newton's method on a cubic gains only a third in a step. */
const MOST_NEWTON_STEPS = 200;

const UNIT_CELLS = { kinetic: 1, cellWidth: 1, massCoupling: 0 };

function rootOf(series: readonly number[], target: Complex): Complex {
  let root = target;
  for (let count = 0; count < MOST_NEWTON_STEPS; count++) {
    let quotient = ZERO;
    let slope = ZERO;
    for (let power = series.length; power > 0; power--) {
      quotient = add(multiply(quotient, root), { re: series[power - 1], im: 0 });
      slope = add(multiply(slope, root), { re: power * series[power - 1], im: 0 });
    }
    const change = multiply(subtract(multiply(quotient, root), target), reciprocal(slope));
    root = subtract(root, change);
    if (magnitude(change) <= Number.EPSILON * magnitude(root)) break;
  }
  return root;
}

/** α. */
export function outgoingRatio(equation: LineEquation, energy: number, potential: Complex): Complex {
  const { grid, kinetic, spaceScheme } = equation;
  const excess = subtract({ re: energy, im: 0 }, withoutGain(potential));
  const { re, im } = scale(cellWidth(grid) ** 2 / kinetic, excess);
  const target = { re: spaceScheme === 'fd4' ? Math.max(re, LOWEST_FOR_FD4) : re, im };
  const root = rootOf(SERIES.slice(0, differencesOf(spaceScheme).reach), target);
  // The three-point lead with this s has the same α. Its inverse is the sum that does not cancel.
  const slope = outgoingSlope(UNIT_CELLS, root.re, { re: 0, im: -root.im });
  return reciprocal(subtract({ re: 1 - root.re / 2, im: -root.im / 2 }, slope));
}

export function waveAt(ratio: Complex, depth: number): Complex {
  return polar(magnitude(ratio) ** depth, depth * Math.atan2(ratio.im, ratio.re));
}

/** That which the wave carries through its end, over 2a/h. */
export function currentOf({ spaceScheme }: LineEquation, ratio: Complex): number {
  if (ratio.im === 0) return 0;
  return differencesOf(spaceScheme).second.reduce(
    (sum, weight, offset) => sum + offset * weight * waveAt(ratio, offset).im,
    0,
  );
}
