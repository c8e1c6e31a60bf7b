import type { CompanionProblem } from './companions/problem.js';
import type { ManyBodyProblem } from './many-body/schema.js';
import { plannerFor } from './plan/kinds.js';
import type { PolarProblem } from './plane/polar/schema.js';
import type { PlaneProblem } from './plane/schema.js';
import type { PlaneGroundStateProblem } from './plane/stationary/schema.js';
import type {
  ExtendedGroundStateProblem,
  GroundStateProblem,
} from './problem/ground-state-schema.js';
import type { ExtendedProblem, Problem } from './problem/schema.js';
import { loadPlugins } from './research/plugins.js';
import { execute } from './run/execute.js';
import { checkOptions, type SolveOptions, type WithPlugins } from './run/options.js';
import type {
  CompanionResult,
  GroundStateResult,
  ManyBodyResult,
  PlaneGroundStateResult,
  PlaneResult,
  PolarResult,
  Result,
} from './run/result.js';
import { planResumable } from './run/resume.js';

/**
 * Solves i u_t = −kinetic · u_xx + potential(x, t) · u + nonlinearity(|u|²) · u, from `initial` up to `time.end`.
 * With `groundState` in place of `time`, it finds a stationary state. With `domain.y`, the domain is a rectangle,
 * and with `domain.r` a disc or an annulus.
 * `equation.kind` chooses another equation: many-body, coupled, nonlocal, klein-gordon, dirac or fractional.
 *
 * @throws InputError if the problem or an option cannot be used. Nothing has been written then.
 * @throws SolveError if the run fails or is aborted. It carries the partial result.
 */
export function solve(problem: Problem, options?: SolveOptions): Promise<Result>;
export function solve(
  problem: GroundStateProblem,
  options?: SolveOptions,
): Promise<GroundStateResult>;
export function solve(problem: PlaneProblem, options?: SolveOptions): Promise<PlaneResult>;
export function solve(
  problem: PlaneGroundStateProblem,
  options?: SolveOptions,
): Promise<PlaneGroundStateResult>;
export function solve(problem: PolarProblem, options?: SolveOptions): Promise<PolarResult>;
export function solve(problem: ManyBodyProblem, options?: SolveOptions): Promise<ManyBodyResult>;
export function solve(problem: CompanionProblem, options?: SolveOptions): Promise<CompanionResult>;
export function solve(
  problem: ExtendedGroundStateProblem,
  options: WithPlugins<SolveOptions>,
): Promise<GroundStateResult>;
export function solve(
  problem: ExtendedProblem,
  options: WithPlugins<SolveOptions>,
): Promise<Result>;
export async function solve(
  problem: unknown,
  options: SolveOptions = {},
): Promise<
  | Result
  | GroundStateResult
  | PlaneGroundStateResult
  | PlaneResult
  | PolarResult
  | ManyBodyResult
  | CompanionResult
> {
  checkOptions(options);
  const extensions = await loadPlugins(options.plugins);
  const { plan, checkpoint } = planResumable(
    problem,
    await plannerFor(problem, extensions),
    options,
  );
  return execute(plan, options, { checkpoint });
}
