// The check on a window. Committing g is itself a sweep, so R(g) − g comes at no cost, and it is
// measured by the local solvers and not by the method that found g.

import type { Failure } from '../run/failure.js';

export interface Tolerance {
  readonly relative: number;
  readonly absolute: number;
}

export interface Residual {
  readonly residual: number;
  readonly relativeResidual: number;
}

/**
 * `floor` is the size that g would have under the initial wave. With the wave far from every
 * interface g is all rounding noise, and an error relative to g alone would mean nothing.
 */
export function measureResidual(g: Float64Array, image: Float64Array, floor: number): Residual {
  // Summing in units of the floor keeps the squares of very large or small data in range.
  const unit = floor > 0 ? floor : 1;
  let squaredChange = 0;
  let squaredSize = 0;
  for (let at = 0; at < g.length; at++) {
    const change = (image[at] - g[at]) / unit;
    const size = g[at] / unit;
    squaredChange += change * change;
    squaredSize += size * size;
  }
  return {
    residual: unit * Math.sqrt(squaredChange),
    relativeResidual: Math.sqrt(squaredChange / Math.max(squaredSize, 1)),
  };
}

export function judgeResidual(
  { residual, relativeResidual }: Residual,
  tolerance: Tolerance,
): Failure | undefined {
  if (!Number.isFinite(residual)) {
    return { status: 'diverged', reason: 'the interface data are no longer finite.' };
  }
  if (relativeResidual <= tolerance.relative || residual <= tolerance.absolute) return undefined;
  const measured = `${residual.toExponential(1)} (${relativeResidual.toExponential(1)} relative)`;
  return {
    status: 'tolerance-not-met',
    reason:
      `the interface residual ${measured} is above solver.tolerance = ${JSON.stringify(tolerance)}. ` +
      'What a direct solve leaves is rounding: use a shorter solver.window or fewer subdomains, or a tolerance above rounding.',
  };
}
