// Where the time of a run's steps goes.

import type { Ranks } from './ranks.js';

export interface Phases {
  /** In local solves: the mean over the threads. */
  readonly local: number;
  /** On the calling thread alone, between local solves. */
  readonly interface: number;
  /** For slower threads and ranks: the mean likewise. */
  readonly waiting: number;
}

export class Timesheet {
  private isOpen = false;
  private total = 0;
  private local = 0;
  private waiting = 0;

  constructor(private readonly ranks: Ranks) {}

  get seconds(): Phases {
    const { total, local, waiting } = this;
    const between = Math.max(0, total - local - waiting);
    return { local: local / 1000, interface: between / 1000, waiting: waiting / 1000 };
  }

  /** Only passes within such work count. Those of the set-up and of snapshots do not. */
  async covering<Result>(work: () => Promise<Result>): Promise<Result> {
    const started = performance.now();
    const { waited } = this.ranks;
    this.isOpen = true;
    try {
      return await work();
    } finally {
      this.isOpen = false;
      this.total += performance.now() - started;
      this.waiting += this.ranks.waited - waited;
    }
  }

  /** A pass over all subdomains has ended. Both are in milliseconds. */
  enter(elapsed: number, meanBusy = elapsed): void {
    if (!this.isOpen) return;
    this.local += meanBusy;
    this.waiting += Math.max(0, elapsed - meanBusy);
  }
}
