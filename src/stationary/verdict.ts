// A small residual shows that a state is stationary, and not that it is the one that was asked for.

import { cellWidth } from '../../equations/grid.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Failure } from '../run/failure.js';
import type { Line } from './line.js';
import { curvesUp } from './newton.js';

/** Of the energy scale. A count of eigenvalues is sure at this distance from one. */
export const SURE_MARGIN = 1e-6;

/** Whether μ lies within a margin of eigenvalue number `state` of H. */
export function* hasRank(line: Line, state: number, margin: number): Sliced<boolean> {
  const { mu } = line.reading;
  const distance = margin + 1000 * Number.EPSILON * Math.abs(mu);
  if ((yield* line.factor(mu - distance, false)).chain.negatives > state) return false;
  return state === 0 || (yield* line.factor(mu + distance, false)).chain.negatives > state;
}

/** Relative to a level state. */
const ROUNDING_IN_TAILS = 1e-12;

/** A state with no node is the lowest of its own H, which saves counting. */
export function isPositive({ values, reading, ranks, level: { grid } }: Line): boolean {
  const least = -ROUNDING_IN_TAILS / (reading.scale * Math.sqrt(grid.to - grid.from));
  let node = 0;
  while (node < values.length && !(values[node] < least)) node++;
  return !ranks.any(node < values.length);
}

/** Whether a state of a nonlinear equation is a minimum of the energy, and no saddle. */
export function* isMinimum(line: Line, margin: number): Sliced<boolean> {
  const { mu, kinetic, energyScale } = line.reading;
  // A free soliton can slide, and the error of the Jacobian must not pass for a way down.
  const errorOfJacobian = (3 * energyScale * kinetic) / line.gridEnergy;
  return curvesUp(yield* line.factor(mu - margin - errorOfJacobian, true));
}

/**
 * At a true minimum, squeezing the state raises its energy. If it lowers it, only the grid holds the
 * state up.
 */
export function* collapse(line: Line): Sliced<Failure | undefined> {
  const { kinetic, nonlinearEnergy, lowestNonlinear } = line.reading;
  if (!(lowestNonlinear < 0)) return undefined;
  const squeezed = 4 * kinetic + (yield* line.squeezedEnergy(2));
  const cellsAcross = Math.sqrt(line.gridEnergy / kinetic);
  // A state that fills the domain, as on a ring, cannot be squeezed without gaining edges.
  const isConfined = cellsAcross < line.level.grid.cells / 8;
  if (squeezed >= kinetic + nonlinearEnergy || !isConfined) return undefined;
  const reason =
    `the state collapses: the focusing nonlinearity squeezes it down to the cells, of width ` +
    `${cellWidth(line.level.grid).toPrecision(3)}, and a narrower one would have less energy still. ` +
    `Either there is no ground state at this mass, or the grid is too coarse for it. Lower the ` +
    `mass, or use more cells.`;
  return { status: 'diverged', reason };
}

/** A state this narrow is shaped by the grid, and may take long to settle on it. */
export function isAtGridScale({ reading, gridEnergy }: Line): boolean {
  return reading.lowestNonlinear < -gridEnergy && reading.kinetic > gridEnergy / 4;
}
