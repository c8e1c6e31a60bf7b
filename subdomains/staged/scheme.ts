// What an equation gives for its steps to run on subdomains, and how the stages of a step are counted.

import { MOST_CORRECTIONS, willSettleNext } from '../../equations/nonlinear-step.js';
import type { ComplexArray } from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Origin } from '../local-solver.js';
import type { Staging } from './layout.js';
import type { LocalSystem } from './port-system.js';

/**
 * It yields with the right sides of a stage in the columns, and goes on with the solutions there. It is
 * then told whether that stage was the last, and may change the state only after the last. An implicit
 * step yields the largest change of its iterate, and any other 0.
 */
export type StagedStep = Generator<number, void, boolean>;

/** What the steps need of the past beside the state. */
export interface Memory {
  /** Begins steps that will be dropped. Returns what drops them. */
  branch(origin: Origin): () => void;
  save(): readonly (readonly unknown[])[];
  restore(saved: readonly (readonly unknown[])[]): void;
}

/** A scheme on one subdomain. */
export interface StagedScheme {
  system(matrix: number): Sliced<LocalSystem>;
  step(state: readonly ComplexArray[], step: number, columns: readonly ComplexArray[]): StagedStep;
  readonly memory?: Memory;
}

export class StageCounter {
  private count = 0;
  private isSettled: boolean;
  private change = Infinity;

  constructor(private readonly staging: Staging) {
    this.isSettled = !staging.isImplicit;
  }

  get stage(): number {
    return this.count % this.staging.stages.length;
  }

  get isLast(): boolean {
    return this.hasFailed || (this.isSettled && this.stage === this.staging.stages.length - 1);
  }

  get hasFailed(): boolean {
    return this.count > MOST_CORRECTIONS || (this.count > 0 && !Number.isFinite(this.change));
  }

  /** A stage is over. `change` is relative to the amplitude. */
  advance(change: number): void {
    this.isSettled ||= willSettleNext(change, this.change);
    this.change = change;
    this.count++;
  }
}
