import type { ZodRawShape } from 'zod';
import type { Character } from '../../equations/line.js';
import type { SchemaKit } from '../../equations/schema-kit.js';
import type { StepRange } from '../../equations/time-grid.js';
import type { Accelerator } from '../../numerics/accelerators/accelerator.js';
import type { CausalMatrix } from '../../numerics/causal-matrix.js';
import type { Joint } from '../../subdomains/line/decomposition.js';
import type { PortLayout, Waveforms } from '../../subdomains/ports.js';
import type { Sweeper } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Stop } from '../run/failure.js';
import type { Report, Tolerance } from './residual.js';

export interface IterationSettings {
  readonly accelerator: Accelerator;
  readonly memory: number;
  /** Of a random first guess. Without one the guess is zero. */
  readonly seed?: number;
  /** Whether the guess is rather that of the state at the start of the window, held constant. */
  readonly holdsState?: boolean;
  readonly tolerance: Tolerance;
  readonly maxIterations: number;
  /** What to try if it fails, where the usual advice does not apply. */
  readonly advice?: string;
}

/** A level that only gives a start is solved to this, which is well below its distance from the next. */
export const COARSE_TOLERANCE = 1e-6;

export function coarseIteration(iteration: IterationSettings): IterationSettings {
  const { relative, absolute } = iteration.tolerance;
  return { ...iteration, tolerance: { relative: Math.max(relative, COARSE_TOLERANCE), absolute } };
}

/** What a method is given when the run begins, whatever the subdomains are. */
export interface SweepContext {
  readonly sweeper: Sweeper;
  readonly character: Character;
  /** The most steps in a window. */
  readonly window: number;
  readonly iteration: IterationSettings;
  /** The size that a value of g would have under the wave at the start of the window. */
  readonly scale: number;
  readonly pacer: Pacer;

  /** Fills in a better first g than `solver.guess`, and says whether it had one. */
  readonly guess?: (g: Waveforms, window: StepRange) => Promise<boolean>;
  /** Fills in the g of a state that stays as it is. A flow in imaginary time has its own. */
  hold?(g: Waveforms, window: StepRange): Promise<void>;
  /** L of a coarser level, if it is to precondition every update. */
  readonly coarseMatrix?: () => Promise<CausalMatrix>;
}

/** What it is given on a line. */
export interface MethodContext extends SweepContext {
  /** L₀, the interface matrix of the equation with no potential and no nonlinear term. */
  freeMatrix(): Promise<CausalMatrix>;
  /** The same subdomains joined in another way, with no nonlinear term, for sweeps from rest. */
  companion(joints: readonly Joint[]): Promise<Sweeper>;
}

/** Finds g = R(g) window by window, and sees R only through the sweeper. */
export interface InterfaceMethod {
  /** Sets g, which has the length of the window. Returns why it stopped, unless it converged. */
  solve(g: Waveforms, window: StepRange, report: Report): Promise<Stop | undefined>;
}

/** The problem that a method is asked to serve. */
export interface MethodUse extends Character {
  readonly window: number;
  readonly ports: PortLayout;
}

/** One entry of the registry. */
export interface InterfaceMethodKind<Options extends object = object, Context = MethodContext> {
  /** The options that a problem file may give. */
  options?(kit: SchemaKit): ZodRawShape;
  /**
   * A `direct` method begins each window from d, which the commit before can then prepare. An
   * `accelerated` one takes an accelerator and a guess. A `custom` one is a user's.
   */
  readonly family: 'direct' | 'accelerated' | 'custom';
  /** Whether a direct method begins from `linearise` even if the equation does not vary. */
  readonly linearises?: boolean;
  /** Whether its residuals come from real sweeps. If not, the commit has to confirm its g. */
  readonly measuresResidual: boolean;
  /** For a method that brings conditions of its own, in place of `solver.transmission`. */
  readonly joints?: readonly Joint[];
  /** Whether it builds every subdomain a second time. */
  readonly hasCompanion?: boolean;
  readonly usesFreeMatrix?: boolean;
  /** Why it cannot serve, and what can. */
  objection?(use: MethodUse): string | undefined;
  /** The memory that it will take. */
  bytes(ports: PortLayout, window: number): number;
  create(context: Context, options: Options): Promise<InterfaceMethod>;
}

/** Whether R(g) = L g + d. With relaxation, a nonlinear term is known for one step ahead. */
export function isAffine({ isNonlinear, isImplicit }: Character, window: number): boolean {
  return !isNonlinear || (!isImplicit && window === 1);
}
