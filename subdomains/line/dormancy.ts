// Which pieces of a batch have nothing in them. Such a piece sleeps: its state is exactly zero, and
// stays so until a load arrives. A batch whose pieces all sleep need not be solved.
//
// "Nothing" is anything below the floor of `stepper.ts`, or exactly zero where there is no floor. A
// piece is judged by its own data alone, so the batch that it shares changes no bit.

import type { Register } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import type { LaneSpan } from '../../numerics/peaks.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';
import type { End } from './end.js';
import type { Piece } from './pieces.js';
import { floorOf } from './stepper.js';

/** The floor of a waking neighbour sends loads of up to √(aΔt)/h times its size. */
const WAKING_LOAD_OVER_FLOOR = 1e10;

/** The values of a batch, lane by lane. */
export interface Sleeper {
  /** Adds a constant to the unknowns of a lane that are free. */
  shift(copy: Copy, lane: number, amount: number): void;
  clear(copy: Copy, lane: number): void;
}

export class Dormancy {
  /** A bit for each lane. */
  private readonly asleep: Record<Copy, number> = { state: 0, trial: 0 };
  private readonly all: number;
  private readonly floor: number;

  /** Puts the empty pieces to sleep, and adds the floor to the others. */
  constructor(
    private readonly lanes: Sleeper,
    private readonly pieces: readonly Piece[],
    private readonly survey: Survey,
  ) {
    this.all = 2 ** pieces.length - 1;
    this.floor = floorOf(survey) * survey.amplitude;
    pieces.forEach((piece, lane) => {
      if (piece.survey.amplitude > this.floor) return lanes.shift('state', lane, this.floor);
      this.asleep.state |= 1 << lane;
      lanes.clear('state', lane);
    });
  }

  sleeps(copy: Copy, lane: number): boolean {
    return (this.asleep[copy] & (1 << lane)) !== 0;
  }

  /** For a lane that is given a saved state. No lane ever goes back to sleep. */
  wake(lane: number): void {
    this.asleep.state &= ~(1 << lane);
  }

  allSleep(copy: Copy): boolean {
    return this.asleep[copy] === this.all;
  }

  /** Those whose committed state is awake. */
  awake(spans: readonly LaneSpan[]): LaneSpan[] {
    return spans.filter(({ lane }) => !this.sleeps('state', lane));
  }

  /** Once the trial copy holds its values. Sweeps from rest measure responses to data of size 1. */
  beginTrial(origin: Origin): void {
    this.asleep.trial = origin === 'rest' ? 0 : this.asleep.state;
    if (origin === 'committed') return;
    this.pieces.forEach((_piece, lane) => this.lanes.shift('trial', lane, floorOf(this.survey)));
  }

  /** Wakes each lane that has a load, and takes away what is too small to wake the others. */
  admit(copy: Copy, loads: readonly Register[]): void {
    if (this.asleep[copy] === 0) return;
    for (let lane = 0; lane < this.pieces.length; lane++) {
      if (!this.sleeps(copy, lane)) continue;
      const left = loads[2 * lane];
      const right = loads[2 * lane + 1];
      const size = Math.abs(left.re) + Math.abs(left.im) + Math.abs(right.re) + Math.abs(right.im);
      if (size <= WAKING_LOAD_OVER_FLOOR * this.floor) {
        left.set(0, 0);
        right.set(0, 0);
      } else {
        this.asleep[copy] &= ~(1 << lane);
        this.lanes.clear(copy, lane);
        this.lanes.shift(copy, lane, this.floor);
      }
    }
  }

  /** The ends of a lane that sleeps show the floor, which keeps g from fading into subnormals. */
  silence(copy: Copy, ends: readonly End[]): void {
    if (this.asleep[copy] === 0) return;
    for (let slot = 0; slot < ends.length; slot++) {
      if (!this.sleeps(copy, slot >> 1)) continue;
      for (const { u, v } of ends[slot].watches) {
        u.set(this.floor, 0);
        v.set(this.floor, 0);
      }
    }
  }
}
