import type { Observation } from '../../workers/executor.js';
import type { Failure } from './failure.js';

/** One row of `convergence.csv`. */
export interface Iteration {
  /** Counted from 1. */
  readonly window: number;
  /** 0 for a direct solve. */
  readonly iteration: number;
  /** ‖R(g) − g‖₂ over every interface and every step of the window. */
  readonly residual: number;
  /** The residual over the size of g; see `docs/method.md`. */
  readonly relativeResidual: number;
}

export interface Advance {
  /** The time level reached. */
  readonly level: number;
  /** Given if a window was completed. */
  readonly iteration?: Iteration;
  /** Given if the run must end here. */
  readonly failure?: Failure;
}

/** A state that moves on in time. The time loop knows nothing else of the method. */
export interface Evolution {
  /** Passes over a window of all subdomains, so far. */
  readonly sweeps: number;
  /** Takes at least one step, and goes no further than the time level `limit`. */
  advance(limit: number): Promise<Advance>;
  observe(): Promise<Observation>;
  close(): Promise<void>;
}
