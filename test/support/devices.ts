// The devices of Mennemann and Jüngel (J. Comput. Phys. 275, 2014), in nm and fs. Their energies are
// in meV, and are divided by ħ.

import { gap, polar, times } from './waves.js';

export const HBAR = 658.21196;
export const KINETIC = 568.654 / HBAR;

/** Their layer has σ = 0.02 ξ³ over 40 nm. */
export const LAYER = {
  kind: 'pml',
  width: 40,
  strength: 0.02 * 40 ** 3,
  power: 3,
  wall: 'neumann',
};

/** `height` is that of the right lead, in meV. It may be a formula in t. */
export function ramp(height, energy, end = 0.1) {
  return {
    equation: { kinetic: KINETIC, potential: `(${height})/${HBAR} * min(1, max(0, (x - 40)/40))` },
    domain: {
      x: { from: 0, to: 120, step: 0.5 },
      boundary: 'transparent',
      inflow: { energy: energy / HBAR },
    },
    initial: 'scattering-state',
    time: { end, step: 0.1 },
    scheme: { space: 'fd2' },
  };
}

/** From 100 meV to 0, between t = 100 and t = 300. */
export const SWITCHED = '50 + 50*cos(pi*min(1, max(0, (t - 100)/200)))';

export function turned(u, angle) {
  const factor = polar(1, angle);
  return u.map((_, at) => times([u[at & ~1], u[at | 1]], factor)[at & 1]);
}

export function relativeGap(u, reference) {
  return gap(u, reference, 1) / gap(reference, undefined, 1);
}

/** The largest relative distance from the first frame, once that is turned as Crank–Nicolson does. */
export function driftOf(frames, energy, step) {
  const frequency = (2 * Math.atan((energy * step) / 2)) / step;
  const [first] = frames;
  return Math.max(
    ...frames.map(({ time, u }) => relativeGap(u, turned(first.u, -frequency * time))),
  );
}

/** The largest over the frames of two runs on one grid. */
export function runGap(run, reference) {
  return Math.max(...run.frames.map(({ u }, index) => relativeGap(u, reference.frames[index].u)));
}
