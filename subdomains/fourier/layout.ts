// Where the nodes of a Fourier run lie. Layers continue the grid of the domain, whose nodes keep their
// numbers. The ends of that longer line are either joined, or are mirrors that make it a ring.

import { cellWidth, type Grid, type NodeRange } from '../../equations/grid.js';
import type { AbsorbingLayer } from '../../transmission/absorbing-potential.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { OuterEnds } from '../line/decomposition.js';

/** The sign of the image of u in a wall. */
const PARITIES: Readonly<Partial<Record<string, number>>> = { dirichlet: -1, neumann: 1 };

export interface PlacedLayer extends AbsorbingLayer {
  /** −1 on the left, and 1 on the right. */
  readonly normal: number;
  readonly cells: number;
}

export interface Layout {
  readonly grid: Grid;
  /** With the layers, and with both ends even if they are joined. */
  readonly nodes: NodeRange;
  readonly layers: readonly PlacedLayer[];
  /** Left out if the ends are joined. */
  readonly parities?: readonly [left: number, right: number];
}

export function isWall({ kind }: OperatorChoice): boolean {
  return PARITIES[kind] !== undefined;
}

function layerAt(end: OperatorChoice, normal: number, grid: Grid): PlacedLayer[] {
  if (isWall(end)) return [];
  const layer = end as OperatorChoice & AbsorbingLayer;
  const cells = Math.round(layer.width / cellWidth(grid));
  return [{ ...layer, normal, cells }];
}

/** A layer that faces a wall gets the same wall behind it, which keeps the ring short. */
function paritiesOf(ends: OuterEnds): Layout['parities'] {
  const [left, right] = ends.map(({ kind }) => PARITIES[kind]);
  const either = left ?? right;
  return either === undefined ? undefined : [either, right ?? either];
}

export function layoutOf(grid: Grid, ends: OuterEnds): Layout {
  const layers = ends.flatMap((end, side) => layerAt(end, 2 * side - 1, grid));
  const cellsAt = (side: number): number =>
    layers.find(({ normal }) => normal === side)?.cells ?? 0;
  const nodes = { first: 0 - cellsAt(-1), last: grid.cells + cellsAt(1) };
  return { grid, nodes, layers, parities: paritiesOf(ends) };
}

/** The period of u and its images, in cells. */
export function ringLength({ nodes, parities }: Layout): number {
  const cells = nodes.last - nodes.first;
  if (!parities) return cells;
  return (parities[0] === parities[1] ? 2 : 4) * cells;
}
