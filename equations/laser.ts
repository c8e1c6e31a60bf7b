// What is measured of a wave under a laser, i u_t = −a u_xx + (V + x E(t)) u, in the length gauge.
// With M₀ = ∫|u₀|²,
//
//     survival = |∫ ū₀ u|²/M₀²            ionisation = 1 − ∫_{|x| < R} |u|²/M₀
//     dipole   = ∫ x |u|²/M₀              acceleration = −2a ∫ (∂x Re V + E) |u|²/M₀
//
// The last is d²/dt² of the dipole, by the theorem of Ehrenfest. Unlike the dipole, it gives no weight
// to the distance at which an open end takes mass away.

import type { Field, LiveField } from './field.js';

export interface Laser {
  /** E(t). */
  readonly field: LiveField;
  /** V alone, if the potential of the equation has x E(t) in it. */
  readonly binding?: Field;
  /** R. Without it, the whole domain counts. */
  readonly ionisationRadius?: number;
}

/** The integrals of one time level, by their place in a reading. Those of pieces add up. */
export const READING = { overlapRe: 0, overlapIm: 1, mass: 2, far: 3, moment: 4, slope: 5 };

export const READING_LENGTH = Object.keys(READING).length;

export interface LaserObservables {
  /** The share of the wave that is still in the initial state. */
  readonly survival: number;
  /** The share that has left the domain, or lies beyond `equation.laser.ionisationRadius`. */
  readonly ionisation: number;
  /** ⟨x⟩, and its second derivative in time by Ehrenfest's theorem. */
  readonly dipole: number;
  readonly acceleration: number;
}

export const LASER_OBSERVABLES = ['survival', 'ionisation', 'dipole', 'acceleration'] as const;

interface Circumstances {
  readonly kinetic: number;
  readonly firstMass: number;
  /** E at the time of the reading. */
  readonly field: number;
}

export function laserObservables(
  reading: Float64Array,
  { kinetic, firstMass, field }: Circumstances,
): LaserObservables {
  // A wave that starts as zero has no mass to go by.
  const unit = firstMass || 1;
  const share = (name: keyof typeof READING): number => reading[READING[name]] / unit;
  return {
    survival: share('overlapRe') ** 2 + share('overlapIm') ** 2,
    ionisation: firstMass / unit - share('mass') + share('far'),
    dipole: share('moment'),
    acceleration: -2 * kinetic * (share('slope') + field * share('mass')),
  };
}
