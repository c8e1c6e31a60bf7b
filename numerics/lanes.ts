// Up to four factored tridiagonal systems, interleaved so that one kernel call steps them all:
//
//     A v = b + loads,   u ← 2v − u,   b_j = u_j + ratio (u_{j−1} + u_{j+1})
//
// An end row has half the weight on its own unknown, as in a mass matrix, and takes a load.
// The factors are those of A/2. A short lane is padded with rows whose factors are zero.

import type { ComplexArray } from './complex.js';
import type { LaneBlock } from './lane-memory.js';
import type { RowSumFactors } from './row-sum-factors.js';
import type { Scratch } from './scratch.js';

/** The two copies of the unknowns: the kept one, and one for steps that may be thrown away. */
export type Copy = 'state' | 'trial';

/** Within a row the imaginary part stands this far after the real one. */
const IMAGINARY = 2;

export class LaneSystems {
  private readonly rowLength: number;
  /** Where each lane's first and last unknown stand: two entries a lane. */
  private readonly ends: number[] = [];

  constructor(
    private readonly block: LaneBlock,
    private readonly ratio: number,
  ) {
    this.rowLength = 2 * block.lanes;
  }

  /** Fills the next free lane. */
  add(factors: RowSumFactors, values: ComplexArray): void {
    const lane = this.ends.length / 2;
    const ghost = 4 * (lane >> 1) + (lane & 1);
    const first = ghost + this.rowLength;
    this.ends.push(first, ghost + (this.rowLength * values.length) / 2);
    // The ghost row passes the left load on unchanged.
    this.block.multipliers[ghost] = 1;
    this.scatter(factors.multipliers, this.block.multipliers, first);
    this.scatter(factors.inversePivots, this.block.inversePivots, first);
    this.scatter(values, this.block.state, first);
  }

  /** The kept unknowns of one lane. */
  read(lane: number, scratch: Scratch): ComplexArray {
    const { state } = this.block;
    const first = this.ends[2 * lane];
    const values = scratch.borrow(2 * ((this.ends[2 * lane + 1] - first) / this.rowLength + 1));
    for (let at = 0, from = first; at < values.length; at += 2, from += this.rowLength) {
      values[at] = state[from];
      values[at + 1] = state[from + IMAGINARY];
    }
    return values;
  }

  /** Starts the trial copy from the kept one, or from zero. */
  beginTrial(fromZero: boolean): void {
    if (fromZero) this.block.trial.fill(0);
    else this.block.trial.set(this.block.state);
  }

  /** Adds a constant to both parts of every unknown that is neither pinned nor padding. */
  shift(copy: Copy, amount: number): void {
    const values = this.block[copy];
    const { inversePivots } = this.block;
    for (let at = 0; at < values.length; at++) {
      if (inversePivots[at] !== 0) values[at] += amount;
    }
  }

  /** One step. `loads` and `traces` (the values of v) hold each lane's left end, then its right. */
  step(copy: Copy, loads: ComplexArray, traces: ComplexArray): void {
    const { kernel, multipliers, inversePivots, work, rows } = this.block;
    const { ends } = this;
    const u = copy === 'state' ? this.block.state : this.block.trial;
    // Unused lanes too: the scratch holds another batch's values, which may not be finite.
    for (let at = 0; at < this.rowLength; at++) work[at] = 0;
    for (let end = 0; end < ends.length; end += 2) {
      this.addLoad(u, loads, end, ends[end] - this.rowLength);
    }
    kernel.forward(u.byteOffset, multipliers.byteOffset, work.byteOffset, rows, this.ratio);
    // No row follows the last, so its load can wait until the forward pass is over.
    for (let end = 1; end < ends.length; end += 2) this.addLoad(u, loads, end, ends[end]);
    traces.fill(0);
    this.addHalfOfEnds(u, traces);
    kernel.backward(
      u.byteOffset,
      multipliers.byteOffset,
      inversePivots.byteOffset,
      work.byteOffset,
      rows,
    );
    this.addHalfOfEnds(u, traces);
  }

  /** The kernel gives every row its full weight, so half is taken back here. */
  private addLoad(u: Float64Array, loads: ComplexArray, end: number, target: number): void {
    const { work } = this.block;
    const at = this.ends[end];
    work[target] += loads[2 * end] - 0.5 * u[at];
    work[target + IMAGINARY] += loads[2 * end + 1] - 0.5 * u[at + IMAGINARY];
  }

  private addHalfOfEnds(u: Float64Array, traces: ComplexArray): void {
    for (let end = 0; end < this.ends.length; end++) {
      traces[2 * end] += 0.5 * u[this.ends[end]];
      traces[2 * end + 1] += 0.5 * u[this.ends[end] + IMAGINARY];
    }
  }

  private scatter(values: ComplexArray, target: Float64Array, first: number): void {
    for (let at = 0, to = first; at < values.length; at += 2, to += this.rowLength) {
      target[to] = values[at];
      target[to + IMAGINARY] = values[at + 1];
    }
  }
}
