// The memory that a tree of fronts takes, from its counts alone.

import { COMPLEX_BYTES } from '../complex.js';
import { distinctFronts, type Front, type FrontTree } from './front.js';
import {
  aligned,
  BLOCK,
  columnBytes,
  PAGE_BYTES,
  RESERVED_BYTES,
  triangleBytes,
} from './layout.js';

/** The most that one system may take, own and shared together. A memory holds under 4 GiB. */
export const MOST_SYSTEM_BYTES: number = 4e9;

/** Factors are gathered in the workspace, and go to their store in pieces that fit the cache. */
const STAGE_BYTES = 2 ** 17;
const WORD_BYTES = Int32Array.BYTES_PER_ELEMENT;

/** Of a front with all below it. Bytes are for one triangle. */
interface Subtree {
  readonly steps: number;
  readonly factorBytes: number;
  readonly stackBytes: number;
}

export interface Footprint extends Subtree {
  readonly triangles: number;
  readonly largestFront: number;
  readonly programWords: number;
  readonly placeWords: number;
  readonly stageBytes: number;
  readonly workspaceBytes: number;
  readonly own: number;
  readonly shared: number;
}

function sumOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + measure(item), 0);
}

function mostOf<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

function subtreeOf(front: Front<unknown>, known: Map<Front<unknown>, Subtree>): Subtree {
  const { pivots, size, children } = front;
  const below = children.map((child) => known.get(child.front) ?? subtreeOf(child.front, known));
  const subtree = {
    steps: Math.sign(pivots) + sumOf(below, (child) => child.steps),
    factorBytes: columnBytes(pivots, size) + sumOf(below, (child) => child.factorBytes),
    stackBytes: triangleBytes(size) + mostOf(below, (child) => child.stackBytes),
  };
  known.set(front, subtree);
  return subtree;
}

function placesOf({ children }: Front<unknown>): number {
  return sumOf(children, ({ front }) => front.size - front.pivots);
}

export function footprintOf({ root, size, isSymmetric }: FrontTree<unknown>): Footprint {
  const fronts = distinctFronts(root);
  const subtree = subtreeOf(root, new Map());
  const triangles = isSymmetric ? 1 : 2;
  const largestFront = mostOf(fronts, (front) => front.size);
  const programWords = 2 * subtree.steps + largestFront + sumOf(fronts, (front) => 2 + front.size);
  const placeWords = sumOf(fronts, placesOf);
  const block = mostOf(fronts, (front) => columnBytes(Math.min(front.pivots, BLOCK), front.size));
  const stageBytes = Math.min(subtree.factorBytes, Math.max(block, STAGE_BYTES));
  const dense = triangles * (stageBytes + subtree.stackBytes);
  const workspaceBytes = RESERVED_BYTES + aligned(WORD_BYTES * placeWords) + dense;
  // Every store has its own copy of the program, and a system may be alone in its store.
  const stored = [COMPLEX_BYTES * size, COMPLEX_BYTES * largestFront, WORD_BYTES * programWords];
  const own = triangles * aligned(subtree.factorBytes) + sumOf(stored, aligned);
  const sourceBytes = sumOf(fronts, (front) => front.sourceBytes);
  const symbolic = WORD_BYTES * (programWords + placeWords) + sourceBytes;
  const shared = PAGE_BYTES * Math.ceil(workspaceBytes / PAGE_BYTES) + symbolic;
  return {
    ...subtree,
    triangles,
    largestFront,
    programWords,
    placeWords,
    stageBytes,
    workspaceBytes,
    own,
    shared,
  };
}
