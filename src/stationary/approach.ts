import type { Iteration } from '../run/result.js';
import type { Failure } from '../run/failure.js';

/** Takes a row of `convergence.csv`. */
export type Witness = (row: Iteration) => Promise<void>;

export interface Stride {
  readonly steps: number;
  /**
   * An estimate of the residual from how far the last step went. On a fine grid the measured one is
   * swamped by the rounding of u, and this is not.
   */
  readonly lag: number;
  readonly stop?: Failure;
  /** Whether the step itself has shown that the state lies in a minimum. */
  readonly isCertified?: boolean;
}

/** Solves on all subdomains so far, in passes and in steps, and the windows of a flow. */
export interface Work {
  readonly sweeps: number;
  readonly flowSteps?: number;
  readonly windows?: number;
}

/** A way to bring the state of one level nearer to a stationary one. */
export interface Approach {
  /** Whether it has interface residuals to report, in place of the state's own. */
  readonly iterates: boolean;
  readonly work: Work;
  readonly warning?: string;
  /** Takes at least one step, and at most `limit`. It leaves the line with its reading. */
  advance(limit: number, witness: Witness): Promise<Stride>;
  /** The state has been changed from outside. */
  restart(): void;
  /** The state has come from a checkpoint, after so much work. */
  resume(work: Work): void;
  /** What may help if it does not converge. */
  readonly advice: string;
}
