import type { Coefficients } from '../../equations/coefficients.js';
import type { ComplexArray } from '../../numerics/complex.js';
import type { Beam } from './beam.js';
import type { Hamiltonian } from './hamiltonian.js';
import type { Layout } from './layout.js';
import type { Potentials } from './potentials.js';

/** The equation after its discretisation in space: i u_t = H u. */
export interface System {
  readonly coefficients: Coefficients;
  readonly layout: Layout;
  readonly hamiltonian: Hamiltonian;
  readonly potentials: Potentials;
  /** The sources of an inflow, on the left and on the right. */
  readonly beams: readonly (Beam | undefined)[];
  /** At all unknowns, and without any carrier. A step changes it in place. */
  readonly u: ComplexArray;
}

/** What a time scheme knows of the past, beside u. */
export interface StepperMemory {
  /** N of `equations/nonlinear-step.ts`. */
  readonly nonlinear?: ComplexArray;
  /** u at the level before. */
  readonly earlier?: ComplexArray;
  /** Of the left end and of the right. */
  readonly ends?: readonly unknown[];
}

export interface Stepper {
  /** Moves u on from this level. Returns whether the nonlinear term settled. */
  step(level: number): boolean;
  /** Its arrays are good until the next step. */
  save(): StepperMemory;
  restore(memory: StepperMemory): void;
}
