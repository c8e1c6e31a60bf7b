import type { Observation } from '../../workers/executor.js';
import type { Stop } from './failure.js';

/** One row of `convergence.csv`. */
export interface Iteration {
  /** Counted from 1. */
  readonly window: number;
  /** Counted from 1, for the residual of the first guess. 0 for a direct solve. */
  readonly iteration: number;
  /** ‖g^{k+1} − g^k‖₂ over every interface and every step of the window. */
  readonly residual: number;
  /** The residual over the size of g; see `docs/method.md`. */
  readonly relativeResidual: number;
}

export interface Advance {
  /** The time level reached. */
  readonly level: number;
  /** Given if the steps did not meet their tolerance. */
  readonly stop?: Stop;
  readonly warning?: string;
}

/** A state that moves on in time. The time loop knows nothing else of the method. */
export interface Evolution {
  /** Passes over a window of all subdomains, so far. */
  readonly sweeps: number;
  /** Takes at least one step. Unless it fails, it goes no further than the time level `limit`. */
  advance(limit: number, onIteration: (row: Iteration) => Promise<void>): Promise<Advance>;
  observe(): Promise<Observation>;
  close(): Promise<void>;
}
