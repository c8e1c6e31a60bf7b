// (I − L) g = d over several ranks. Seen from outside, the subdomains of a rank are one subdomain:
//
//     what leaves its two ends = K · (what enters them) + e
//
// K and e come from the rank's own system, solved for impulses and for d. Every rank then solves the
// small system of all these, and its own again with what enters it. Only K and e cross the network,
// and they do not grow with the subdomains of a rank.

import { chainOrdering, ringOrdering } from '../../numerics/banded.js';
import type { CausalMatrix, Growth } from '../../numerics/causal-matrix.js';
import { CausalSystem } from '../../numerics/causal-system.js';
import { complexArray } from '../../numerics/complex.js';
import { finish, type Sliced } from '../../numerics/sliced.js';
import { addScaled } from '../../numerics/vectors.js';
import {
  createWaveforms,
  impulses,
  OUTSIDE,
  partnerOf,
  type PortLayout,
  portLayout,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';
import { readEnds } from '../../workers/delivery.js';
import type { Ranks, Sides } from '../../workers/ranks.js';
import { fillMatrix, matrixFrom, undelivered } from './matrix.js';

/**
 * The rank's own L, on its ports and on one more unknown at either end for what leaves there. Nothing
 * in it arrives at its first and last port, so those keep the values that they are given.
 */
function withExits({ size, lags, rows, columns }: CausalMatrix): CausalMatrix {
  const rowOf = (row: number): number => {
    if (row === 0) return size + 1;
    return row === size - 1 ? 0 : row + 1;
  };
  return {
    size: size + 2,
    lags,
    rows: rows.map(rowOf),
    columns: columns.map((column) => column + 1),
    values: complexArray(rows.length * lags),
  };
}

export class RankSystem {
  private readonly ownMatrix: CausalMatrix;
  private readonly own: CausalSystem;
  private readonly work: Waveforms;
  /** Two for each rank. */
  private readonly outerPorts: PortLayout;
  private readonly outerMatrix: CausalMatrix;
  private readonly outer: CausalSystem;

  constructor(
    private readonly matrix: CausalMatrix,
    private readonly ports: PortLayout,
    private readonly ranks: Ranks,
    growth: Growth,
  ) {
    this.ownMatrix = withExits(matrix);
    this.own = new CausalSystem(this.ownMatrix, chainOrdering, growth);
    this.work = complexArray(this.ownMatrix.size * matrix.lags);
    this.outerPorts = portLayout(ranks.count, ports.periodic);
    this.outerMatrix = matrixFrom(this.outerPorts, impulses(this.outerPorts, matrix.lags));
    this.outer = new CausalSystem(
      this.outerMatrix,
      ports.periodic ? ringOrdering : chainOrdering,
      growth,
    );
    this.refresh();
  }

  refresh(): void {
    const { lags } = this.matrix;
    this.ownMatrix.values.set(undelivered(this.matrix, this.ranks).values);
    this.own.refresh();
    const nothing = createWaveforms(this.ports, lags);
    const responses = [0, 1].map((side) => {
      const entering = [complexArray(lags), complexArray(lags)] as const;
      entering[side][0] = 1;
      return this.arrivals(finish(this.solveOwn(nothing, entering)));
    });
    fillMatrix(this.outerMatrix, this.outerPorts, responses);
    this.outer.refresh();
  }

  *solve(g: Waveforms, steps: number): Sliced {
    const { ports, ranks } = this;
    const d = g.subarray(0, waveformIndex(ports, steps, 0));
    const leaving = yield* this.solveOwn(d, [complexArray(steps), complexArray(steps)]);
    // What d has at the ends was sent by the neighbours, and belongs with what leaves them.
    const outer = this.arrivals(leaving, readEnds({ ports, values: d, width: 2 }));
    yield* this.outer.solve(outer, steps);
    const entering = (side: number): Waveforms =>
      complexArray(steps).map(
        (_, at) => outer[waveformIndex(this.outerPorts, at >> 1, 2 * ranks.rank + side) + (at & 1)],
      );
    yield* this.solveOwn(d, [entering(0), entering(1)]);
    const row = 2 * ports.count;
    for (let step = 0, start = 2; step < steps; step++, start += row + 4) {
      d.set(this.work.subarray(start, start + row), step * row);
    }
  }

  /** Leaves the solution in `work`, and returns what leaves at either end. */
  private *solveOwn(d: Waveforms, [left, right]: Sides): Sliced<Sides> {
    const { size } = this.ownMatrix;
    const row = 2 * this.ports.count;
    const steps = d.length / row;
    const work = this.work.subarray(0, 2 * size * steps).fill(0);
    for (let step = 0, start = 2; step < steps; step++, start += 2 * size) {
      work.set(d.subarray(step * row, (step + 1) * row), start);
      work.set(left.subarray(2 * step, 2 * step + 2), start);
      work.set(right.subarray(2 * step, 2 * step + 2), start + row - 2);
    }
    yield* this.own.solve(work, steps);
    return readEnds({ ports: { count: size, periodic: false }, values: work, width: 2 });
  }

  /** For the ends of every rank: what leaves its neighbours, plus what it has itself. */
  private arrivals(leaving: Sides, own?: Sides): Waveforms {
    const { outerPorts } = this;
    const { length } = leaving[0];
    const parts = [...leaving, ...(own ?? [])];
    const sent = new Float64Array(parts.length * length);
    parts.forEach((part, index) => sent.set(part, index * length));
    const all = this.ranks.gather(sent);
    const partOf = (port: number, offset: number): Float64Array => {
      const start = (port >> 1) * sent.length + (offset + (port & 1)) * length;
      return all.subarray(start, start + length);
    };
    const arrivals = createWaveforms(outerPorts, length / 2);
    for (let port = 0; port < outerPorts.count; port++) {
      const sender = partnerOf(outerPorts, port);
      if (sender === OUTSIDE) continue;
      const values = own ? addScaled(partOf(port, 2), 1, partOf(sender, 0)) : partOf(sender, 0);
      for (let at = 0; at < length; at++)
        arrivals[waveformIndex(outerPorts, at >> 1, port) + (at & 1)] = values[at];
    }
    return arrivals;
  }
}
