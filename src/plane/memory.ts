// The memory of a run on a rectangle, which is mostly its factors.

import { hasMovingTerms, type Pair, pairOf } from '../../equations/plane.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { type GridShape, gridSystemBytes } from '../../numerics/frontal/grid-system.js';
import { mergedSystemBytes, MOST_SYSTEM_BYTES } from '../../numerics/frontal/merged-system.js';
import { evenPartition } from '../../subdomains/partition.js';
import { type PlaneLayout, Tiling } from '../../subdomains/plane/decomposition.js';
import { pinsValues, portsAtNode } from '../../subdomains/plane/links.js';
import { endOperators, type OperatorTable } from '../../transmission/registry.js';
import { contextAcross } from '../../subdomains/plane/closure.js';
import type { Ranks } from '../../workers/ranks.js';
import { OPERATOR_HEAP_BYTES, THREAD_BYTES } from '../plan/memory.js';
import { boxesOfRank, isForDirect, rankStartsOf } from './decompose.js';
import { skeletonShape } from './skeleton.js';

/** What a run does with its boxes. */
export interface Load {
  readonly ranks: Pick<Ranks, 'rank' | 'count'>;
  readonly threads: number;
  readonly window: number;
  /** The arrays of interface data over a window. */
  readonly vectors: number;
}

export interface Need {
  readonly bytes: number;
  /** That of the largest system, which has to fit in one WebAssembly memory. */
  readonly largest: number;
}

/** Complex values at a node: the state, V, the field that is shown and its copies; more if W moves, or with A. */
const ARRAYS = { steady: 5, moving: 13, magnetic: 18 };

/** A thread's stencil and scratch, for each node of its largest box. */
const BENCH_ARRAYS = 14;

/** The wiring and the rows of the probes, and the objects that they are built from. */
const BYTES_PER_PORT = 700;
const BOX_BYTES = 20_000;

function sideLengths({ nx, ny, keptSides }: GridShape): number[] {
  return [ny, ny, nx, nx].filter((_, side) => keptSides[side]);
}

const sum = (values: readonly number[]): number =>
  values.reduce((total, value) => total + value, 0);

interface BoxNeed extends Need {
  /** Once for each thread. */
  readonly shared: number;
}

function boxNeed(tiling: Tiling, shape: GridShape, { window, vectors }: Load): BoxNeed {
  const { layout } = tiling;
  const sides = sideLengths(shape);
  const [nodes, kept] = [shape.nx * shape.ny, sum(sides)];
  const system = gridSystemBytes(shape);
  const complement = COMPLEX_BYTES * kept ** 2;
  const history = (endOperators as OperatorTable)[layout.transmission.kind].bytes?.(
    layout.transmission,
    window,
    contextAcross(tiling, 0),
  );
  const modes =
    history === undefined
      ? 0
      : sum(
          sides.map(
            (length) =>
              1.5 * COMPLEX_BYTES * length ** 2 + length * (history + OPERATOR_HEAP_BYTES),
          ),
        );
  const closure = pinsValues(layout)
    ? Number(isForDirect(layout)) * complement
    : complement / 2 + modes;
  const forField = layout.equation.vectorPotential ? ARRAYS.magnetic : 0;
  const arrays =
    COMPLEX_BYTES *
    nodes *
    (ARRAYS[hasMovingTerms(layout.equation) ? 'moving' : 'steady'] + forField);
  const ports = portsAtNode(layout) * kept * (BYTES_PER_PORT + COMPLEX_BYTES * window * vectors);
  return {
    bytes: system.own + closure + arrays + ports + BOX_BYTES,
    shared: system.shared + 2 * complement + COMPLEX_BYTES * BENCH_ARRAYS * nodes,
    largest: system.own + system.shared,
  };
}

function skeletonNeed(tiling: Tiling, rankStarts: readonly number[], rank: number): Need {
  const shape = skeletonShape(tiling, rankStarts, rank);
  const sizes = [shape.own, shape.shared]
    .map(mergedSystemBytes)
    .map(({ own, shared }) => own + shared);
  const gathered =
    COMPLEX_BYTES *
    rankStarts.length *
    Math.max(...shape.shared.unknowns.map(({ length }) => length)) ** 2;
  return { bytes: sum(sizes) + gathered, largest: Math.max(...sizes) };
}

/** For one rank. Once it is past `enough`, the rest is not counted. */
export function needOf(layout: PlaneLayout, load: Load, enough = Infinity): Need {
  const tiling = new Tiling(layout);
  const rankStarts = rankStartsOf(tiling, load.ranks);
  const known = new Map<string, BoxNeed>();
  let bytes = load.threads * THREAD_BYTES;
  for (const box of boxesOfRank(rankStarts, load.ranks.rank)) {
    const { shape } = tiling.placeOf(box);
    const key = JSON.stringify(shape);
    const need = known.get(key) ?? boxNeed(tiling, shape, load);
    known.set(key, need);
    bytes += need.bytes;
  }
  const needs = [...known.values()];
  bytes += load.threads * Math.max(...needs.map(({ shared }) => shared));
  const skeleton =
    isForDirect(layout) && bytes <= enough
      ? skeletonNeed(tiling, rankStarts, load.ranks.rank)
      : { bytes: 0, largest: 0 };
  return {
    bytes: bytes + skeleton.bytes,
    largest: Math.max(...[skeleton, ...needs].map(({ largest }) => largest)),
  };
}

export function fits({ bytes, largest }: Need, available: number): boolean {
  return bytes <= available && largest <= MOST_SYSTEM_BYTES;
}

/** The cells along a side of the boxes that are tried. */
const TRIED_CELLS = [1024, 512, 256, 128, 64, 32, 16];

/** The fewest boxes that fit, if any do. */
export function countsThatFit(
  layout: PlaneLayout,
  load: Load,
  available: number,
): Pair<number> | undefined {
  const { grids } = layout.equation;
  return TRIED_CELLS.filter((cells) => cells > 2 * layout.overlap)
    .map((cells) =>
      pairOf((axis) =>
        Math.min(
          grids[axis].cells,
          Math.max(axis === 0 ? load.ranks.count : 1, Math.ceil(grids[axis].cells / cells)),
        ),
      ),
    )
    .find((counts) => {
      const partitions = pairOf((axis) => evenPartition(grids[axis].cells, counts[axis]));
      return fits(needOf({ ...layout, partitions }, load, available), available);
    });
}
