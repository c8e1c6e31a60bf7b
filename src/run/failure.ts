import { type Ranks, StoppedElsewhere } from '../../workers/ranks.js';
import type { Result, Status } from './result.js';

export interface Failure {
  readonly status: Exclude<Status, 'converged' | 'rounding-floor' | 'running'>;
  readonly reason: string;
  readonly cause?: unknown;
}

/** Why a tolerance was not met. A run goes on past the rounding floor, and past nothing else. */
export type Stop = Failure | { readonly status: 'rounding-floor'; readonly reason: string };

export const UNSETTLED_STEP: Failure = {
  status: 'diverged',
  reason:
    'the iteration of a nonlinear step does not converge. Shorten time.step, or set ' +
    'scheme.time to relaxation, which needs none.',
};

export function isFailure(stop: Stop | undefined): stop is Failure {
  return stop !== undefined && stop.status !== 'rounding-floor';
}

/** A run began and did not converge. If a signal stopped it, its `name` is `AbortError`. */
export class SolveError extends Error {
  readonly status: Failure['status'];

  constructor(
    { status, reason, cause }: Failure,
    /** The run up to its last snapshot. There is none if it failed while it was being set up. */
    readonly result?: Result,
  ) {
    super(`${status}: ${reason}`, cause === undefined ? {} : { cause });
    this.name = status === 'aborted' ? 'AbortError' : 'SolveError';
    this.status = status;
  }
}

/** Whether all ranks have come to this end together. An exception takes one of them by surprise. */
export function isAgreed({ status, cause }: Pick<Failure, 'status' | 'cause'>): boolean {
  return status !== 'fault' && cause === undefined;
}

/** After such an error the ranks are out of step, and the job has to end. */
export function breaksJob(error: unknown, { count }: Ranks): boolean {
  return count > 1 && !(error instanceof SolveError && isAgreed(error));
}

/** What an exception out of a run means. */
export function failureOf(cause: unknown, signal: AbortSignal | undefined): Failure {
  if ((signal?.aborted && cause === signal.reason) || cause instanceof StoppedElsewhere) {
    return { status: 'aborted', reason: 'the run was stopped.', cause };
  }
  return { status: 'fault', reason: cause instanceof Error ? cause.message : String(cause), cause };
}
