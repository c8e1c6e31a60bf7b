// A x = b by GMRES from x = 0, for a matrix that is known by its products. With a preconditioner P it
// solves P A x = P b, and the residuals are those of that system.

import { gmres } from './accelerators/gmres.js';
import type { ComplexArray } from './complex.js';
import { addScaled, norm, setScaled } from './vectors.js';

export interface LinearSystem {
  /** b, which is replaced by x. */
  readonly values: ComplexArray;
  /** result = A x. They are two arrays. */
  apply(x: ComplexArray, result: ComplexArray): void;
  /** Replaces v by P v. */
  readonly precondition?: (values: ComplexArray) => void;
}

/** Takes the residual after each product, and the same over ‖b‖, and says whether to go on. */
export type Judge = (residual: number, relativeResidual: number) => Promise<boolean>;

/** Holds its vectors from one system to the next. They all have one length. */
export class KrylovSolver {
  private readonly cycle: ReturnType<typeof gmres.start>;
  private readonly x: ComplexArray;
  private readonly residual: ComplexArray;
  private task?: { readonly system: LinearSystem; readonly judge: Judge; readonly size: number };
  private isOver = false;

  /** It restarts after `memory` products. */
  constructor(length: number, memory: number) {
    this.x = new Float64Array(length);
    this.residual = new Float64Array(length);
    const apply = (x: ComplexArray, result: ComplexArray): Promise<void> =>
      Promise.resolve(this.apply(x, result));
    const carryOn = (estimate: number): Promise<boolean> => this.carriesOn(estimate);
    this.cycle = gmres.start({ length, isAffine: true, apply, carryOn }, memory);
  }

  async solve(system: LinearSystem, judge: Judge): Promise<void> {
    const { x, residual } = this;
    const { values } = system;
    system.precondition?.(values);
    const size = norm(values);
    if (size === 0) return;
    this.task = { system, judge, size };
    this.isOver = false;
    x.fill(0);
    residual.set(values);
    do {
      await this.cycle(x, residual);
    } while (!this.hasEnded() && (await this.carriesOn(norm(this.residualOf(values)))));
    values.set(x);
  }

  private hasEnded(): boolean {
    return this.isOver;
  }

  private residualOf(values: ComplexArray): ComplexArray {
    const { x, residual } = this;
    this.apply(x, residual);
    return addScaled(setScaled(residual, -1, residual), 1, values);
  }

  private apply(x: ComplexArray, result: ComplexArray): void {
    this.task?.system.apply(x, result);
    this.task?.system.precondition?.(result);
  }

  private async carriesOn(residual: number): Promise<boolean> {
    const { task } = this;
    this.isOver = !task || !(await task.judge(residual, residual / task.size));
    return !this.isOver;
  }
}
