// The system for the values on the cuts: the sum of the boxes' Schur complements. Boxes are merged in
// pairs, and the nodes between them eliminated, which is nested dissection (George, SIAM J. Numer. Anal.
// 10, 1973). A rank keeps the nodes that it shares with others, and all ranks solve for those alike.

import { type Pair, pairOf } from '../../equations/plane.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { Arena } from '../../numerics/frontal/arena.js';
import {
  type MergedShape,
  MergedSystem,
  type MergeTree,
} from '../../numerics/frontal/merged-system.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { SubdomainRange } from '../../subdomains/partition.js';
import type { Tiling } from '../../subdomains/plane/decomposition.js';
import { sharedNames } from '../../subdomains/plane/links.js';
import type { Ranks } from '../../workers/ranks.js';
import { boxesOfRank } from './decompose.js';

/** Each cut goes across the longer side, and so is the shorter. */
function dissect(
  ranges: Pair<SubdomainRange>,
  lengthOf: (axis: number, range: SubdomainRange) => number,
  leafAt: (index: Pair<number>) => number,
): MergeTree {
  const lengths = ranges.map((range, axis) =>
    range.to - range.from > 1 ? lengthOf(axis, range) : 0,
  );
  if (lengths.every((length) => length === 0)) return leafAt(pairOf((axis) => ranges[axis].from));
  const along = Number(lengths[1] > lengths[0]);
  const { from, to } = ranges[along];
  const middle = Math.floor((from + to) / 2);
  return [
    { from, to: middle },
    { from: middle, to },
  ].map((half) =>
    dissect(
      pairOf((axis) => (axis === along ? half : ranges[axis])),
      lengthOf,
      leafAt,
    ),
  );
}

function numbering(names: readonly number[]): (name: number) => number {
  const numbers = new Map([...new Set(names)].map((name, index) => [name, index]));
  return (name) => numbers.get(name) as number;
}

export interface SkeletonShape {
  readonly own: MergedShape;
  /** Of the nodes that ranks share, with a block for each rank. */
  readonly shared: MergedShape;
  /** For each port of this rank, the count of ports at its node. */
  readonly sharers: Int32Array;
}

export function skeletonShape(
  tiling: Tiling,
  rankStarts: readonly number[],
  rank: number,
): SkeletonShape {
  const names = sharedNames(tiling);
  const { isSymmetric } = tiling.placeOf(0).shape;
  const ofRanks = rankStarts
    .slice(1)
    .map((_, one) => boxesOfRank(rankStarts, one).flatMap((box) => names[box]));
  const tally = (all: readonly number[]): Map<number, number> =>
    all.reduce(
      (counts, name) => counts.set(name, (counts.get(name) ?? 0) + 1),
      new Map<number, number>(),
    );
  const everywhere = tally(names.flat());
  const between = ofRanks.map((own) =>
    [...tally(own)].flatMap(([name, count]) => (count === everywhere.get(name) ? [] : name)),
  );
  const [ownNumber, sharedNumber] = [ofRanks[rank], between.flat()].map(numbering);
  const [columns, rows] = tiling.counts;
  const { partitions } = tiling.layout;
  const one = { from: 0, to: 1 };
  return {
    own: {
      size: new Set(ofRanks[rank]).size,
      isSymmetric,
      unknowns: boxesOfRank(rankStarts, rank).map((box) => Int32Array.from(names[box], ownNumber)),
      tree: dissect(
        [
          { from: rankStarts[rank] / rows, to: Math.min(columns, rankStarts[rank + 1] / rows) },
          { from: 0, to: rows },
        ],
        (axis, { from, to }) => partitions[axis][to] - partitions[axis][from],
        ([column, row]) => column * rows + row - rankStarts[rank],
      ),
      kept: Int32Array.from(between[rank], ownNumber),
    },
    shared: {
      size: new Set(between.flat()).size,
      isSymmetric,
      unknowns: between.map((own) => Int32Array.from(own, sharedNumber)),
      tree: dissect(
        [{ from: 0, to: between.length }, one],
        () => 1,
        ([index]) => index,
      ),
      kept: new Int32Array(0),
    },
    sharers: Int32Array.from(ofRanks[rank], (name) => everywhere.get(name) as number),
  };
}

export class Skeleton {
  private readonly arena = new Arena();
  private readonly own: MergedSystem;
  private readonly shared: MergedSystem;
  /** For each port. */
  private readonly unknowns: Int32Array;
  /** The most nodes that a rank shares. All send as many. */
  private readonly most: number;

  constructor(
    private readonly shape: SkeletonShape,
    private readonly ranks: Ranks,
  ) {
    this.own = new MergedSystem(shape.own, this.arena);
    this.shared = new MergedSystem(shape.shared, this.arena);
    this.unknowns = Int32Array.from(shape.own.unknowns.flatMap((block) => [...block]));
    this.most = Math.max(...shape.shared.unknowns.map(({ length }) => length));
  }

  /** `isLast` frees what only factoring needs. */
  *factor(complements: readonly ComplexArray[], isLast: boolean): Sliced {
    const { shape, most } = this;
    const complement = complexArray(most ** 2);
    yield* this.own.factor(complements, complement.subarray(0, 2 * shape.own.kept.length ** 2));
    if (most > 0) {
      const all = this.ranks.gather(complement);
      const blocks = shape.shared.unknowns.map(({ length }, rank) =>
        all.subarray(2 * rank * most ** 2, 2 * (rank * most ** 2 + length ** 2)),
      );
      yield* this.shared.factor(blocks, complexArray(0));
    }
    if (isLast) this.arena.releaseWorkspace();
  }

  /** Each port of `source` has the whole right side of its node. */
  solve(source: ComplexArray, result: ComplexArray): void {
    const { unknowns, own, shape } = this;
    own.values.fill(0);
    for (let at = 0; at < 2 * unknowns.length; at++)
      own.values[2 * unknowns[at >> 1] + (at % 2)] += source[at] / shape.sharers[at >> 1];
    own.reduce();
    if (this.most > 0) this.solveShared();
    own.substitute();
    for (let at = 0; at < 2 * unknowns.length; at++)
      result[at] = own.values[2 * unknowns[at >> 1] + (at % 2)];
  }

  private solveShared(): void {
    const { own, shared, ranks, most, shape } = this;
    const { kept } = shape.own;
    const sent = complexArray(most);
    for (let at = 0; at < 2 * kept.length; at++)
      sent[at] = own.values[2 * kept[at >> 1] + (at % 2)];
    const all = ranks.gather(sent);
    shared.values.fill(0);
    shape.shared.unknowns.forEach((unknowns, rank) => {
      for (let at = 0; at < 2 * unknowns.length; at++)
        shared.values[2 * unknowns[at >> 1] + (at % 2)] += all[2 * rank * most + at];
    });
    shared.reduce();
    shared.substitute();
    const unknowns = shape.shared.unknowns[ranks.rank];
    for (let at = 0; at < 2 * kept.length; at++)
      own.values[2 * kept[at >> 1] + (at % 2)] = shared.values[2 * unknowns[at >> 1] + (at % 2)];
  }
}
