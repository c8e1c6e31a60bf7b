// The nodes of a domain of one or two axes, with a margin of further cells on every side. The last axis
// varies fastest. A box is a ring if it is for Fourier series, and then omits its last node.

import { type ComplexArray, complexArray, sharedDoubles } from '../numerics/complex.js';
import { cellWidth, type Grid, nodeCount, nodePosition } from './grid.js';
import type { Points } from './points.js';

export interface BoxAxis {
  readonly grid: Grid;
  readonly margin: number;
  readonly isRing: boolean;
  readonly nodes: number;
  readonly cellWidth: number;
}

export type Box = readonly BoxAxis[];

export function boxAxis(grid: Grid, margin: number, isRing: boolean): BoxAxis {
  const nodes = grid.cells + 2 * margin + Number(!isRing);
  return { grid, margin, isRing, nodes, cellWidth: cellWidth(grid) };
}

export function boxShape(box: Box): number[] {
  return box.map(({ nodes }) => nodes);
}

export function boxSize(box: Box): number {
  return box.reduce((size, { nodes }) => size * nodes, 1);
}

/** The distance in the box between two neighbours along an axis. */
export function strideOf(box: Box, axis: number): number {
  return boxSize(box.slice(axis + 1));
}

/** At every node of the box, a function of its number along one axis. */
export function alongAxis(box: Box, axis: number, of: (node: number) => number): Float64Array {
  const values = sharedDoubles(boxSize(box));
  const stride = strideOf(box, axis);
  const { nodes } = box[axis];
  for (let at = 0, node = 0; at < values.length; node = (node + 1) % nodes) {
    const value = of(node);
    for (const end = at + stride; at < end; at++) values[at] = value;
  }
  return values;
}

function positionOf({ grid, margin, cellWidth }: BoxAxis, node: number): number {
  const inside = Math.min(Math.max(node - margin, 0), grid.cells);
  return nodePosition(grid, inside) + (node - margin - inside) * cellWidth;
}

export function boxPoints(box: Box): Points {
  const [x, y] = box.map((one, axis) => alongAxis(box, axis, (node) => positionOf(one, node)));
  return box.length > 1 ? { x, y } : { x };
}

/** Of the trapezoidal rule on the domain, in cells. It is 0 in the margin. */
function shareOfDomain({ grid, margin }: BoxAxis, node: number): number {
  const depth = Math.min(node - margin, margin + grid.cells - node);
  return grid.periodic ? 1 : (Math.sign(depth) + 1) / 2;
}

export function cellVolume(box: Box): number {
  return box.reduce((volume, { cellWidth }) => volume * cellWidth, 1);
}

export function domainWeights(box: Box): Float64Array {
  const weights = new Float64Array(boxSize(box)).fill(cellVolume(box));
  box.forEach((one, axis) => {
    const shares = alongAxis(box, axis, (node) => shareOfDomain(one, node));
    for (let place = 0; place < weights.length; place++) weights[place] *= shares[place];
  });
  return weights;
}

export function isWall(box: Box, place: number): boolean {
  for (let axis = box.length - 1, rest = place; axis >= 0; axis--) {
    const { isRing, nodes } = box[axis];
    const node = rest % nodes;
    if (!isRing && (node === 0 || node === nodes - 1)) return true;
    rest = (rest - node) / nodes;
  }
  return false;
}

export function clearWalls(box: Box, values: ComplexArray): ComplexArray {
  const { nodes: inRow } = box[box.length - 1];
  for (let first = 0; first < values.length / 2; first += inRow) {
    if (isWall(box, first + 1)) values.fill(0, 2 * first, 2 * (first + inRow));
    for (const end of [first, first + inRow - 1])
      if (isWall(box, end)) values.fill(0, 2 * end, 2 * end + 2);
  }
  return values;
}

/** The values at the nodes of the domain. */
export function crop(box: Box, values: ComplexArray): ComplexArray {
  const last = box[box.length - 1];
  const inRow = nodeCount(last.grid);
  const [rows, firstRow] = box.length > 1 ? [nodeCount(box[0].grid), box[0].margin] : [1, 0];
  const cropped = complexArray(rows * inRow);
  for (let row = 0; row < rows; row++) {
    const first = (firstRow + row) * last.nodes + last.margin;
    cropped.set(values.subarray(2 * first, 2 * (first + inRow)), 2 * row * inRow);
  }
  return cropped;
}
