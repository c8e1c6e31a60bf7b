// What a user should know about a state that solves the discrete equation, and may still mislead.

import { nodePosition } from '../../equations/grid.js';
import { tidy } from '../../equations/input-error.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Line } from './line.js';

/** Of the energy scale. At this gap the usual tolerance leaves an error of 1% in the state. */
const NARROW_GAP = 1e-9;

/**
 * Some mixture of two equal states of a ring vanishes at its join, so the open chain is singular
 * there too. The count of states then loses half its digits, and has to be taken further away.
 */
const NARROW_GAP_ON_RING = 1e-6;

function* degeneracy(line: Line, state: number): Sliced<string | undefined> {
  if (!line.isLinear) return undefined;
  const { mu, energyScale } = line.reading;
  const narrow = line.level.grid.periodic ? NARROW_GAP_ON_RING : NARROW_GAP;
  const gap = narrow * energyScale + 1000 * Number.EPSILON * Math.abs(mu);
  const isAlone =
    (yield* line.factor(mu + gap, false)).chain.negatives <= state + 1 &&
    (state === 0 || (yield* line.factor(mu - gap, false)).chain.negatives >= state);
  if (isAlone) return undefined;
  return (
    `another state lies within ${gap.toExponential(0)} of this one's energy. The energy is ` +
    `right, but the state may be any mixture of the two. If V is even, groundState.symmetry ` +
    `tells them apart.`
  );
}

function coarseness({ values, ranks, level: { grid, first } }: Line): string | undefined {
  let [peak, jump, where] = [Math.abs(values[0]), 0, 0];
  for (let node = 1; node < values.length; node++) {
    const change = Math.abs(values[node] - values[node - 1]);
    if (change > jump) {
      jump = change;
      where = first + node;
    }
    if (Math.abs(values[node]) > peak) peak = Math.abs(values[node]);
  }
  const steepest = ranks
    .share({ jump, where })
    .reduce((one, other) => (other.jump > one.jump ? other : one));
  if (steepest.jump <= ranks.largest(peak) / 2) return undefined;
  return (
    `the grid does not resolve the state, which changes by over half its height in the cell ` +
    `that ends at x = ${tidy(nodePosition(grid, steepest.where))}. Use more cells, or, if V is singular ` +
    `at a wall, scheme.space fd2.`
  );
}

export function* caveats(line: Line, state: number): Sliced<string[]> {
  const unbound = line.ends.caveat(line.reading);
  return [yield* degeneracy(line, state), coarseness(line), unbound].filter(
    (caveat) => caveat !== undefined,
  );
}
