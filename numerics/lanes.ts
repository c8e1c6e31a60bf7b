// Up to four factored tridiagonal systems, interleaved so that one kernel call steps them all:
//
//     A v = b + loads,   u ← 2v − u,   b_j = u_j + ratio (u_{j−1} + u_{j+1})
//
// An end row has half the weight on its own unknown, as in a mass matrix, and takes a load.
// The factors are those of A/2. A short lane is padded with rows whose factors are zero.

import type { Complex, ComplexArray, Register } from './complex.js';
import {
  clearLane,
  gather,
  IMAGINARY,
  type LaneBlock,
  type LaneLayout,
  placeOf,
  scatter,
} from './lane-memory.js';
import { type Bins, type LaneSpan, raiseLanePeaks } from './peaks.js';
import type { RowSumFactors } from './row-sum-factors.js';
import type { Scratch } from './scratch.js';

/** The two copies of the unknowns: the kept one, and one for steps that may be thrown away. */
export type Copy = 'state' | 'trial';

type ArrayName = Copy | 'multipliers' | 'inversePivots' | 'work';

export type FactoredBlock = LaneBlock<ArrayName>;

export const FACTORED_LAYOUT: LaneLayout<ArrayName> = {
  own: { state: 2, multipliers: 2, inversePivots: 2 },
  scratch: { trial: 2, work: 2 },
};

/** See `kernels/tridiagonal.ts`. */
interface Kernel {
  forward(u: number, m: number, y: number, rows: number, sideWeight: number): void;
  backward(u: number, m: number, q: number, y: number, rows: number): void;
}

export class LaneSystems {
  private readonly rowLength: number;
  private readonly arrays: FactoredBlock['arrays'];
  /** Where each lane's first and last unknown stand: two entries a lane. */
  private readonly ends: number[] = [];

  constructor(
    private readonly block: FactoredBlock,
    private readonly ratio: number,
  ) {
    this.rowLength = 2 * block.lanes;
    this.arrays = block.arrays;
  }

  /** Fills the next free lane. */
  add(factors: RowSumFactors, values: ComplexArray): void {
    const { block, arrays } = this;
    const ghost = placeOf(block, this.ends.length / 2, 0);
    const first = ghost + this.rowLength;
    this.ends.push(first, ghost + (this.rowLength * values.length) / 2);
    // The ghost row passes the left load on unchanged.
    arrays.multipliers[ghost] = 1;
    scatter(block, factors.multipliers, arrays.multipliers, first);
    scatter(block, factors.inversePivots, arrays.inversePivots, first);
    scatter(block, values, arrays.state, first);
  }

  read(copy: Copy, lane: number, scratch: Scratch): ComplexArray {
    const first = this.ends[2 * lane];
    const values = scratch.borrow(2 * ((this.ends[2 * lane + 1] - first) / this.rowLength + 1));
    return gather(this.block, this.arrays[copy], first, values);
  }

  /** Into the kept copy. */
  write(lane: number, values: ComplexArray): void {
    scatter(this.block, values, this.arrays.state, this.ends[2 * lane]);
  }

  readOne(copy: Copy, lane: number, unknown: number, target: Register): void {
    const values = copy === 'state' ? this.arrays.state : this.arrays.trial;
    const at = this.ends[2 * lane] + this.rowLength * unknown;
    target.set(values[at], values[at + IMAGINARY]);
  }

  /** Of the kept copy. */
  raisePeaks(bins: Bins, spans: readonly LaneSpan[]): void {
    const { state } = this.arrays;
    const pastGhost = state.byteOffset + this.rowLength * state.BYTES_PER_ELEMENT;
    raiseLanePeaks(bins, this.block, pastGhost, spans);
  }

  /** Starts the trial copy from the kept one, or from zero. */
  beginTrial(fromZero: boolean): void {
    if (fromZero) this.arrays.trial.fill(0);
    else this.arrays.trial.set(this.arrays.state);
  }

  /** Adds a constant to both parts of every unknown of a lane that is not pinned. */
  shift(copy: Copy, lane: number, amount: number): void {
    const values = this.arrays[copy];
    const { inversePivots } = this.arrays;
    const last = this.ends[2 * lane + 1];
    for (let at = this.ends[2 * lane]; at <= last; at += this.rowLength) {
      if (inversePivots[at] === 0 && inversePivots[at + IMAGINARY] === 0) continue;
      values[at] += amount;
      values[at + IMAGINARY] += amount;
    }
  }

  clear(copy: Copy, lane: number): void {
    clearLane(this.block, this.arrays[copy], lane);
  }

  /** One step. `loads` holds each lane's left end, then its right. */
  step(copy: Copy, loads: readonly Complex[]): void {
    const { multipliers, inversePivots, work } = this.arrays;
    const { ends } = this;
    const { rows } = this.block;
    const kernel = this.block.kernel as Kernel;
    const u = copy === 'state' ? this.arrays.state : this.arrays.trial;
    // Unused lanes too: the scratch holds another batch's values, which may not be finite.
    for (let at = 0; at < this.rowLength; at++) work[at] = 0;
    for (let end = 0; end < ends.length; end += 2) {
      this.addLoad(u, loads, end, ends[end] - this.rowLength);
    }
    kernel.forward(u.byteOffset, multipliers.byteOffset, work.byteOffset, rows, this.ratio);
    // No row follows the last, so its load can wait until the forward pass is over.
    for (let end = 1; end < ends.length; end += 2) this.addLoad(u, loads, end, ends[end]);
    kernel.backward(
      u.byteOffset,
      multipliers.byteOffset,
      inversePivots.byteOffset,
      work.byteOffset,
      rows,
    );
  }

  /** The kernel gives every row its full weight, so half is taken back here. */
  private addLoad(u: Float64Array, loads: readonly Complex[], end: number, target: number): void {
    const { work } = this.arrays;
    const at = this.ends[end];
    work[target] += loads[end].re - 0.5 * u[at];
    work[target + IMAGINARY] += loads[end].im - 0.5 * u[at + IMAGINARY];
  }
}
