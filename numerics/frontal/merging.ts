// The fronts of a sum of dense blocks, as in the element form of the multifrontal method (Duff and
// Reid, ACM TOMS 9, 1983). An unknown is eliminated as soon as all blocks that have it are summed.

import type { Front, FrontTree } from './front.js';

/** A leaf is the index of a block. */
export type MergeTree = number | readonly MergeTree[];

export interface MergedShape {
  readonly size: number;
  readonly isSymmetric: boolean;
  /** For each block, the unknown (0 to size − 1) of each of its rows. One may occur twice in a block, and is then summed. */
  readonly unknowns: readonly Int32Array[];
  readonly tree: MergeTree;
  readonly kept: Int32Array;
}

/** A block, with the front's row for each of its own. */
export interface PlacedBlock {
  readonly block: number;
  readonly places: Int32Array;
}

/** What a node of the tree hands to its parent: a front, or a block with nothing to eliminate. */
interface Part {
  readonly content: Front<PlacedBlock> | number;
  readonly unknowns: Int32Array;
  /** For each of them, how many rows of blocks it sums. */
  readonly counts: Int32Array;
}

function leavesOf(tree: MergeTree): number[] {
  return typeof tree === 'number' ? [tree] : tree.flatMap(leavesOf);
}

function check({ size, unknowns, tree, kept }: MergedShape): void {
  for (const list of [...unknowns, kept]) {
    const stray = list.find((unknown) => unknown < 0 || unknown >= size);
    if (stray === undefined) continue;
    throw new RangeError(`an unknown must be from 0 to ${size - 1}, and one is ${stray}.`);
  }
  if (new Set(kept).size < kept.length) throw new RangeError('an unknown is kept twice.');
  const leaves = leavesOf(tree);
  const present = new Set(leaves.filter((leaf) => leaf in unknowns));
  const isLacking = unknowns.some((list, block) => list.length > 0 && !present.has(block));
  if (isLacking || present.size < leaves.length) {
    throw new RangeError(`the tree must have each of the ${unknowns.length} blocks once.`);
  }
}

class Merger {
  /** For each unknown, the rows that must be summed before it goes. A kept one never has them all. */
  private readonly needed: Int32Array;
  /** Scratch for one front at a time. */
  private readonly summed: Int32Array;
  private readonly rows: Int32Array;

  constructor(private readonly shape: MergedShape) {
    this.needed = new Int32Array(shape.size);
    this.summed = new Int32Array(shape.size);
    this.rows = new Int32Array(shape.size);
    for (const list of [...shape.unknowns, shape.kept]) {
      for (const unknown of list) this.needed[unknown]++;
    }
  }

  /** `kept` is given at the root, where it is all that remains. */
  merge(tree: MergeTree, kept?: Int32Array): Part {
    const parts =
      typeof tree === 'number' ? [this.blockPart(tree)] : tree.map((branch) => this.merge(branch));
    const all = this.sum(parts);
    const pivots = all.filter((unknown) => this.summed[unknown] === this.needed[unknown]);
    const unknowns = kept ?? all.filter((unknown) => this.summed[unknown] < this.needed[unknown]);
    const counts = unknowns.map((unknown) => this.summed[unknown]);
    for (const unknown of all) this.summed[unknown] = 0;
    if (!kept && parts.length === 1 && pivots.length === 0) return parts[0];
    return { content: this.frontOf(parts, pivots, unknowns), unknowns, counts };
  }

  private blockPart(block: number): Part {
    const unknowns = this.shape.unknowns[block];
    return { content: block, unknowns, counts: new Int32Array(unknowns.length).fill(1) };
  }

  /** Fills `summed`, and returns each unknown of the parts once. */
  private sum(parts: readonly Part[]): Int32Array {
    const all: number[] = [];
    for (const { unknowns, counts } of parts) {
      unknowns.forEach((unknown, row) => {
        if (this.summed[unknown] === 0) all.push(unknown);
        this.summed[unknown] += counts[row];
      });
    }
    return Int32Array.from(all);
  }

  private frontOf(
    parts: readonly Part[],
    pivots: Int32Array,
    rest: Int32Array,
  ): Front<PlacedBlock> {
    const order = new Int32Array(pivots.length + rest.length);
    order.set(pivots);
    order.set(rest, pivots.length);
    order.forEach((unknown, row) => (this.rows[unknown] = row));
    const children = [];
    const blocks: PlacedBlock[] = [];
    for (const { content, unknowns } of parts) {
      const places = unknowns.map((unknown) => this.rows[unknown]);
      if (typeof content === 'number') blocks.push({ block: content, places });
      else children.push({ front: content, shift: 0, places: () => places });
    }
    return {
      pivots: pivots.length,
      size: order.length,
      children,
      sourceBytes: blocks.reduce((sum, { places }) => sum + places.byteLength, 0),
      unknowns: () => order,
      sources: () => blocks,
    };
  }
}

export function mergeFronts(shape: MergedShape): FrontTree<PlacedBlock> {
  check(shape);
  const root = new Merger(shape).merge(shape.tree, shape.kept).content as Front<PlacedBlock>;
  return { root, size: shape.size, isSymmetric: shape.isSymmetric };
}
