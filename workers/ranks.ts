// The processes that share a run. Each runs the same code on its own subdomains, and all make the same
// calls here in the same order. Every decision rests on sums that are taken in the order of the
// ranks, so all ranks decide alike.

import type { Reduction } from '../numerics/reduction.js';

export type Sides = readonly [left: Float64Array, right: Float64Array];

export abstract class Ranks implements Reduction {
  abstract readonly rank: number;
  abstract readonly count: number;
  /** Those that share the memory of this machine. */
  abstract readonly onHost: number;
  /** The milliseconds spent in these calls so far. */
  abstract readonly waited: number;

  /** The first rank alone prints, and writes whatever is not a field. */
  get leads(): boolean {
    return this.rank === 0;
  }

  /** The values of every rank, one after another. All give as many. */
  abstract gather(values: Float64Array): Float64Array;

  /** The plain data of every rank. */
  abstract share<Value>(value: Value): Value[];

  /** Sends to the two neighbours in a ring of ranks, and returns what they sent. All send as much. */
  abstract shift(sent: Sides): Sides;

  /** Sends and receives by rank. Both sides must know the length. */
  abstract exchange(
    sent: ReadonlyMap<number, Float64Array>,
    received: ReadonlyMap<number, Float64Array>,
  ): void;

  /** Replaces each value by the largest that any rank has in its place. */
  abstract raise(values: Float64Array): void;

  /** Throws, if another rank has reported a failure. */
  abstract listen(): void;

  sums(values: readonly number[]): readonly number[] {
    if (this.count === 1) return values;
    const sums = values.map(() => 0);
    this.gather(Float64Array.from(values)).forEach(
      (value, at) => (sums[at % sums.length] += value),
    );
    return sums;
  }

  sum(value: number): number {
    return this.count === 1 ? value : this.sums([value])[0];
  }

  /** NaN if any value is. */
  largest(value: number): number {
    if (this.count === 1) return value;
    return this.gather(Float64Array.of(value)).reduce((one, other) => Math.max(one, other));
  }

  least(value: number): number {
    return -this.largest(-value);
  }

  any(isTrue: boolean): boolean {
    return this.largest(Number(isTrue)) === 1;
  }

  /** Returns once every rank has come this far. */
  meet(): void {
    this.largest(0);
  }
}

class Alone extends Ranks {
  readonly rank = 0;
  readonly count = 1;
  readonly onHost = 1;
  readonly waited = 0;

  gather(values: Float64Array): Float64Array {
    return values;
  }

  share<Value>(value: Value): Value[] {
    return [value];
  }

  shift([toLeft, toRight]: Sides): Sides {
    return [toRight, toLeft];
  }

  exchange(): void {}

  raise(): void {}

  listen(): void {}
}

/** A run in one process. */
export const ALONE: Ranks = new Alone();

/** Another rank has been stopped by a signal. */
export class StoppedElsewhere extends Error {}
