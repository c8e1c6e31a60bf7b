// Nested dissection of a grid with a nine-point stencil (George, SIAM J. Numer. Anal. 10, 1973). A
// box is cut across its longer side by a line of nodes. Its front is that line, and then the ring of
// nodes around the box. Boxes of one size with the same neighbours share a front.

import type { Child, Front, FrontTree } from './front.js';
import { triangleBytes } from './layout.js';

/** Nodes are numbered ix · ny + iy. There are at least two each way. */
export interface GridShape {
  readonly nx: number;
  readonly ny: number;
  readonly isSymmetric: boolean;
  /** Whether the nodes of the side at ix = 0, ix = nx − 1, iy = 0, iy = ny − 1 are kept. Any or none may be. */
  readonly keptSides: readonly [boolean, boolean, boolean, boolean];
}

/** Pairs of indices of doubles: in the stencil from the front's origin, and in the front. */
export type StencilEntries = Int32Array;

/** The nodes with left ≤ x < right and bottom ≤ y < top. */
interface Box {
  readonly left: number;
  readonly right: number;
  readonly bottom: number;
  readonly top: number;
}

/** A box of at most so many nodes is eliminated whole. Larger leaves would store more zeros. */
const LEAF_NODES = 4;
/** A node's row, and its column but for the diagonal, which is in both triangles. */
const MOST_ENTRIES_OF_NODE = 18;

function areaOf({ left, right, bottom, top }: Box): number {
  return (right - left) * (top - bottom);
}

function holds({ left, right, bottom, top }: Box, x: number, y: number): boolean {
  return x >= left && x < right && y >= bottom && y < top;
}

/** How many nodes of the box have a lower number than this one, which need not be in it. */
function countBefore({ left, right, bottom, top }: Box, x: number, y: number): number {
  if (x < left) return 0;
  if (x >= right) return (right - left) * (top - bottom);
  return (x - left) * (top - bottom) + Math.min(Math.max(y - bottom, 0), top - bottom);
}

type Visit = (x: number, y: number) => void;

function visitBox({ left, right, bottom, top }: Box, visit: Visit): void {
  for (let x = left; x < right; x++) {
    for (let y = bottom; y < top; y++) visit(x, y);
  }
}

/** In rising order. */
function visitRing(inner: Box, outer: Box, visit: Visit): void {
  for (let x = outer.left; x < outer.right; x++) {
    const gap = x >= inner.left && x < inner.right ? inner.top : inner.bottom;
    for (let y = outer.bottom; y < inner.bottom; y++) visit(x, y);
    for (let y = gap; y < outer.top; y++) visit(x, y);
  }
}

/** The line that cuts a box, and what is left on either side. */
function cut(box: Box): { line: Box; halves: Box[] } {
  if (areaOf(box) <= LEAF_NODES) return { line: box, halves: [] };
  if (box.right - box.left >= box.top - box.bottom) {
    const x = (box.left + box.right) >> 1;
    const halves = [
      { ...box, right: x },
      { ...box, left: x + 1 },
    ];
    return { line: { ...box, left: x, right: x + 1 }, halves };
  }
  const y = (box.bottom + box.top) >> 1;
  const halves = [
    { ...box, top: y },
    { ...box, bottom: y + 1 },
  ];
  return { line: { ...box, bottom: y, top: y + 1 }, halves };
}

function moved({ left, right, bottom, top }: Box, x: number, y: number): Box {
  return { left: left + x, right: right + x, bottom: bottom + y, top: top + y };
}

/** The box with its ring, as far as that lies within the bounds. */
function widened(box: Box, bounds: Box): Box {
  return {
    left: Math.max(box.left - 1, bounds.left),
    right: Math.min(box.right + 1, bounds.right),
    bottom: Math.max(box.bottom - 1, bounds.bottom),
    top: Math.min(box.top + 1, bounds.top),
  };
}

/** Its origin is the first node of `outer`, which is the box with its ring. */
class BoxFront implements Front<StencilEntries> {
  readonly pivots: number;
  readonly size: number;
  readonly children: readonly Child<StencilEntries>[];
  readonly sourceBytes: number;
  private readonly line: Box;

  constructor(
    private readonly shape: GridShape,
    private readonly box: Box,
    private readonly outer: Box,
    known: Map<string, BoxFront>,
    private readonly isRoot = false,
  ) {
    const { line, halves } = cut(box);
    this.line = line;
    this.pivots = areaOf(line);
    this.size = this.pivots + areaOf(outer) - areaOf(box);
    this.children = halves.filter(areaOf).map((half) => this.childOf(half, known));
    this.sourceBytes = 8 * MOST_ENTRIES_OF_NODE * (isRoot ? this.size : this.pivots);
  }

  unknowns(): Int32Array {
    const nodes = new Int32Array(this.size);
    let row = 0;
    const append: Visit = (x, y) => (nodes[row++] = x * this.shape.ny + y);
    visitBox(this.line, append);
    visitRing(this.box, this.outer, append);
    return nodes;
  }

  /** An entry belongs to the front that eliminates the first of its nodes, or else to the root. */
  sources(): StencilEntries[] {
    const entries: number[] = [];
    const append: Visit = (x, y) => {
      this.appendEntries(x, y, entries);
    };
    visitBox(this.line, append);
    if (this.isRoot) visitRing(this.box, this.outer, append);
    return [Int32Array.from(entries)];
  }

  private childOf(half: Box, known: Map<string, BoxFront>): Child<StencilEntries> {
    const around = widened(half, this.outer);
    const box = moved(half, -around.left, -around.bottom);
    const outer = moved(around, -around.left, -around.bottom);
    const key = `${box.left} ${box.right} ${box.bottom} ${box.top} ${outer.right} ${outer.top}`;
    const front = known.get(key) ?? new BoxFront(this.shape, box, outer, known);
    known.set(key, front);
    const places = (): Int32Array => {
      const rows = new Int32Array(front.size - front.pivots);
      let at = 0;
      visitRing(half, around, (x, y) => (rows[at++] = this.rowOf(x, y)));
      return rows;
    };
    return { front, shift: around.left * this.shape.ny + around.bottom, places };
  }

  /** −1 for a node that is not in the front. */
  private rowOf(x: number, y: number): number {
    if (holds(this.line, x, y)) return countBefore(this.line, x, y);
    if (holds(this.box, x, y) || !holds(this.outer, x, y)) return -1;
    return this.pivots + countBefore(this.outer, x, y) - countBefore(this.box, x, y);
  }

  /** Those between a node and its neighbours that come no earlier in the front. */
  private appendEntries(x: number, y: number, entries: number[]): void {
    const { ny, isSymmetric } = this.shape;
    const column = this.rowOf(x, y);
    const node = x * ny + y;
    for (let entry = 0; entry < 9; entry++) {
      const dx = Math.floor(entry / 3) - 1;
      const dy = (entry % 3) - 1;
      const row = this.rowOf(x + dx, y + dy);
      if (row < column) continue;
      const own = 2 * (9 * node + entry);
      const place = triangleBytes(row) / 8 + 2 * column;
      if (isSymmetric) {
        entries.push(own, place);
        continue;
      }
      entries.push(own, triangleBytes(this.size) / 8 + place);
      entries.push(2 * (9 * (node + dx * ny + dy) + 8 - entry), place);
    }
  }
}

function boxesOf({ nx, ny, keptSides }: GridShape): { inner: Box; whole: Box } {
  if (!(Number.isInteger(nx) && Number.isInteger(ny) && nx >= 2 && ny >= 2)) {
    throw new RangeError(`a grid must have at least 2 × 2 nodes, and has ${nx} × ${ny}.`);
  }
  const [left, right, bottom, top] = keptSides.map(Number);
  return {
    inner: { left, right: nx - right, bottom, top: ny - top },
    whole: { left: 0, right: nx, bottom: 0, top: ny },
  };
}

/** In rising order. */
export function keptNodes(shape: GridShape): Int32Array {
  const { inner, whole } = boxesOf(shape);
  const nodes: number[] = [];
  visitRing(inner, whole, (x, y) => nodes.push(x * shape.ny + y));
  return Int32Array.from(nodes);
}

export function dissect(shape: GridShape): FrontTree<StencilEntries> {
  const { inner, whole } = boxesOf(shape);
  const root = new BoxFront(shape, inner, whole, new Map(), true);
  return { root, size: areaOf(whole), isSymmetric: shape.isSymmetric };
}
