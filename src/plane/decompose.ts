// From the cuts of a rectangle to all that its boxes are built from. A rank takes whole columns of boxes.

import { nodeCount } from '../../equations/grid.js';
import { characterOf } from '../../equations/line.js';
import { pairOf } from '../../equations/plane.js';
import { sharedComplexArray } from '../../numerics/complex.js';
import { keptNodes } from '../../numerics/frontal/grid-system.js';
import { cutIntoRuns } from '../../subdomains/partition.js';
import { planeFrames } from '../../subdomains/film.js';
import {
  type Complements,
  type PlaneDecomposition,
  type PlaneLayout,
  Tiling,
} from '../../subdomains/plane/decomposition.js';
import { joinBoxes, pinsValues } from '../../subdomains/plane/links.js';
import { portsOfRank } from '../../subdomains/wiring.js';
import type { Ranks } from '../../workers/ranks.js';

/** The first box of each rank, and then the count of all. */
export function rankStartsOf(
  { layout, counts, count }: Tiling,
  ranks: Pick<Ranks, 'count'>,
): number[] {
  return [
    ...cutIntoRuns(layout.partitions[0], ranks.count).map(({ from }) => from * counts[1]),
    count,
  ];
}

export function boxesOfRank(rankStarts: readonly number[], rank: number): number[] {
  return Array.from(
    { length: rankStarts[rank + 1] - rankStarts[rank] },
    (_, index) => rankStarts[rank] + index,
  );
}

export function isForDirect(layout: PlaneLayout): boolean {
  return pinsValues(layout) && layout.overlap === 0;
}

function createComplements(tiling: Tiling, boxes: readonly number[]): Complements {
  return {
    blocks: boxes.map((box) =>
      sharedComplexArray(keptNodes(tiling.placeOf(box).shape).length ** 2),
    ),
    versions: new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * boxes.length)),
  };
}

/** A coarser level passes the `rankStarts` of the finest. */
export function decompose(
  layout: PlaneLayout,
  ranks: Ranks,
  rankStarts: readonly number[] = rankStartsOf(new Tiling(layout), ranks),
): PlaneDecomposition {
  const { equation, sides, partitions, overlap, transmission } = layout;
  const tiling = new Tiling(layout);
  const { wiring, probes } = joinBoxes(tiling, rankStarts);
  const [from, to] = [rankStarts[ranks.rank], rankStarts[ranks.rank + 1]];
  const nodes = pairOf((axis) => nodeCount(equation.grids[axis]));
  const firstNodeOf = (box: number): number =>
    nodes[1] * (box === tiling.count ? nodes[0] : partitions[0][box / tiling.counts[1]]);
  const sizes = new Float64Array(tiling.count + 1);
  for (let box = 0; box < tiling.count; box++) {
    const { nx, ny } = tiling.placeOf(box).shape;
    sizes[box + 1] = sizes[box] + nx * ny;
  }
  return {
    ...{ equation, sides, partitions, overlap, transmission, probes },
    kind: 'plane',
    complements: isForDirect(layout)
      ? createComplements(tiling, boxesOfRank(rankStarts, ranks.rank))
      : undefined,
    outline: {
      ...{ sizes, wiring },
      time: equation.time,
      character: characterOf(equation),
      ports: portsOfRank(wiring, ranks.rank),
      owned: ranks.count > 1 ? { from, to } : undefined,
      field: { first: firstNodeOf(from), last: firstNodeOf(to) - 1 },
      readings: 0,
      frames: planeFrames(nodes),
    },
  };
}
