// The factors of a planned system in their store, and the solves with them: L D U x = b.

import { COMPLEX_BYTES, type ComplexArray } from '../complex.js';
import type { Sliced } from '../sliced.js';
import type { Arena } from './arena.js';
import type { CondensedSystem } from './condensed-system.js';
import { type Assembler, Factorisation } from './factorisation.js';
import type { FrontalKernel } from './kernel.js';
import type { Plan } from './plan.js';

const STEP_BYTES = 8;

export function requireEntries(name: string, values: ComplexArray, entries: number): void {
  if (values.length >= 2 * entries) return;
  throw new RangeError(
    `${name} must have ${entries} complex entries, and has ${values.length / 2}.`,
  );
}

export class FrontalSystem<Source> implements CondensedSystem {
  readonly values: ComplexArray;
  private readonly kernel: FrontalKernel;
  /** L, and then Uᵀ unless it is the same. */
  private readonly factors: readonly Float64Array[];
  private readonly program: number;
  private readonly copy: number;

  protected constructor(
    private readonly plan: Plan<Source>,
    private readonly arena: Arena,
  ) {
    const { own, triangles, factorBytes, largestFront } = plan.footprint;
    const store = arena.storeWithRoom(own);
    const take = (bytes: number): Float64Array =>
      new Float64Array(store.buffer, store.take(bytes), bytes / 8);
    this.kernel = store.kernel;
    this.program = store.share(plan.program);
    this.copy = store.take(COMPLEX_BYTES * largestFront);
    this.values = take(COMPLEX_BYTES * plan.size);
    this.factors = Array.from({ length: triangles }, () => take(factorBytes));
  }

  reduce(): void {
    this.sweep(this.kernel.reduce, this.factors[0].byteOffset);
  }

  substitute(): void {
    const upper = this.factors[this.factors.length - 1];
    this.sweep(this.kernel.substitute, upper.byteOffset + upper.byteLength);
  }

  protected *factorFrom(assembler: Assembler<Source>, schur: ComplexArray): Sliced {
    const { plan, arena, factors } = this;
    requireEntries('the Schur complement', schur, (plan.root.size - plan.root.pivots) ** 2);
    yield* new Factorisation(plan, arena.workspace, assembler, factors).run(schur);
  }

  private sweep(direction: FrontalKernel['reduce'], factors: number): void {
    const { program, values, copy } = this;
    const { steps } = this.plan.footprint;
    this.kernel.guard(values.byteOffset, values.byteLength);
    direction(program, steps, program + STEP_BYTES * steps, factors, values.byteOffset, copy);
  }
}
