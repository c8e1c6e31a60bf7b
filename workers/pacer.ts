import { setImmediate } from 'node:timers/promises';
import type { Sliced } from '../numerics/sliced.js';
import { ALONE } from './ranks.js';
import { Timesheet } from './timesheet.js';

/** How long the calling thread works before it lets its event loop turn. */
const TURN_MILLISECONDS = 20;

/** Runs work on the calling thread, and drops it once the run is aborted or has failed elsewhere. */
export class Pacer {
  readonly timesheet: Timesheet;
  private nextTurn = performance.now() + TURN_MILLISECONDS;
  private failure?: Error;
  private shielded = false;

  constructor(
    private readonly signal?: AbortSignal,
    readonly ranks = ALONE,
  ) {
    this.timesheet = new Timesheet(ranks);
  }

  async run<Result>(work: Sliced<Result>): Promise<Result> {
    for (;;) {
      if (performance.now() >= this.nextTurn) await this.pause();
      this.check();
      const slice = this.nextSlice(work);
      if (slice.done) return slice.value;
    }
  }

  /** For work that is no generator: a point at which it may be paused or dropped. */
  async pause(): Promise<void> {
    if (performance.now() >= this.nextTurn) {
      await setImmediate();
      this.ranks.listen();
      this.nextTurn = performance.now() + TURN_MILLISECONDS;
    }
    this.check();
  }

  /** Waits for an event on another thread. */
  async wait<Result>(event: Promise<Result>): Promise<Result> {
    const settled = event.then((value) => ({ value }));
    for (;;) {
      let timer: NodeJS.Timeout | undefined;
      const turn = new Promise<void>((resolve) => (timer = setTimeout(resolve, TURN_MILLISECONDS)));
      const outcome = await Promise.race([settled, turn]).finally(() => clearTimeout(timer));
      this.check();
      if (outcome) return outcome.value;
    }
  }

  /** Puts off an abort until a short task is over, so that what it writes is whole. */
  async shield<Result>(task: () => Promise<Result>): Promise<Result> {
    this.shielded = true;
    try {
      return await task();
    } finally {
      this.shielded = false;
    }
  }

  /** Ends whatever is running or waiting. The first failure is the one reported. */
  fail(error: Error): void {
    this.failure ??= error;
  }

  /** Work that broke off has left the subdomains half way, so nothing more may run on them. */
  private nextSlice<Result>(work: Sliced<Result>): IteratorResult<void, Result> {
    try {
      return work.next();
    } catch (error) {
      this.fail(error as Error);
      throw error;
    }
  }

  private check(): void {
    if (!this.shielded) this.signal?.throwIfAborted();
    if (this.failure) throw this.failure;
  }
}
