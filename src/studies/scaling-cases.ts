// The runs of a scaling study. All are planned before any is started, so that bad input costs no time.

import { InputError } from '../../equations/input-error.js';
import { isMapping } from '../../equations/schema-kit.js';
import { ALONE, type Ranks } from '../../workers/ranks.js';
import { geometryOf } from '../describe/geometries.js';
import { type Planner, plannerFor } from '../plan/kinds.js';
import type { AnyPlan } from '../plan/plan.js';
import { firstAxis, subdomainCounts } from '../plan/settings.js';
import { givenAt } from '../problem/check.js';
import { applyOverride } from '../problem/overrides.js';
import type { Extensions } from '../research/plugins.js';

/** A plan, and the problem from which other ranks can make theirs. */
export type Case = AnyPlan & { readonly given: unknown };

export interface ScalingRequest {
  /** Under MPI: the ranks to run on, in rising counts. */
  readonly groups?: readonly Ranks[];
  readonly threads: readonly number[];
  /** Without these, the problem's own. */
  readonly subdomains?: readonly number[];
  readonly methods?: readonly string[];
  /** If so, the problem as given is the load of one thread. */
  readonly isWeak: boolean;
}

export interface ScalingCases {
  /** Each has one method and one load of subdomains, on rising counts of threads. */
  readonly series: readonly (readonly Case[])[];
  /** For each count of cells, the ways to solve it on one domain, with the likely winner first. */
  readonly baselines: readonly (readonly Case[])[];
  readonly warnings: readonly string[];
}

const SINGLE_DOMAINS = ['{ method: direct, subdomains: 1 }', '{ method: single-domain }'];

function changed(problem: unknown, ...overrides: string[]): unknown {
  return overrides.reduce(applyOverride, problem);
}

/** The problem's own method keeps its options. */
function withMethod(problem: unknown, name: string): unknown {
  const own = isMapping(problem) && isMapping(problem.solver) ? problem.solver.method : undefined;
  return isMapping(own) && own.kind === name ? problem : changed(problem, `solver.method=${name}`);
}

function withSubdomains(problem: unknown, counts: number | readonly number[]): unknown {
  return changed(problem, `solver.subdomains=${JSON.stringify(counts)}`);
}

function withCells(problem: unknown, cells: number): unknown {
  const axis = givenAt(problem, 'domain.r') === undefined ? 'domain.x' : 'domain.r';
  return changed(problem, `${axis}.step=null`, `${axis}.cells=${cells}`);
}

/** A finer grid poses the same problem whatever its formulas are. A longer domain would not. */
function enlarge(problem: unknown, { settings }: AnyPlan, factor: number): unknown {
  const { solver, domain } = settings;
  const { writtenOnly } = geometryOf(settings);
  if (writtenOnly)
    throw new InputError(...writtenOnly, 'it has no grid that weak scaling could refine.');
  if (typeof solver.subdomains !== 'number' && 'cuts' in solver.subdomains) {
    const reason = 'weak scaling multiplies a count of subdomains. Give one with --subdomains.';
    throw new InputError('solver.subdomains', solver.subdomains, reason);
  }
  const larger = withCells(problem, factor * firstAxis(domain).cells);
  if (solver.method === 'single-domain') return larger;
  const [first, ...others] = subdomainCounts(solver);
  return withSubdomains(larger, others.length > 0 ? [factor * first, ...others] : factor * first);
}

function planCase(given: unknown, planner: Planner, ranks = ALONE): Case {
  return { ...planner(given, ranks), given };
}

/** One over the threads or, under MPI, one over the ranks for each count of threads. */
function planSeries(problem: unknown, request: ScalingRequest, planner: Planner): Case[][] {
  const alone = planner(changed(problem, 'solver.threads=1'));
  const isWhole = alone.settings.solver.method === 'single-domain';
  const planOn = (threads: number, ranks = ALONE): Case => {
    const sized = request.isWeak ? enlarge(problem, alone, threads * ranks.count) : problem;
    return planCase(changed(sized, `solver.threads=${isWhole ? 1 : threads}`), planner, ranks);
  };
  const { threads, groups } = request;
  if (!groups || isWhole) return [threads.map((count) => planOn(count))];
  return threads.map((count) => groups.map((ranks) => planOn(count, ranks)));
}

/** A method that cannot take the whole line in one piece is no rival. */
function planBaselines(problem: unknown, planner: Planner): Case[] {
  return SINGLE_DOMAINS.flatMap((solver) => {
    try {
      return [planCase(changed(problem, `solver=${solver}`), planner)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}

/** Requests come to the same run if, say, they ask for more threads than there are subdomains. */
function withoutRepeats(series: readonly (readonly Case[])[]): Case[][] {
  const seen = new Set<string>();
  const isNew = ({ grid, ranks, settings: { solver } }: AnyPlan): boolean => {
    const key = JSON.stringify([grid.cells, ranks.count, solver]);
    if (seen.has(key)) return false;
    seen.add(key);
    return true;
  };
  return series.map((plans) => plans.filter(isNew)).filter((plans) => plans.length > 0);
}

export async function planScaling(
  problem: unknown,
  request: ScalingRequest,
  extensions: Extensions,
): Promise<ScalingCases> {
  const planner = await plannerFor(problem, extensions);
  const { methods, subdomains } = request;
  const series = (methods?.map((name) => withMethod(problem, name)) ?? [problem])
    .flatMap((one) => subdomains?.map((count) => withSubdomains(one, count)) ?? [one])
    .flatMap((one) => planSeries(one, request, planner));
  // These are the cells as a problem gives them, before a finer zone cuts any.
  const sizes = new Set(series.flat().map(({ settings }) => firstAxis(settings.domain).cells));
  return {
    series: withoutRepeats(series),
    baselines: [...sizes].map((cells) => planBaselines(withCells(problem, cells), planner)),
    warnings: series.flat().flatMap(({ warnings }) => warnings),
  };
}
