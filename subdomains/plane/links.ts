// What boxes send each other. At a node, some cells of a box give the flux F = b − A v, which is a ∮∂n v
// against the node's hat function. The single-domain equation is that all fluxes at a node sum to 0.
//
// A box receives a value v* and a flux F* at each node of its inner sides, and keeps to
//
//     F + a ∮ S v = F* + a ∮ S v*,     or under `dirichlet`     v = v*
//
// With overlap, F* is minus the flux of the cells just outside, from their owners, and v* the mean of
// those owners' values. With none, the k boxes that share a node reflect their data about the mean:
//
//     v* = (2/k) Σ v − v,     F* = F − (2/k) Σ F
//
// For k = 2 that is the usual exchange. At a cross point it has no false fixed point (Claeys and Parolin,
// Numer. Math. 151, 2022). The direct method pins shared nodes, and checks them by v* = mean v + Σ F/D.

import { wrapNode } from '../../equations/grid.js';
import { type Pair, pairOf } from '../../equations/plane.js';
import { keptNodes } from '../../numerics/frontal/grid-system.js';
import { type Entry, sparseRows } from '../../numerics/sparse-rows.js';
import type { Wiring } from '../wiring.js';
import {
  boxNode,
  type BoxPlace,
  meshNode,
  type PlaneLayout,
  type Tiling,
} from './decomposition.js';

/** A node of a box, and some of the four cells about it, as the bits of `CELLS_ABOUT`. */
export interface Probe {
  readonly node: number;
  readonly cells: number;
}

/** From a node to the first node of each cell that it belongs to. */
export const CELLS_ABOUT: readonly Pair<number>[] = [
  [-1, -1],
  [-1, 0],
  [0, -1],
  [0, 0],
];

export function pinsValues({ transmission }: PlaneLayout): boolean {
  return transmission.kind === 'dirichlet';
}

/** The value, and unless that is pinned the flux. */
export function portsAtNode(layout: PlaneLayout): number {
  return pinsValues(layout) ? 1 : 2;
}

/** What one probe adds to what arrives at one node. */
interface Link {
  readonly box: number;
  readonly probe: number;
  readonly ofValue: number;
  readonly ofFlux: number;
}

interface Links {
  readonly probes: readonly (readonly Probe[])[];
  /** For each box, and each node of its inner sides. */
  readonly arriving: readonly (readonly (readonly Link[])[])[];
}

function holdsCell({ extent }: BoxPlace, cell: Pair<number>): boolean {
  return cell.every((place, axis) => place >= extent[axis].first && place < extent[axis].last);
}

function cellsAt(place: BoxPlace, node: number): Pair<number>[] {
  const at = meshNode(place, node);
  return CELLS_ABOUT.map((offset) => pairOf((axis) => at[axis] + offset[axis]));
}

/** For each box and each node of its inner sides, a number that the boxes which share the node agree on. */
export function sharedNames(tiling: Tiling): number[][] {
  const [x, y] = tiling.axes;
  return Array.from({ length: tiling.count }, (_, box) => {
    const place = tiling.placeOf(box);
    return Array.from(keptNodes(place.shape), (node) => {
      const [column, row] = meshNode(place, node);
      return (
        (wrapNode(x.grid, column) - x.first) * (y.last - y.first + 1) +
        wrapNode(y.grid, row) -
        y.first
      );
    });
  });
}

function atSharedNodes(tiling: Tiling, places: readonly BoxPlace[]): Links {
  const names = sharedNames(tiling);
  const sharers = new Map<number, Pick<Link, 'box' | 'probe'>[]>();
  names.forEach((own, box) =>
    own.forEach((name, probe) => sharers.set(name, [...(sharers.get(name) ?? []), { box, probe }])),
  );
  const linksAt = (box: number, probe: number): Link[] =>
    (sharers.get(names[box][probe]) ?? []).map((sender, _, all) => {
      const isOwn = sender.box === box && sender.probe === probe;
      const weight = pinsValues(tiling.layout) ? 1 : 2 / all.length - Number(isOwn);
      return { ...sender, ofValue: weight, ofFlux: -weight };
    });
  const probeAt = (place: BoxPlace, node: number): Probe => ({
    node,
    cells: cellsAt(place, node).reduce(
      (bits, cell, bit) => bits | (Number(holdsCell(place, cell)) << bit),
      0,
    ),
  });
  return {
    probes: places.map((place) =>
      Array.from(keptNodes(place.shape), (node) => probeAt(place, node)),
    ),
    arriving: names.map((own, box) => own.map((_, probe) => linksAt(box, probe))),
  };
}

function acrossOverlap(tiling: Tiling, places: readonly BoxPlace[]): Links {
  const probes = places.map((): Probe[] => []);
  const linksAt = (place: BoxPlace, node: number): Link[] => {
    const wanted: (Probe & { box: number; count: number })[] = [];
    cellsAt(place, node).forEach((given, bit) => {
      if (holdsCell(place, given) || !given.every((cell, axis) => tiling.axes[axis].hasCell(cell)))
        return;
      const cell = pairOf((axis) => wrapNode(tiling.axes[axis].grid, given[axis]));
      const box = tiling.ownerOf(cell);
      const theirs = boxNode(
        places[box],
        pairOf((axis) => cell[axis] - CELLS_ABOUT[bit][axis]),
      );
      const known = wanted.findIndex((other) => other.box === box && other.node === theirs);
      const { cells = 0, count = 0 } = known < 0 ? {} : wanted.splice(known, 1)[0];
      wanted.push({ box, node: theirs, cells: cells | (1 << bit), count: count + 1 });
    });
    const total = wanted.reduce((sum, { count }) => sum + count, 0);
    return wanted.map(({ box, count, ...probe }) => ({
      box,
      probe: probes[box].push(probe) - 1,
      ofValue: count / total,
      ofFlux: -1,
    }));
  };
  return {
    probes,
    arriving: places.map((place) =>
      Array.from(keptNodes(place.shape), (node) => linksAt(place, node)),
    ),
  };
}

/** A box has ports for what it sends or for what it receives, whichever is more. */
export function joinBoxes(
  tiling: Tiling,
  rankStarts: readonly number[],
): { wiring: Wiring; probes: Int32Array[] } {
  const places = Array.from({ length: tiling.count }, (_, box) => tiling.placeOf(box));
  const { probes, arriving } = (tiling.layout.overlap > 0 ? acrossOverlap : atSharedNodes)(
    tiling,
    places,
  );
  const width = portsAtNode(tiling.layout);
  const lengths = places.map((_, box) => Math.max(probes[box].length, arriving[box].length));
  const starts = new Int32Array(places.length + 1);
  lengths.forEach((length, box) => (starts[box + 1] = starts[box] + width * length));
  const rowsOf = (links: readonly Link[] = []): Entry[][] =>
    (['ofValue', 'ofFlux'] as const)
      .slice(0, width)
      .map((weight, part) =>
        links.flatMap((link): Entry[] =>
          link[weight] === 0 ? [] : [[starts[link.box] + width * link.probe + part, link[weight]]],
        ),
      );
  const rows = lengths.flatMap((length, box) =>
    Array.from({ length }, (_, node) => rowsOf(arriving[box].at(node))).flat(),
  );
  return {
    wiring: { ...sparseRows(rows), starts, rankStarts, span: tiling.counts[0] + tiling.counts[1] },
    probes: probes.map((own) => Int32Array.from(own.flatMap(({ node, cells }) => [node, cells]))),
  };
}
