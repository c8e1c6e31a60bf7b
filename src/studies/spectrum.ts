// The eigenvalues of I − L, and of (I − L₀)⁻¹ (I − L), as Xing plots them (arXiv:1603.00168).
//
// Over a window both matrices are block lower triangular in time, so their eigenvalues are those of
// the blocks on the diagonal, one for each step. If the equation does not vary, these are all equal.

import { InputError } from '../../equations/input-error.js';
import {
  type Complex,
  COMPLEX_BYTES,
  complexArray,
  magnitude,
  subtract,
  ONE,
} from '../../numerics/complex.js';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import type { Sliced } from '../../numerics/sliced.js';
import { addScaled } from '../../numerics/vectors.js';
import { hasInterfaces } from '../../subdomains/ports.js';
import { requireMemory } from '../plan/memory.js';
import { requireLine } from '../plan/kinds.js';
import { planRun } from '../plan/plan.js';
import { applyOverride } from '../problem/overrides.js';
import type { ExtendedProblem, Problem } from '../problem/schema.js';
import { WindowProblem } from '../research/interface-problem.js';
import { openWorkshop } from '../research/open.js';
import { type Extensions, loadPlugins } from '../research/plugins.js';
import { isFailure, SolveError } from '../run/failure.js';
import { checkSpectrumOptions, type SpectrumOptions, type WithPlugins } from '../run/options.js';
import { Coordinator } from '../schwarz/coordinator.js';
import { direct } from '../schwarz/direct.js';
import type { LineWorkshop } from '../schwarz/line-workshop.js';

export interface Eigenvalues {
  /** By their real parts. */
  readonly values: readonly Complex[];
  /** The largest |1 − λ|: the factor by which the plain iteration shrinks the error in the long run. */
  readonly contraction: number;
}

export interface Spectrum {
  /** Counted from 1. */
  readonly step: number;
  /** Of I − L. */
  readonly plain: Eigenvalues;
  /** Of (I − L₀)⁻¹ (I − L). */
  readonly preconditioned: Eigenvalues;
  /** Settings that could not be taken to the letter. */
  readonly warnings: readonly string[];
}

/** The matrix is built from its action on each unit vector. That gives its transpose, which will do. */
function* eigenvaluesOf(
  apply: (g: Float64Array) => Float64Array,
  width: number,
): Sliced<Eigenvalues> {
  const entries = complexArray(width * width);
  for (let index = 0; index < width; index++) {
    const unit = complexArray(width);
    unit[2 * index] = 1;
    entries.set(apply(unit), 2 * index * width);
    yield;
  }
  const values = (yield* eigenvalues(entries, width)).sort(
    (one, other) => one.re - other.re || one.im - other.im,
  );
  const distances = values.map((value) => magnitude(subtract(value, ONE)));
  return {
    values,
    contraction: distances.reduce((largest, distance) => Math.max(largest, distance)),
  };
}

/** L depends on the state only if the equation is nonlinear. */
async function runUpTo(workshop: LineWorkshop, level: number): Promise<void> {
  if (!workshop.character.isNonlinear) return;
  const coordinator = new Coordinator<LineWorkshop>(workshop, { kind: direct, options: {} });
  for (let reached = 0; reached < level; reached++) {
    const { stop } = await coordinator.advance(level, () => Promise.resolve());
    if (isFailure(stop)) throw new SolveError(stop);
  }
}

async function spectrumAt(
  workshop: LineWorkshop,
  step: number,
): Promise<Omit<Spectrum, 'warnings'>> {
  await runUpTo(workshop, step - 1);
  const problem = new WindowProblem(workshop, { from: step - 1, to: step });
  const [matrix, free] = [await problem.interfaceMatrix(), await problem.preconditioner()];
  const plain = (g: Float64Array): Float64Array => addScaled(g, -1, matrix.apply(g));
  return {
    step,
    plain: await workshop.pacer.run(eigenvaluesOf(plain, problem.width)),
    preconditioned: await workshop.pacer.run(
      eigenvaluesOf((g) => free.solve(plain(g)), problem.width),
    ),
  };
}

export async function spectrumOf(
  problem: unknown,
  extensions: Extensions,
  { step = 1, signal }: SpectrumOptions,
): Promise<Spectrum> {
  requireLine(problem);
  const plan = planRun(applyOverride(problem, 'solver.window=1'), extensions, {
    forAuto: 'classical',
  });
  const { subdomains } = plan.settings.solver;
  const refuse = (reason: string): InputError =>
    new InputError('solver.subdomains', subdomains, reason);
  if (!Number.isInteger(step) || step < 1 || step > plan.time.steps) {
    throw new InputError('step', step, `must be a whole number from 1 to ${plan.time.steps}.`);
  }
  const workshop = await openWorkshop(plan, signal);
  try {
    const { ports } = workshop.sweeper;
    if (!hasInterfaces(ports)) throw refuse('there is no interface. Use 2 or more.');
    requireMemory([{ bytes: COMPLEX_BYTES * ports.count ** 2, blame: refuse }]);
    return { ...(await spectrumAt(workshop, step)), warnings: plan.warnings };
  } finally {
    await workshop.close();
  }
}

/** The eigenvalues of the interface operator at one step, with and without the preconditioner. */
export function spectrum(problem: Problem, options?: SpectrumOptions): Promise<Spectrum>;
export function spectrum(
  problem: ExtendedProblem,
  options: WithPlugins<SpectrumOptions>,
): Promise<Spectrum>;
export async function spectrum(
  problem: ExtendedProblem,
  options: SpectrumOptions = {},
): Promise<Spectrum> {
  checkSpectrumOptions(options);
  return spectrumOf(problem, await loadPlugins(options.plugins), options);
}
