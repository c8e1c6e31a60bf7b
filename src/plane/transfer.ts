// Interface data from one grid to another with the same boxes: each node of an inner side takes the
// linear interpolant along that side of the other grid's box.

import { keptNodes } from '../../numerics/frontal/grid-system.js';
import { applyRows, type Entry, sparseRows } from '../../numerics/sparse-rows.js';
import { ownedIn } from '../../subdomains/outline.js';
import {
  type BoxPlace,
  type PlaneDecomposition,
  Tiling,
} from '../../subdomains/plane/decomposition.js';
import { portsAtNode } from '../../subdomains/plane/links.js';
import { waveformIndex, type Waveforms } from '../../subdomains/ports.js';
import type { Wiring } from '../../subdomains/wiring.js';

/** For as many steps as `target` has. */
export type Transfer = (source: Waveforms, target: Waveforms) => void;

/** The flux at the end of a side is that of other cells than the rest, so its neighbours do without it. */
function neighboursAlong(place: number, count: number, otherCount: number): Entry[] {
  const other = (place * (otherCount - 1)) / (count - 1);
  const margin = otherCount > 3 && other % 1 > 0 ? 1 : 0;
  const before = Math.min(Math.max(Math.floor(other), margin), otherCount - 1 - 2 * margin);
  return before === other
    ? [[before, 1]]
    : [
        [before, before + 1 - other],
        [before + 1, other - before],
      ];
}

/** For each node of the inner sides of one box, entries on those of the other. */
function interpolation({ shape: from }: BoxPlace, { shape: to }: BoxPlace): Entry[][] {
  const places = new Map(Array.from(keptNodes(from), (node, place) => [node, place]));
  return Array.from(keptNodes(to), (node) =>
    neighboursAlong(Math.floor(node / to.ny), to.nx, from.nx).flatMap(([column, inX]) =>
      neighboursAlong(node % to.ny, to.ny, from.ny).map(([row, inY]): Entry => [
        places.get(column * from.ny + row) as number,
        inX * inY,
      ]),
    ),
  );
}

export function transferBetween(from: PlaneDecomposition, to: PlaneDecomposition): Transfer {
  const [source, target] = [from, to].map((one) => ({
    tiling: new Tiling(one),
    starts: (one.outline.wiring as Wiring).starts,
  }));
  const owned = ownedIn(to.outline);
  const width = portsAtNode(to);
  const rows: Entry[][] = [];
  for (let box = owned.from; box < owned.to; box++) {
    const nodes = interpolation(source.tiling.placeOf(box), target.tiling.placeOf(box));
    const first = source.starts[box] - source.starts[owned.from];
    for (let port = 0; port < target.starts[box + 1] - target.starts[box]; port++) {
      const entries = nodes.at(Math.floor(port / width)) ?? [];
      rows.push(entries.map(([place, weight]) => [first + width * place + (port % width), weight]));
    }
  }
  const matrix = sparseRows(rows);
  const rowOf = (
    { outline: { ports } }: PlaneDecomposition,
    values: Waveforms,
    step: number,
  ): Waveforms => values.subarray(waveformIndex(ports, step, 0), waveformIndex(ports, step + 1, 0));
  return (values, result) => {
    for (let step = 0; waveformIndex(to.outline.ports, step, 0) < result.length; step++)
      applyRows(matrix, rowOf(from, values, step), rowOf(to, result, step));
  };
}
