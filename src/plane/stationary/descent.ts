// Steps towards the ground state. With r = H u − μ M u, a backward-Euler step of the normalised flow
// (Bao and Du, SIAM J. Sci. Comput. 25, 2004) that leaves f explicit changes u by −z, where
//
//     (M/Δt + a K + M_V) z = r
//
// Its fixed point is the discrete state, whatever the step is and however roughly z is found. Successive z
// are made conjugate (Antoine, Levitt and Tang, J. Comput. Phys. 343, 2017). The search along each goes
// by the slope alone, since differences of the energy would lose half the digits.

import { addScaled, setScaled } from '../../../numerics/vectors.js';
import type { Hamiltonian } from './hamiltonian.js';

/** Of the first slope. The first trial is only a guess, and has to do better. */
const FLAT_ENOUGH = { guessed: 0.03, interpolated: 0.2 };

const MOST_TRIALS = 10;

/** From one trial to the next, while the energy still falls. */
const LARGEST_GROWTH = 8;

interface Trial {
  readonly length: number;
  readonly slope: number;
}

function secant(one: Trial, other: Trial): number {
  return one.length + ((other.length - one.length) * one.slope) / (one.slope - other.slope);
}

export class Descent {
  private readonly direction: Float64Array;
  private readonly origin: Float64Array;
  private readonly trial: Float64Array;
  /** The z of the last step, and its product with that step's r. */
  private readonly last: Float64Array;
  private lastProduct = Infinity;
  private length = 1;

  constructor(private readonly hamiltonian: Hamiltonian) {
    [this.direction, this.origin, this.trial, this.last] = [0, 1, 2, 3].map(() =>
      hamiltonian.patch.create(),
    );
  }

  /** Forgets the earlier directions. */
  restart(): void {
    this.lastProduct = Infinity;
    this.length = 1;
  }

  /** Takes the z of the present residual. */
  step(correction: Float64Array): void {
    const { hamiltonian, direction, last } = this;
    const { patch, residual } = hamiltonian;
    const product = patch.dot(residual, correction);
    const memory = Math.max(0, (product - patch.dot(residual, last)) / this.lastProduct);
    let slope = this.turn(correction, memory);
    if (!(slope < 0)) slope = this.turn(correction, 0);
    // Under `p1` a V that jumps by far more than a/h² makes the step indefinite.
    if (slope > 0) setScaled(direction, -1, direction);
    last.set(correction);
    this.lastProduct = product > 0 ? product : Infinity;
    if (slope !== 0) this.search(-Math.abs(slope));
  }

  /** Sets a direction that keeps the mass, and returns the slope along it. */
  private turn(correction: Float64Array, memory: number): number {
    const { direction } = this;
    const { patch, state, weighted, residual } = this.hamiltonian;
    addScaled(setScaled(direction, memory, direction), -1, correction);
    addScaled(direction, -patch.dot(weighted, direction), state);
    return patch.dot(residual, direction);
  }

  private tryAt(length: number): Trial {
    const { hamiltonian, direction, origin, trial } = this;
    trial.set(origin);
    hamiltonian.take(addScaled(trial, length, direction));
    this.length = length;
    return { length, slope: hamiltonian.patch.dot(hamiltonian.residual, direction) };
  }

  /** Moves to where the slope is about 0. No step turns the state by more than 45°. */
  private search(slope: number): void {
    const { patch, state } = this.hamiltonian;
    const longest = 1 / patch.norm(this.direction);
    this.origin.set(state);
    let falling: Trial = { length: 0, slope };
    let rising: Trial | undefined;
    for (let count = 0, length = this.length; count < MOST_TRIALS; count++) {
      const trial = this.tryAt(Math.min(length, longest));
      const enough = FLAT_ENOUGH[count === 0 ? 'guessed' : 'interpolated'];
      if (!(Math.abs(trial.slope) > -enough * slope)) return;
      if (trial.slope < 0 && trial.length === longest) return;
      const ahead = trial.slope > falling.slope ? secant(falling, trial) : Infinity;
      if (trial.slope < 0) falling = trial;
      else rising = trial;
      length = rising ? secant(falling, rising) : Math.min(ahead, LARGEST_GROWTH * trial.length);
    }
  }
}
