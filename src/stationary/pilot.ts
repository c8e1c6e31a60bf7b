// The step of a flow and its Robin coefficient, where the user gave none. They depend on the state,
// so they are read from a rough one on a small grid.

import { largestPart } from '../../numerics/complex.js';
import { subdomainCount } from '../../subdomains/partition.js';
import { NonlinearTerm } from '../../subdomains/stationary/nonlinear-term.js';
import { lowestOf } from '../../subdomains/stationary/tools.js';
import type { Line } from './line.js';
import type { FlowCoupling, FlowPlan } from './search.js';

export const PILOT_CELLS = 256;

/** Two digits, so that the record of a run is easy to read. */
function rounded(value: number): number {
  return Number(value.toPrecision(2));
}

/** μ above the bottom of the flow's potential. */
function heightOf({ reading, ends, gridEnergy, level }: Line): number {
  const bottom = ends.lowest + Math.min(0, reading.lowestNonlinear);
  return Math.max(reading.mu - bottom, 0) + gridEnergy / level.grid.cells ** 2;
}

/** The largest |2ρ f′|. */
function stiffnessOf(line: Line): number {
  const { nonlinearity, mass } = line.crew.workspace.equation;
  if (!nonlinearity) return 0;
  const results = new Float64Array(line.values.length);
  return largestPart(
    new NonlinearTerm(nonlinearity, mass).evaluate('derivative', line.stretch, results),
  );
}

/** Some iterations need a step in which little crosses a whole subdomain. */
function rateForSubdomains({ level, gridEnergy }: Line, { window, method }: FlowCoupling): number {
  if (window === 1 && !method.kind.joints) return 0;
  const { partition } = level.geometry;
  return (4 * gridEnergy) / (level.grid.cells / subdomainCount(partition)) ** 2;
}

/**
 * Backward Euler multiplies a smooth error by about 1 − 2ρf′/(1/Δt + height), which must stay well
 * above −1. Otherwise a longer step is quicker. The midpoint rule also needs (Δt/2)² · height · λ < 1
 * for the largest eigenvalue λ, or the roughest state would outlast the ground state.
 */
export function automaticStep(pilot: Line, fine: Line, { isMidpoint, coupling }: FlowPlan): number {
  const height = heightOf(pilot);
  const rate = Math.max(height / 4, 0.7 * stiffnessOf(pilot) - height);
  const step = 1 / Math.max(rate, coupling ? rateForSubdomains(fine, coupling) : 0);
  if (!isMidpoint) return rounded(step);
  const highest = fine.ranks.largest(-lowestOf(fine.level.potential.map((value) => -value)));
  const largest = 12 * fine.gridEnergy + highest - fine.ends.lowest + height;
  return rounded(Math.min(step, 1 / Math.sqrt(height * largest)));
}

/** The rate at which the solution of one step decays into a neighbour where the state lives. */
export function automaticRobin(pilot: Line, step: number): number {
  return rounded(Math.sqrt((1 / step + heightOf(pilot)) / pilot.crew.workspace.equation.kinetic));
}
