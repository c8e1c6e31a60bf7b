import type { LineEquation, Observables } from '../equations/line.js';
import type { ComplexArray } from '../numerics/complex.js';
import type { SubdomainState } from './local-solver.js';

/** A solver that holds the whole line, and so has no interfaces. */
export interface WholeLine {
  readonly equation: LineEquation;
  /** u at the distinct nodes of the grid, without any layer. It is good until the next step. */
  readonly field: ComplexArray;
  /** Why the last step failed, unless it was that the nonlinear term did not settle. */
  readonly trouble?: string;
  /** Returns whether it succeeded. */
  step(): boolean;
  measure(): Observables;
  /** All that the coming steps need. Its arrays are good until the next step. */
  save(): SubdomainState;
  restore(state: SubdomainState, level: number): void;
}
