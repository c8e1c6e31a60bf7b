// A x = b for a sum of dense blocks, A = Σ Pₖᵀ Bₖ Pₖ, merged along a tree and condensed onto the kept
// unknowns. There is no pivoting: A, or its imaginary part, must be definite. An unknown that is in
// no block keeps its value.

import type { ComplexArray } from '../complex.js';
import type { Sliced } from '../sliced.js';
import type { Arena } from './arena.js';
import type { Assembler, FrontTarget } from './factorisation.js';
import { footprintOf } from './footprint.js';
import { FrontalSystem, requireEntries } from './frontal-system.js';
import { triangleBytes } from './layout.js';
import { type MergedShape, mergeFronts, type PlacedBlock } from './merging.js';
import { planOf } from './plan.js';

export { MOST_SYSTEM_BYTES } from './footprint.js';
export type { MergedShape, MergeTree } from './merging.js';

class BlockAssembler implements Assembler<PlacedBlock> {
  constructor(private readonly blocks: readonly ComplexArray[]) {}

  partsOf({ places }: PlacedBlock): number {
    return places.length;
  }

  add(
    { block, places }: PlacedBlock,
    _origin: number,
    target: FrontTarget,
    first: number,
    end: number,
  ): void {
    const { doubles, lower, upper } = target;
    const entries = this.blocks[block];
    let from = 2 * first * places.length;
    for (let row = first; row < end; row++) {
      const place = places[row];
      const along = lower + triangleBytes(place) / 8;
      for (let at = 0; at < places.length; at++, from += 2) {
        const column = places[at];
        if (column <= place) {
          doubles[along + 2 * column] += entries[from];
          doubles[along + 2 * column + 1] += entries[from + 1];
        }
        if (column >= place && upper !== lower) {
          const across = upper + triangleBytes(column) / 8 + 2 * place;
          doubles[across] += entries[from];
          doubles[across + 1] += entries[from + 1];
        }
      }
    }
  }
}

export class MergedSystem extends FrontalSystem<PlacedBlock> {
  private readonly blockSizes: readonly number[];

  constructor(shape: MergedShape, arena: Arena) {
    super(planOf(mergeFronts(shape)), arena);
    this.blockSizes = shape.unknowns.map((list) => list.length);
  }

  /** The blocks, and `schur` in the order of `kept`, are full and row by row. It may be called again. */
  factor(blocks: readonly ComplexArray[], schur: ComplexArray): Sliced {
    if (blocks.length !== this.blockSizes.length) {
      throw new RangeError(`there must be ${this.blockSizes.length} blocks, not ${blocks.length}.`);
    }
    this.blockSizes.forEach((rows, block) => {
      requireEntries(`block ${block}`, blocks[block], rows * rows);
    });
    return this.factorFrom(new BlockAssembler(blocks), schur);
  }
}

/** `shared` is the workspace and the symbolic data. */
export function mergedSystemBytes(shape: MergedShape): { own: number; shared: number } {
  const { own, shared } = footprintOf(mergeFronts(shape));
  return { own, shared };
}
