// Whether the grid holds the wave that a laser makes. In the length gauge its wavenumber follows
// A = −∫E, unless it meets an end first: a field E across the length L gives it a k² = E L at most.

import { CarrierPath, overTime } from '../../equations/carrier.js';
import type { LineEquation } from '../../equations/line.js';
import type { SpaceScheme } from '../../equations/schemes.js';
import type { Warn } from './axes.js';
import { axisOf } from './refinement.js';
import { FEWEST_NODES_IN_WAVELENGTH } from './resolution.js';

/** In a wavelength. With fewer, the speed of a wave is off by more than about 6%. */
const FEWEST_NODES: Record<SpaceScheme, number> = {
  p1: FEWEST_NODES_IN_WAVELENGTH,
  fd2: FEWEST_NODES_IN_WAVELENGTH,
  fd4: 5,
  fd6: 4,
  fourier: 2,
};

function drivenWavenumber({ laser, carrier, grid, time, kinetic }: LineEquation): number {
  if (!laser || carrier?.field) return 0;
  const path = new CarrierPath({ wavenumber: 0, field: laser.field }, grid, time);
  let largest = 0;
  let strongest = 0;
  overTime(laser.field, time).forEach((strength, level) => {
    largest = Math.max(largest, Math.abs(path.at(level)));
    strongest = Math.max(strongest, Math.abs(strength));
  });
  return Math.min(largest, Math.sqrt((strongest * (grid.to - grid.from)) / kinetic));
}

export function warnOfFastDrive(draft: LineEquation, warn: Warn): void {
  const wavenumber = drivenWavenumber(draft);
  const { from, to, cells } = axisOf(draft.grid);
  const widest = (2 * Math.PI) / (wavenumber * FEWEST_NODES[draft.spaceScheme]);
  if ((to - from) / cells <= widest) return;
  warn(
    `the grid does not resolve the wave that the laser drives: a free one reaches the wavenumber ` +
      `${wavenumber.toPrecision(2)}. Use a domain.x.step below ${(widest / 2).toPrecision(2)}.`,
  );
}
