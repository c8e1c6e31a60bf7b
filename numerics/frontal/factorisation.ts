// A = L D U by the multifrontal method, with no pivoting (Liu, SIAM Review 34, 1992). A front is
// opened before its children, which lie above it on a stack and are added to it as each is finished.
// So no Schur complement is ever moved.

import type { ComplexArray } from '../complex.js';
import type { Sliced } from '../sliced.js';
import type { Workspace } from './arena.js';
import type { FrontalKernel } from './kernel.js';
import { aligned, BLOCK, columnBytes, RESERVED_BYTES, STRIP, triangleBytes } from './layout.js';
import { ENTRY_WORK, type Plan, type PlannedChild, type PlannedFront } from './plan.js';
import { Stage } from './stage.js';

/** The triangles of a front, as indices of doubles. They are the same if it is symmetric. */
export interface FrontTarget {
  readonly doubles: Float64Array;
  readonly lower: number;
  readonly upper: number;
}

/** Adds the entries of A to fronts. A source comes in parts, each at most about a row's work. */
export interface Assembler<Source> {
  partsOf(source: Source): number;
  add(source: Source, origin: number, target: FrontTarget, first: number, end: number): void;
}

/** The products between two pauses: a few milliseconds. */
const SLICE_WORK = 4e6;

export class Factorisation<Source> {
  private readonly kernel: FrontalKernel;
  private readonly doubles: Float64Array;
  private readonly stage: Stage;
  private readonly triangles: number;
  private readonly stack: number;
  private readonly turn: number;
  private workSincePause = 0;

  constructor(
    private readonly plan: Plan<Source>,
    private readonly workspace: Workspace,
    private readonly assembler: Assembler<Source>,
    factors: readonly Float64Array[],
  ) {
    const { workspaceBytes, stageBytes, triangles } = plan.footprint;
    workspace.claim(workspaceBytes);
    const { buffer } = workspace.memory;
    const stageStart = RESERVED_BYTES + aligned(plan.places.byteLength);
    new Int32Array(buffer, RESERVED_BYTES).set(plan.places);
    this.kernel = workspace.kernel;
    this.doubles = new Float64Array(buffer);
    this.stage = new Stage(this.doubles, stageStart, stageBytes, factors);
    this.triangles = triangles;
    this.stack = stageStart + triangles * stageBytes;
    this.turn = workspace.turn;
  }

  *run(schur: ComplexArray): Sliced {
    const { root } = this.plan;
    const kept = root.size - root.pivots;
    yield* this.factorInSlices(root, 0, this.stack);
    this.stage.empty();
    yield* this.inRanges(kept, ENTRY_WORK * kept, (first, end) => {
      copySchur(this.targetOf(root, this.stack), root, schur, first, end);
    });
  }

  private upperOf({ size }: PlannedFront<Source>, lower: number): number {
    return lower + (this.triangles - 1) * triangleBytes(size);
  }

  private endOf({ size }: PlannedFront<Source>, lower: number): number {
    return lower + this.triangles * triangleBytes(size);
  }

  private targetOf(front: PlannedFront<Source>, lower: number): FrontTarget {
    return { doubles: this.doubles, lower: lower / 8, upper: this.upperOf(front, lower) / 8 };
  }

  /** Most fronts are so small that a generator for each would cost more than their arithmetic. */
  private factorAtOnce(front: PlannedFront<Source>, origin: number, lower: number): void {
    const { pivots, size } = front;
    const above = this.endOf(front, lower);
    this.kernel.clear(lower, above - lower);
    for (const source of front.sources) {
      const parts = this.assembler.partsOf(source);
      this.assembler.add(source, origin, this.targetOf(front, lower), 0, parts);
    }
    for (const child of front.children) {
      this.factorAtOnce(child.front, origin + child.shift, above);
      this.addChild(front, lower, child, 0, child.front.size - child.front.pivots);
    }
    for (let first = 0; first < pivots; first += BLOCK) {
      const end = this.factorBlock(front, lower, first);
      this.kernel.update(lower, this.upperOf(front, lower), size, first, end, end, size);
    }
  }

  private *factorInSlices(front: PlannedFront<Source>, origin: number, lower: number): Sliced {
    if (this.triangles * front.work <= SLICE_WORK) {
      yield* this.spend(front.work);
      this.factorAtOnce(front, origin, lower);
      return;
    }
    yield* this.open(front, origin, lower);
    for (const child of front.children) {
      const rows = child.front.size - child.front.pivots;
      yield* this.factorInSlices(child.front, origin + child.shift, this.endOf(front, lower));
      yield* this.inRanges(rows, ENTRY_WORK * rows, (first, end) => {
        this.addChild(front, lower, child, first, end);
      });
    }
    yield* this.eliminate(front, lower);
  }

  private *open(front: PlannedFront<Source>, origin: number, lower: number): Sliced {
    const target = this.targetOf(front, lower);
    yield* this.inRanges(this.endOf(front, lower) - lower, 1, (first, end) => {
      this.kernel.clear(lower + first, end - first);
    });
    for (const source of front.sources) {
      yield* this.inRanges(
        this.assembler.partsOf(source),
        ENTRY_WORK * front.size,
        (first, end) => {
          this.assembler.add(source, origin, target, first, end);
        },
      );
    }
  }

  private *eliminate(front: PlannedFront<Source>, lower: number): Sliced {
    const { pivots, size } = front;
    const upper = this.upperOf(front, lower);
    for (let first = 0; first < pivots; first += BLOCK) {
      yield* this.spend(BLOCK * BLOCK * (size - first));
      const end = this.factorBlock(front, lower, first);
      for (let left = end; left < size; left += STRIP) {
        yield* this.spend((end - first) * STRIP * (size - left));
        this.kernel.update(lower, upper, size, first, end, left, Math.min(left + STRIP, size));
      }
    }
  }

  /** Returns the pivot after the block. */
  private factorBlock(front: PlannedFront<Source>, lower: number, first: number): number {
    const end = Math.min(first + BLOCK, front.pivots);
    const stored = this.stage.take(columnBytes(end - first, front.size - first));
    const storedUpper = stored + this.plan.footprint.stageBytes;
    const upper = this.upperOf(front, lower);
    this.kernel.factorBlock(lower, upper, front.size, first, end, stored, storedUpper);
    return end;
  }

  private addChild(
    parent: PlannedFront<Source>,
    lower: number,
    { front, places }: PlannedChild<Source>,
    first: number,
    end: number,
  ): void {
    const upper = this.upperOf(parent, lower);
    const child = this.endOf(parent, lower);
    this.kernel.extendAdd(child, front.pivots, places, lower, upper, first, end);
    if (this.triangles === 1) return;
    const childUpper = this.upperOf(front, child);
    this.kernel.extendAdd(childUpper, front.pivots, places, upper, lower, first, end);
  }

  private *inRanges(
    count: number,
    workOfEach: number,
    act: (first: number, end: number) => void,
  ): Sliced {
    const stride = Math.ceil(SLICE_WORK / (this.triangles * workOfEach));
    for (let first = 0; first < count; first += stride) {
      const end = Math.min(first + stride, count);
      yield* this.spend((end - first) * workOfEach);
      act(first, end);
    }
  }

  /** Pauses before work that would make the slice too long. */
  private *spend(workOfTriangle: number): Sliced {
    const work = this.triangles * workOfTriangle;
    this.workSincePause += work;
    if (this.workSincePause <= SLICE_WORK) return;
    this.workSincePause = work;
    yield;
    if (this.workspace.turn !== this.turn) {
      throw new Error('a factorisation was resumed after another had begun in the same arena.');
    }
  }
}

/** Rows of the lower triangle after the pivots, and the same columns of the upper one. */
function copySchur(
  { doubles, lower, upper }: FrontTarget,
  { pivots, size }: PlannedFront<unknown>,
  schur: ComplexArray,
  first: number,
  end: number,
): void {
  const kept = size - pivots;
  for (let row = first; row < end; row++) {
    let from = triangleBytes(pivots + row) / 8 + 2 * pivots;
    for (let column = 0; column <= row; column++, from += 2) {
      const across = 2 * (column * kept + row);
      const along = 2 * (row * kept + column);
      schur[across] = doubles[upper + from];
      schur[across + 1] = doubles[upper + from + 1];
      schur[along] = doubles[lower + from];
      schur[along + 1] = doubles[lower + from + 1];
    }
  }
}
