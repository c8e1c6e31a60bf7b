// From a stationary problem to a run that is known to fit.

import { InputError, show } from '../../equations/input-error.js';
import type { StationaryEquation } from '../../equations/stationary.js';
import { CHAIN_BYTES } from '../../numerics/chains.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { finish } from '../../numerics/sliced.js';
import { LANES } from '../../subdomains/line/batches.js';
import { portsOf } from '../../subdomains/line/decomposition.js';
import { subdomainCount } from '../../subdomains/partition.js';
import { levelBytes } from '../../subdomains/stationary/workspace.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Ranks } from '../../workers/ranks.js';
import type { CheckedGroundState } from '../problem/ground-state-schema.js';
import type { Extensions } from '../research/plugins.js';
import type { Plan } from '../run/plan.js';
import { ITERATION_VECTORS } from '../schwarz/iteration.js';
import { StationaryEvolution } from '../stationary/evolution.js';
import { inspect } from '../stationary/preparation.js';
import type { Search } from '../stationary/search.js';
import { automaticStationaryThreads } from './automatic.js';
import { gridError, planGrid, planOuterEnds, type Warn } from './axes.js';
import { forSetting } from './demands.js';
import { type Demand, requireMemory, THREAD_BYTES } from './memory.js';
import { commonDemand } from './result-demand.js';
import { type GroundStateSettings, recordOutput, recordSpace } from './settings.js';
import {
  draftStationary,
  fillStationaryTables,
  type Keys,
  OWN_KEYS,
  planPart,
} from './stationary-equation.js';
import {
  type StationaryContext,
  type StationaryRoute,
  stationaryRoute,
} from './stationary-routes.js';
import { fewestSubdomains } from './geometry.js';
import { planThreads, unsendableField } from './threads.js';

export interface StationaryPlan extends Plan {
  readonly problem: CheckedGroundState;
  readonly draft: StationaryEquation;
  readonly settings: GroundStateSettings;
  readonly demands: readonly Demand[];
  /** Throws what a run would throw about the values at the nodes. */
  inspect(): void;
}

/** On one level. A flow gains about a digit in a fixed time, and Newton's method needs few steps. */
const USUAL_MOST_STEPS = { flow: 100_000, newton: 2000 };

/** The plain arrays in which one subdomain at a time is worked on. */
const SCRATCH_BYTES_PER_NODE = 50;

function checkState(
  { problem, grid, warn }: StationaryContext,
  ends: Search['ends'],
  keys: Keys,
): void {
  const { state, step } = problem.groundState;
  const walls = ends.filter(({ kind }) => kind === 'dirichlet').length;
  const count = grid.cells + (grid.periodic ? 0 : 1 - walls);
  if (count === 0) throw gridError(problem.domain, 'it leaves no node between the walls.');
  const refuse = (reason: string): never => {
    throw new InputError(`${keys.state}.state`, state, reason);
  };
  if (state >= count) refuse(`the grid has ${count} such states, counted from 0.`);
  if (state === 0) return;
  if (problem.equation.nonlinearity) {
    refuse(
      `the states of a nonlinear equation cannot be counted. ${keys.state}.symmetry gives the ` +
        `lowest that is odd or even.`,
    );
  }
  for (const [key, given] of [
    ['initial', problem.initial?.given],
    ['groundState.step', step],
    ['scheme.time', problem.scheme.time.kind === 'midpoint' ? 'midpoint' : undefined],
  ] as const) {
    if (given !== undefined) warn(`${key} = ${show(given)} has no effect on an excited state.`);
  }
}

function demandsOf(context: StationaryContext, route: StationaryRoute, threads: number): Demand[] {
  const [{ geometry }] = route.levels;
  const { partition, overlap } = geometry;
  const longest = partition.reduce(
    (most, node, index) => Math.max(most, node - partition[Math.max(index - 1, 0)]),
    0,
  );
  const lanes = subdomainCount(partition) > 2 * threads ? LANES : 2;
  const tools = (longest + overlap) * (lanes * CHAIN_BYTES + SCRATCH_BYTES_PER_NODE);
  const coupling = route.flow?.coupling;
  const vector = COMPLEX_BYTES * portsOf(geometry).count * (coupling?.window ?? 1);
  const { accelerator, memory = 0 } = coupling?.iteration ?? {};
  return [
    context.forGrid(route.levels.reduce((sum, shape) => sum + levelBytes(shape), threads * tools)),
    forSetting(
      context,
      'window',
      vector * (2 * ITERATION_VECTORS + (accelerator?.vectors(memory) ?? 0)),
    ),
    forSetting(context, 'threads', THREAD_BYTES * threads),
  ];
}

/** What the pilot chose goes on record too. */
function withChoices(
  settings: GroundStateSettings,
  { ladder }: StationaryEvolution,
): GroundStateSettings {
  const { step, coupling } = ladder;
  const transmission = settings.solver.transmission && coupling?.joints[0].own;
  return {
    ...settings,
    groundState: { ...settings.groundState, ...(step === undefined ? {} : { step }) },
    solver: { ...settings.solver, ...(transmission ? { transmission } : {}) },
  };
}

function recordSettings(
  problem: CheckedGroundState,
  draft: StationaryEquation,
  solver: GroundStateSettings['solver'],
  maxSteps: number,
): GroundStateSettings {
  const { step, tolerance, ...wanted } = problem.groundState;
  const ends = planOuterEnds(problem.domain) as readonly OperatorChoice[];
  return {
    ...recordSpace(problem, { ...draft, grid: draft.domain }, ends),
    ...(draft.start ? { initial: draft.start.given } : {}),
    groundState: {
      ...wanted,
      ...(step === undefined ? {} : { step }),
      ...(tolerance === undefined ? {} : { tolerance }),
      maxSteps,
    },
    scheme: { space: problem.scheme.space.kind, time: problem.scheme.time.kind },
    solver,
    output: recordOutput(problem, maxSteps),
  };
}

export function planStationary(
  problem: CheckedGroundState,
  { extensions, ranks, warnings }: { extensions: Extensions; ranks: Ranks; warnings: string[] },
  keys = OWN_KEYS,
): StationaryPlan {
  const warn: Warn = (message) => void warnings.push(message);
  const domain = planGrid(problem.domain, planOuterEnds(problem.domain).length === 0, warn);
  const draft = draftStationary(problem, domain, keys);
  const { forGrid, common } = commonDemand(
    problem.domain,
    domain,
    [draft.potential, draft.start],
    ranks,
  );
  const { grid, ends, parity } = planPart(problem, domain, keys);
  const context = { problem, grid, extensions, ranks, warn, forGrid };
  checkState(context, ends, keys);
  const route = stationaryRoute(context);
  const [{ geometry }] = route.levels;
  const threads =
    route.settings.method === 'single-domain'
      ? 1
      : planThreads(
          context,
          fewestSubdomains(context.ranks, geometry),
          automaticStationaryThreads(grid, route.flow !== undefined),
          unsendableField([draft.nonlinearity]),
        );
  const { state, step, tolerance } = problem.groundState;
  const { maxSteps = USUAL_MOST_STEPS[route.flow ? 'flow' : 'newton'] } = problem.groundState;
  const settings = recordSettings(problem, draft, { ...route.settings, threads }, maxSteps);
  const demands = demandsOf(context, route, threads);
  const { levels, pilot, flow } = route;
  const search = { ends, parity, state, step, tolerance, maxSteps, levels, pilot, flow, threads };
  return {
    ...{ problem, draft, settings, warnings, demands, ranks },
    grid: domain,
    memoryBytes: requireMemory([common, ...demands], ranks),
    steps: maxSteps,
    snapshots: 2,
    levels: levels.length,
    isStationary: true,
    reportsFlows: flow?.coupling !== undefined && flow.coupling.method.kind.family !== 'direct',
    inspect: () =>
      inspect({ ...search, equation: finish(fillStationaryTables(draft, problem, geometry)) }),
    async start(pacer: Pacer) {
      const equation = await pacer.run(fillStationaryTables(draft, problem, geometry));
      const evolution = await StationaryEvolution.start({ ...search, equation }, pacer);
      return { evolution, settings: withChoices(settings, evolution) };
    },
  };
}
