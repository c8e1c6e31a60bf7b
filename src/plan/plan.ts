// From a problem as given to a run that is known to fit. Nothing large is allocated here.

import { InputError } from '../../equations/input-error.js';
import { characterOf, type LineEquation } from '../../equations/line.js';
import { type Family, familyOf } from '../../equations/schemes.js';
import { periodCount, type TimeGrid } from '../../equations/time-grid.js';
import type { Sliced } from '../../numerics/sliced.js';
import { equationInside } from '../../subdomains/line/condition.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import { absorbingPotential } from '../../transmission/absorbing-potential.js';
import { endOperators, type OperatorChoice, traitsOf, useOf } from '../../transmission/registry.js';
import type { Pacer } from '../../workers/pacer.js';
import { ALONE, type Ranks } from '../../workers/ranks.js';
import { checkProblem, isStationary } from '../problem/check.js';
import { groundStateSchema } from '../problem/ground-state-schema.js';
import { type CheckedProblem, problemSchema } from '../problem/schema.js';
import { type Extensions, NO_EXTENSIONS } from '../research/plugins.js';
import { withLaserRecord } from '../run/laser.js';
import type { Plan, SelfDescribedPlan } from '../run/plan.js';
import { withSolitons } from '../run/solitons.js';

import { type WatchedEnd, watchedEnds } from './assumptions.js';
import { planGrid, planOuterEnds, planTime, type Warn } from './axes.js';
import { draftEquation, fillTables } from './equation.js';
import { fourierFamily } from './fourier-family.js';
import { requireInflowEnds, requireInflowFits } from './inflow.js';
import { inject, type Injected } from './injection.js';
import { laserDemands, recordLaser } from './laser.js';
import { warnOfFastDrive } from './laser-band.js';
import { lineFamily } from './line-family.js';
import { createLookout } from './lookout.js';
import { type Demand, requireMemory } from './memory.js';

import {
  planPreparation,
  type Preparation,
  type Prepared,
  prepareState,
} from './prepared-state.js';
import { refined } from './refinement.js';
import { commonDemand } from './result-demand.js';
import type { EndContext, FamilyPlanner, Route, RouteContext } from './route.js';

import { recordOutput, recordSpace, type Settings, type SolverSettings } from './settings.js';

import { requireTermsFit } from './scheme.js';
import { requireStationary } from './stationary-equation.js';
import { planStationary, type StationaryPlan } from './stationary-plan.js';
import { stencilFamily } from './stencil-family.js';

export interface TimePlan extends Plan, Pick<RouteContext, 'outerEnds' | 'operators'> {
  readonly problem: CheckedProblem;
  readonly time: TimeGrid;
  readonly draft: LineEquation;
  readonly route: Route;
  readonly ends: readonly WatchedEnd[];
  readonly settings: Settings;
  readonly preparation?: Preparation;
}

export type LinePlan = TimePlan | StationaryPlan;

export type AnyPlan = LinePlan | SelfDescribedPlan;

const FAMILIES: Record<Family, FamilyPlanner> = {
  line: lineFamily,
  stencil: stencilFamily,
  fourier: fourierFamily,
};

function plannerOf({ spaceScheme, timeScheme }: LineEquation): FamilyPlanner {
  return FAMILIES[familyOf(spaceScheme, timeScheme) as Family];
}

function planOuterEnd(given: OperatorChoice, context: EndContext): OperatorChoice {
  const { draft, operators, normal, warn } = context;
  const planned = plannerOf(draft).planEnd(given, context);
  const [side, node] = normal > 0 ? (['right', draft.grid.cells] as const) : (['left', 0] as const);
  const use = useOf(equationInside({ equation: draft }, { node, normal }));
  const doubt = traitsOf(planned, operators.table).doubt?.(planned, use, { side, node, given });
  if (doubt) warn(doubt);
  return planned;
}

function recordSettings(
  { problem, time, draft, outerEnds }: RouteContext,
  solver: SolverSettings,
  preparation: Preparation | undefined,
): Settings {
  const space = recordSpace(problem, draft, outerEnds);
  const { carrier } = problem.scheme;
  const { advection, laser } = problem.equation;
  const { inflow } = problem.domain;
  return {
    ...space,
    equation: {
      ...space.equation,
      ...(advection && { advection: advection.given }),
      ...(laser && { laser: recordLaser(laser) }),
    },
    domain: { ...space.domain, ...(inflow && { inflow }) },
    initial: preparation?.settings ?? draft.initial.given,
    time: { end: time.end, step: draft.timeStep },
    scheme: { space: draft.spaceScheme, time: draft.timeScheme, ...(carrier ? { carrier } : {}) },
    solver,
    output: recordOutput(problem, time.steps),
  };
}

function routeContext(
  problem: CheckedProblem,
  extensions: Extensions,
  ranks: Ranks,
  warn: Warn,
): RouteContext & { readonly common: Demand } {
  const givenEnds = planOuterEnds(problem.domain);
  const coarse = planGrid(problem.domain, givenEnds.length === 0, warn);
  const grid = refined(coarse, problem.domain.x.refine, warn);
  const time = planTime(problem.time, warn);
  const draft = draftEquation(problem, grid, time);
  requireInflowFits(problem, draft);
  requireTermsFit(problem, draft);
  warnOfFastDrive(draft, warn);
  const table = { ...endOperators, ...extensions.operators };
  const operators = { table, modules: extensions.modules };
  const planEnd = (end: OperatorChoice, normal: number): OperatorChoice =>
    planOuterEnd(end, { problem, draft, operators, warn, normal });
  const outerEnds: OuterEnds =
    givenEnds.length === 0 ? [] : [planEnd(givenEnds[0], -1), planEnd(givenEnds[1], 1)];
  requireInflowEnds(draft, outerEnds, table);
  const character = characterOf(draft);
  const demands = commonDemand(problem.domain, grid, [draft.potential, draft.initial], ranks);
  return {
    problem,
    grid,
    time,
    draft,
    character,
    outerEnds,
    operators,
    extensions,
    ranks,
    warn,
    ...demands,
  };
}

/** A run in real time. `forAuto` is the method that `auto` is to stand for, if not the fastest. */
export function planRun(
  given: unknown,
  extensions = NO_EXTENSIONS,
  { forAuto, ranks = ALONE }: { readonly forAuto?: string; readonly ranks?: Ranks } = {},
): TimePlan {
  if (isStationary(given)) {
    const reason = 'this works in real time only. Give time and initial in its place.';
    throw new InputError('groundState', (given as Record<string, unknown>).groundState, reason);
  }
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const problem = checkProblem(given, (kit) => problemSchema(kit, extensions), warn);
  const context = routeContext(problem, extensions, ranks, warn);
  const { grid, time, draft, outerEnds, operators, common } = context;
  const { initial } = problem;
  const route = plannerOf(draft).route(context, forAuto);
  const preparation =
    'kind' in initial && initial.kind === 'ground-state'
      ? planPreparation(problem, initial, context)
      : undefined;
  const settings = recordSettings(context, route.settings, preparation);
  const plan: TimePlan = {
    ...{ problem, grid, time, draft, route, settings, warnings, preparation, ranks },
    ...{ outerEnds, operators },
    memoryBytes: requireMemory(
      [common, ...route.demands, ...laserDemands(context), ...(preparation?.plan.demands ?? [])],
      ranks,
    ),
    ends: watchedEnds(
      outerEnds,
      {
        'absorbing-potential': absorbingPotential,
        ...operators.table,
      },
      draft.inflow,
    ),
    steps: time.steps,
    snapshots: 1 + periodCount(time, settings.output.every),
    levels: route.levels ?? 1,
    isStationary: false,
    reportsFlows: false,
    async start(pacer) {
      const { equation, initialState, scattering, warnings } = await completeEquation(plan, pacer);
      const findings = { ...(initialState && { initialState }), ...(scattering && { scattering }) };
      const started = withSolitons(await route.start(equation, pacer), plan);
      const evolution = withLaserRecord(started, plan);
      const lookout = createLookout(equation, plan, evolution);
      return { evolution, settings, findings, warnings, lookout };
    },
  };
  return plan;
}

export function planLine(given: unknown, extensions: Extensions, ranks: Ranks): LinePlan {
  if (!isStationary(given)) return planRun(given, extensions, { ranks });
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const problem = checkProblem(given, (kit) => groundStateSchema(kit, extensions), warn);
  return planStationary(requireStationary(problem), { extensions, ranks, warnings });
}

export function discretise({ draft, problem, route }: TimePlan): Sliced<LineEquation> {
  return fillTables(draft, problem, route.tableNodes);
}

/** Also finds the start, if it is a stationary state. */
export async function completeEquation(
  plan: TimePlan,
  pacer: Pacer,
): Promise<Injected & Partial<Prepared>> {
  const injected = await pacer.run(inject(await pacer.run(discretise(plan)), plan));
  if (!plan.preparation) return injected;
  const prepared = await prepareState(plan.preparation, plan.route.tableNodes, pacer);
  return {
    ...injected,
    ...prepared,
    equation: { ...injected.equation, initial: prepared.initial },
    warnings: [...injected.warnings, ...prepared.warnings],
  };
}
