import {
  type AnySolverSettings,
  type SolverSettings,
  subdomainCounts,
  subdomainsOf,
} from '../plan/settings.js';
import type { LevelSummary } from '../run/result.js';
import { counted, describeChoice } from './text.js';

function describeLevels(levels: NonNullable<SolverSettings['levels']>): string {
  if (typeof levels === 'number') return counted(levels, 'level');
  const preconditioner = levels.preconditioner === 'coarse' ? ' with a coarse preconditioner' : '';
  return `${counted(levels.count, 'level')}${preconditioner}`;
}

export function describeSolver(
  {
    method,
    subdomains,
    overlap,
    transmission,
    accelerator,
    guess,
    window,
    levels,
    threads,
  }: AnySolverSettings,
  ranks = 1,
): string {
  const counts = subdomainCounts({ subdomains });
  const cut =
    counts.length > 1
      ? `${counts.join(' × ')} subdomains`
      : counted(subdomainsOf({ subdomains }), 'subdomain');
  return [
    describeChoice(method),
    ...(accelerator && accelerator.kind !== 'none' ? [describeChoice(accelerator)] : []),
    ...(method === 'single-domain' ? [] : [cut]),
    ...(overlap
      ? [`overlap of ${overlap < 1 ? `${overlap} of an interval` : counted(overlap, 'cell')}`]
      : []),
    ...(transmission ? [describeChoice(transmission)] : []),
    ...(guess && guess.kind !== 'zero' ? [`a ${guess.kind} guess`] : []),
    ...(window ? [`windows of ${counted(window, 'step')}`] : []),
    ...(levels && levels !== 1 ? [describeLevels(levels)] : []),
    `${ranks > 1 ? `${counted(ranks, 'rank')} of ` : ''}${counted(threads, 'thread')}`,
  ].join(', ');
}

/** Of a run that iterates. With no sweeps it has no interfaces, and what iterates is GMRES. */
export function describeWork({
  iterations,
  sweeps,
  flowSteps,
}: Omit<LevelSummary, 'cells'>): string {
  if (sweeps === 0 && iterations > 0) return `${iterations} of GMRES at most in a step`;
  const flows = flowSteps === undefined ? '' : ` and ${counted(flowSteps, 'flow step')}`;
  return `${iterations} at most in a window, ${counted(sweeps, 'sweep')}${flows} in all`;
}
