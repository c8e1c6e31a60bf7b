// When a run takes a checkpoint, and when it stops. Both happen between two windows, where all ranks
// decide together.

import type { Ranks } from '../../workers/ranks.js';

/** Asks a run to stop in good order. */
export interface StopRequest {
  readonly signal: AbortSignal;
  /** Called if the run has to finish its window first. */
  readonly onDelay?: () => void;
  /** If so, it does that even with nothing to save, so that its ranks can go on to another run. */
  readonly isPatient?: boolean;
}

export class Schedule {
  private readonly controller = new AbortController();
  private due: number;
  private hasUnsavedWindow = false;
  private readonly onRequest = (): void => this.answer();

  /** With no `seconds`, there are no checkpoints. */
  constructor(
    private readonly seconds: number | undefined,
    private readonly ranks: Ranks,
    private readonly request?: StopRequest,
  ) {
    this.due = this.nextDue();
    request?.signal.addEventListener('abort', this.onRequest);
    if (request?.signal.aborted) this.answer();
  }

  /** Breaks the run off at once, which a request does if a checkpoint would add nothing. */
  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** A window has ended. */
  decide(isFinal: boolean): { saves: boolean; stops: boolean } {
    const isKept = this.seconds !== undefined;
    this.hasUnsavedWindow = isKept;
    const isAsked = this.request?.signal.aborted ?? false;
    const [asking, due] = this.ranks.sums([Number(isAsked), Number(performance.now() >= this.due)]);
    return { saves: isKept && (isFinal || asking + due > 0), stops: asking > 0 && !isFinal };
  }

  saved(): void {
    this.hasUnsavedWindow = false;
    this.due = this.nextDue();
    if (this.request?.signal.aborted) this.answer();
  }

  close(): void {
    this.request?.signal.removeEventListener('abort', this.onRequest);
  }

  private nextDue(): number {
    return performance.now() + 1000 * (this.seconds ?? Infinity);
  }

  private answer(): void {
    const { request } = this;
    if (this.hasUnsavedWindow || request?.isPatient) request?.onDelay?.();
    else this.controller.abort(request?.signal.reason);
  }
}
