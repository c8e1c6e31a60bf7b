import { planRun } from './plan/plan.js';
import type { ExtendedProblem, Problem } from './problem/schema.js';
import { loadPlugins } from './research/plugins.js';
import { execute } from './run/execute.js';
import { checkOptions, type SolveOptions, type WithPlugins } from './run/options.js';
import type { Result } from './run/result.js';

/**
 * Solves i u_t = −kinetic · u_xx + potential(x, t) · u + nonlinearity(|u|²) · u, from `initial` up to `time.end`.
 *
 * @throws InputError if the problem or an option cannot be used. Nothing has been written then.
 * @throws SolveError if the run fails or is aborted. It carries the partial result.
 */
export function solve(problem: Problem, options?: SolveOptions): Promise<Result>;
export function solve(
  problem: ExtendedProblem,
  options: WithPlugins<SolveOptions>,
): Promise<Result>;
export async function solve(problem: ExtendedProblem, options: SolveOptions = {}): Promise<Result> {
  checkOptions(options);
  return execute(planRun(problem, await loadPlugins(options.plugins)), options);
}
