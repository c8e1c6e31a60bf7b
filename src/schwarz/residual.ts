// The size of what is left of the interface problem, and when that is small enough.

import { NO_REDUCTION } from '../../numerics/reduction.js';
import type { Stop } from '../run/failure.js';

export interface Tolerance {
  readonly relative: number;
  readonly absolute: number;
}

export interface Residual {
  readonly residual: number;
  readonly relativeResidual: number;
}

/** Takes the residual of an iteration. */
export type Report = (iteration: number, residual: Residual) => Promise<void>;

/** A direct solve may leave this much, relative to g, by rounding alone. */
const ROUNDING = 1e-12;

/**
 * `floor` is the size that g would have under the wave. With the wave far from every
 * interface g is all rounding noise, and an error relative to g alone would mean nothing.
 */
export function measureResidual(
  g: Float64Array,
  image: Float64Array,
  floor: number,
  across = NO_REDUCTION,
): Residual {
  // Summing in units of the floor keeps the squares of very large or small data in range.
  const unit = floor > 0 ? floor : 1;
  let squaredChange = 0;
  let squaredSize = 0;
  for (let at = 0; at < g.length; at++) {
    const change = (image[at] - g[at]) / unit;
    const size = image[at] / unit;
    squaredChange += change * change;
    squaredSize += size * size;
  }
  [squaredChange, squaredSize] = across.sums([squaredChange, squaredSize]);
  return {
    residual: unit * Math.sqrt(squaredChange),
    relativeResidual: Math.sqrt(squaredChange / Math.max(squaredSize, 1)),
  };
}

export function meets(
  { residual, relativeResidual }: Residual,
  tolerance: Tolerance,
  slack = 1,
): boolean {
  return relativeResidual <= slack * tolerance.relative || residual <= slack * tolerance.absolute;
}

export function describeResidual({ residual, relativeResidual }: Residual): string {
  return `${residual.toExponential(1)} (${relativeResidual.toExponential(1)} relative)`;
}

export function describeTolerance(tolerance: Tolerance): string {
  return `solver.tolerance = ${JSON.stringify(tolerance)}`;
}

export const NOT_FINITE: Stop = {
  status: 'diverged',
  reason:
    'the interface data are no longer finite. A state that overflows under gain does ' +
    'that, and so does a nonlinearity that is not finite at some density, which the ' +
    'method single-domain would name.',
};

export function roundingFloor(residual: Residual, tolerance: Tolerance): Stop {
  return {
    status: 'rounding-floor',
    reason:
      `rounding keeps the interface residual at ${describeResidual(residual)}, above ` +
      `${describeTolerance(tolerance)}. The result is as good as double precision allows.`,
  };
}

/**
 * Committing g is itself a sweep, so R(g) − g comes at no cost, and it is measured by the local
 * solvers and not by the method that found g.
 */
export function judgeCommit(
  residual: Residual,
  tolerance: Tolerance,
  slack: number,
  advice: string,
): Stop | undefined {
  if (!Number.isFinite(residual.residual)) return NOT_FINITE;
  if (meets(residual, tolerance, slack)) return undefined;
  if (residual.relativeResidual <= ROUNDING) return roundingFloor(residual, tolerance);
  return {
    status: 'tolerance-not-met',
    reason:
      `the interface residual ${describeResidual(residual)} is above ` +
      `${describeTolerance(tolerance)}. ${advice}`,
  };
}
