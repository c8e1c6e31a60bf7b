// An accelerator finds x = Φ(x) in fewer evaluations of Φ than x ← Φ(x) takes. It works in cycles.
// Before each, its caller measures the residual Φ(x) − x, and it alone decides when to stop.

import type { ComplexArray } from '../complex.js';
import type { Reduction } from '../reduction.js';

export interface FixedPointProblem {
  /** Doubles in a vector. */
  readonly length: number;
  /** If the vectors go on in other processes. */
  readonly across?: Reduction;
  /** Whether Φ(x) = L x + d, with L complex-linear. */
  readonly isAffine: boolean;
  /** result = (I − L) x. */
  apply(x: ComplexArray, result: ComplexArray): Promise<void>;
  /** Takes an estimate of the residual within a cycle, and says whether to go on with it. */
  carryOn(estimate: number): Promise<boolean>;
}

/** Improves x in place, given Φ(x) − x, which it may overwrite. */
export type Cycle = (x: ComplexArray, residual: ComplexArray) => Promise<void> | void;

export interface Accelerator {
  /** A Krylov method needs an affine problem. */
  readonly isKrylov: boolean;
  /** Whether it ends on Φ(x), as the papers do, and not on the x whose residual was measured. */
  readonly endsWithUpdate?: boolean;
  /** The count of earlier directions that it keeps by default, if it keeps any. */
  readonly memory?: number;
  /** The vectors that it holds. */
  vectors(memory: number): number;
  start(problem: FixedPointProblem, memory: number): Cycle;
}
