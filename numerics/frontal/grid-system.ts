// A x = b for a nine-point stencil on a rectangle with no wrap-around, condensed onto some of its
// sides by nested dissection. There is no pivoting: A, or its imaginary part, must be definite.

import type { ComplexArray } from '../complex.js';
import type { Sliced } from '../sliced.js';
import type { Arena } from './arena.js';
import { dissect, type GridShape, type StencilEntries } from './dissection.js';
import type { Assembler, FrontTarget } from './factorisation.js';
import { footprintOf } from './footprint.js';
import { FrontalSystem, requireEntries } from './frontal-system.js';
import { planOf } from './plan.js';

export { type GridShape, keptNodes } from './dissection.js';

const STENCIL_ENTRIES = 9;

class StencilAssembler implements Assembler<StencilEntries> {
  constructor(private readonly stencil: ComplexArray) {}

  partsOf(): number {
    return 1;
  }

  add(entries: StencilEntries, origin: number, { doubles, lower }: FrontTarget): void {
    const { stencil } = this;
    const start = 2 * STENCIL_ENTRIES * origin;
    for (let at = 0; at < entries.length; at += 2) {
      const from = start + entries[at];
      const to = lower + entries[at + 1];
      doubles[to] += stencil[from];
      doubles[to + 1] += stencil[from + 1];
    }
  }
}

export class GridSystem extends FrontalSystem<StencilEntries> {
  constructor(shape: GridShape, arena: Arena) {
    const key = ['grid', shape.nx, shape.ny, shape.isSymmetric, ...shape.keptSides].join();
    super(
      arena.cached(key, () => planOf(dissect(shape))),
      arena,
    );
  }

  /**
   * `stencil` has nine entries for each node's row, with its neighbour at 3 (dx + 1) + (dy + 1).
   * `schur` gets the Schur complement on the kept nodes, full and row by row. It may be called again.
   */
  factor(stencil: ComplexArray, schur: ComplexArray): Sliced {
    requireEntries('the stencil', stencil, (STENCIL_ENTRIES * this.values.length) / 2);
    return this.factorFrom(new StencilAssembler(stencil), schur);
  }
}

/** `shared` is the workspace and the symbolic data, which an arena needs once for a shape. */
export function gridSystemBytes(shape: GridShape): { own: number; shared: number } {
  const { own, shared } = footprintOf(dissect(shape));
  return { own, shared };
}
