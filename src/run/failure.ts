import type { Result, Status } from './result.js';

export interface Failure {
  readonly status: Exclude<Status, 'converged' | 'running'>;
  readonly reason: string;
  readonly cause?: unknown;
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

/** What an exception out of a run means. */
export function failureOf(cause: unknown, signal: AbortSignal | undefined): Failure {
  if (signal?.aborted && cause === signal.reason) {
    return { status: 'aborted', reason: 'the run was stopped.', cause };
  }
  return { status: 'fault', reason: cause instanceof Error ? cause.message : String(cause), cause };
}
