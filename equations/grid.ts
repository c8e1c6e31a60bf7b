import { type NodeRange, wrapIndex } from '../numerics/portion.js';

export type { NodeRange };

/** Nodes between which the cells are `ratio` times narrower than elsewhere. */
export interface FineZone extends NodeRange {
  readonly ratio: number;
}

/** Nodes are numbered 0 to `cells`; on a periodic grid the last is the first. */
export interface Grid {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
  readonly periodic: boolean;
  /** Without one, the grid is uniform. */
  readonly fine?: FineZone;
  /** Of a view from `gridAt`: its cells over those of the fine zone. */
  readonly widening?: number;
}

/** The number that a node has on the uniform grid of the fine zone's cells. */
export function finestNode({ fine }: Grid, node: number): number {
  if (!fine) return node;
  const inside = Math.min(Math.max(node, fine.first), fine.last) - fine.first;
  return inside + fine.ratio * (node - inside);
}

export function finestGrid(grid: Grid): Grid {
  const { from, to, periodic } = grid;
  return grid.fine ? { from, to, periodic, cells: finestNode(grid, grid.cells) } : grid;
}

/** The same grid, with the `cellWidth` of the cell that begins at this node. */
export function gridAt(grid: Grid, node: number): Grid {
  const { fine } = grid;
  const cell = wrapNode(grid, node);
  return fine
    ? { ...grid, widening: cell >= fine.first && cell < fine.last ? 1 : fine.ratio }
    : grid;
}

/** Of the fine zone, unless the grid is a view of another. */
export function cellWidth(grid: Grid): number {
  return ((grid.to - grid.from) / finestNode(grid, grid.cells)) * (grid.widening ?? 1);
}

/** The count of distinct nodes. */
export function nodeCount({ cells, periodic }: Grid): number {
  return periodic ? cells : cells + 1;
}

/** On a periodic grid, node numbers may run past either end. */
export function wrapNode({ cells, periodic }: Grid, node: number): number {
  return periodic ? wrapIndex(node, cells) : node;
}

export function nodePosition(grid: Grid, given: number): number {
  const { from, to, cells } = grid;
  const node = wrapNode(grid, given);
  if (grid.fine) return nodePosition(finestGrid(grid), finestNode(grid, node));
  if (node === 0) return from;
  if (node === cells) return to;
  const left = from * (cells - node);
  const sum = left + to * node;
  // A node that is 0 but for rounding must be 0, or 1/x there would pass as a finite number.
  return Math.abs(sum) < 4 * Number.EPSILON * Math.abs(left) ? 0 : sum / cells;
}

/** Fills the array with the positions of the nodes from `first` on. */
export function nodePositions(grid: Grid, first: number, positions: Float64Array): Float64Array {
  const { from, to, cells } = grid;
  const nearZero = 8 * Number.EPSILON * Math.abs(from) * cells;
  for (let index = 0, node = first; index < positions.length; index++, node++) {
    const sum = from * (cells - node) + to * node;
    const isPlain = !grid.fine && node > 0 && node < cells && Math.abs(sum) > nearZero;
    positions[index] = isPlain ? sum / cells : nodePosition(grid, node);
  }
  return positions;
}

/** The node number, with a fraction, that a position would have. */
export function placeOf(grid: Grid, position: number): number {
  const finest = (position - grid.from) / cellWidth(grid);
  if (!grid.fine) return finest;
  const { first, last, ratio } = grid.fine;
  const inside = Math.min(Math.max(finest - ratio * first, 0), last - first);
  return inside + (finest - inside) / ratio;
}

/** These nodes in runs that have cells of one width. Neighbouring runs share a node. */
export function uniformRuns(grid: Grid, nodes: NodeRange): NodeRange[] {
  const { fine, cells, periodic } = grid;
  if (!fine) return [nodes];
  const edges = (periodic ? [-cells, 0, cells] : [0])
    .flatMap((turn) => [fine.first + turn, fine.last + turn])
    .filter((edge) => edge > nodes.first && edge < nodes.last);
  return [nodes.first, ...edges].map((first, index) => ({
    first,
    last: edges[index] ?? nodes.last,
  }));
}

const CHUNK = 16384;

export function* chunksOf(nodes: NodeRange): Generator<NodeRange> {
  for (let { first } = nodes; first <= nodes.last; first += CHUNK) {
    yield { first, last: Math.min(first + CHUNK - 1, nodes.last) };
  }
}

/** The distinct nodes in pieces, for work on a whole grid that needs little memory. */
export function nodeChunks(grid: Grid): Generator<NodeRange> {
  return chunksOf({ first: 0, last: nodeCount(grid) - 1 });
}

/** With a ring's repeated node. */
export function allNodes({ cells }: Pick<Grid, 'cells'>): NodeRange {
  return { first: 0, last: cells };
}

/** These nodes and a margin, within 0 to `cells`. On a ring the margin goes on at the other end. */
export function nodesAround(grid: Grid, nodes: NodeRange, margin: number): NodeRange[] {
  const { cells, periodic } = grid;
  const first = nodes.first - margin;
  const last = nodes.last + margin;
  const inside = { first: Math.max(first, 0), last: Math.min(last, cells) };
  if (!periodic) return [inside];
  if (last - first >= cells) return [allNodes(grid)];
  if (first <= 0) return [inside, { first: first + cells, last: cells }];
  return last >= cells ? [inside, { first: 0, last: last - cells }] : [inside];
}

/** 0.07/0.01 is 7 to its author, and 7.000000000000001 in floating point. */
const WHOLE_WITHIN = 1e-12;

/** The fewest equal parts of a length that are no longer than `step`, and whether they equal it. */
export function divideEvenly(length: number, step: number): { count: number; exact: boolean } {
  const ratio = length / step;
  const nearest = Math.round(ratio);
  const exact = nearest > 0 && Math.abs(ratio - nearest) <= WHOLE_WITHIN * nearest;
  return { count: exact ? nearest : Math.max(1, Math.ceil(ratio)), exact };
}
