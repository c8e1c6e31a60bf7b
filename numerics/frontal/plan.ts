// The symbolic work: a tree of fronts as the tables that the kernels read.

import { COMPLEX_BYTES } from '../complex.js';
import { type Footprint, footprintOf, MOST_SYSTEM_BYTES } from './footprint.js';
import { distinctFronts, type Front, type FrontTree } from './front.js';
import { RESERVED_BYTES } from './layout.js';

export interface PlannedFront<Source> {
  readonly pivots: number;
  readonly size: number;
  readonly sources: readonly Source[];
  readonly children: readonly PlannedChild<Source>[];
  /** Roughly, the products for it and all below it. */
  readonly work: number;
  /** Where the program describes it, in bytes. */
  readonly description: number;
}

export interface PlannedChild<Source> {
  readonly front: PlannedFront<Source>;
  readonly shift: number;
  /** The address of its places in the workspace. */
  readonly places: number;
}

export interface Plan<Source> {
  readonly size: number;
  readonly root: PlannedFront<Source>;
  readonly footprint: Footprint;
  /** For the solves: the steps, the rising offsets and the descriptions of `frontal-solve.ts`. */
  readonly program: Int32Array;
  /** For the factorisation, which copies them to the workspace after its reserved start. */
  readonly places: Int32Array;
}

/** What clearing an entry and adding it to the parent costs, in products. */
export const ENTRY_WORK = 8;

class Table {
  readonly words: Int32Array;
  private used = 0;

  constructor(length: number) {
    this.words = new Int32Array(length);
  }

  /** Returns where they start, in bytes. */
  append(words: ArrayLike<number>): number {
    const start = this.used;
    this.words.set(words, start);
    this.used += words.length;
    return Int32Array.BYTES_PER_ELEMENT * start;
  }
}

function planFronts<Source>(
  root: Front<Source>,
  program: Table,
  places: Table,
): PlannedFront<Source> {
  const fronts = distinctFronts(root);
  const indices = new Map(fronts.map((front, index) => [front, index]));
  const planned: PlannedFront<Source>[] = [];
  for (const front of fronts) {
    const { pivots, size } = front;
    const children = front.children.map((child) => ({
      front: planned[indices.get(child.front) as number],
      shift: child.shift,
      places: RESERVED_BYTES + places.append(child.places()),
    }));
    const below = children.reduce((sum, child) => sum + child.front.work, 0);
    const work = below + ((pivots + ENTRY_WORK) * size * size) / 2;
    const description = program.append([pivots, size]);
    program.append(front.unknowns().map((unknown) => COMPLEX_BYTES * unknown));
    planned.push({ pivots, size, sources: front.sources(), children, work, description });
  }
  return planned[planned.length - 1];
}

/** In the order of elimination. Returns the next free word. */
function writeSteps(
  front: PlannedFront<unknown>,
  origin: number,
  words: Int32Array,
  start: number,
): number {
  let at = start;
  for (const child of front.children) at = writeSteps(child.front, origin + child.shift, words, at);
  if (front.pivots === 0) return at;
  words[at] = front.description;
  words[at + 1] = COMPLEX_BYTES * origin;
  return at + 2;
}

export function planOf<Source>(tree: FrontTree<Source>): Plan<Source> {
  const footprint = footprintOf(tree);
  const bytes = footprint.own + footprint.shared;
  if (bytes > MOST_SYSTEM_BYTES) {
    throw new RangeError(
      `a system of ${tree.size} unknowns needs ${bytes} bytes, and one may take ${MOST_SYSTEM_BYTES}.`,
    );
  }
  const program = new Table(footprint.programWords);
  const places = new Table(footprint.placeWords);
  program.append(new Int32Array(2 * footprint.steps));
  program.append(new Int32Array(footprint.largestFront).map((_zero, row) => COMPLEX_BYTES * row));
  const root = planFronts(tree.root, program, places);
  writeSteps(root, 0, program.words, 0);
  return { size: tree.size, root, footprint, program: program.words, places: places.words };
}
