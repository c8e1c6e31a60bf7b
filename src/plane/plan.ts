// From a problem on a rectangle to a run that is known to fit.

import { massCouplings } from '../../equations/line.js';
import type { PlaneEquation } from '../../equations/plane.js';
import { createPlaneSampler } from '../../equations/plane-sampler.js';
import { nodeCount } from '../../equations/grid.js';
import { densities } from '../../equations/nonlinear-step.js';
import { periodCount, timeStep } from '../../equations/time-grid.js';
import { complexArray } from '../../numerics/complex.js';
import { finish, type Sliced } from '../../numerics/sliced.js';
import type { Ranks } from '../../workers/ranks.js';
import { brief, parameterRows, type Row } from '../describe/text.js';
import { planTime, type Warn } from '../plan/axes.js';
import { liveField } from '../plan/equation.js';
import { type OnPlane, recordOutput, type Settings } from '../plan/settings.js';
import { checkProblem } from '../problem/check.js';
import { dependsOnTime, reading } from '../describe/readings.js';
import type { SelfDescribedPlan } from '../run/plan.js';
import { allNodesOf, draftField, filledField, zeroField } from './fields.js';
import { fingerprintsOf } from '../run/fingerprints.js';
import { inject, inspectLeads, planInflow } from './guide/injection.js';
import { draftInflow, recordInflow } from './guide/request.js';
import { planeLookout } from './lookout.js';
import { planeRoute } from './route.js';
import { type CheckedPlane, planeSchema } from './schema.js';
import { planGrids, planSides, recordDomain } from './space.js';
import { planPreparation } from './stationary/preparation.js';
import {
  componentsOf,
  draftVectorPotential,
  recordVectorPotential,
  sampleEveryEdge,
  vectorPotentialRows,
} from './vector-potential.js';

function draftEquation(problem: CheckedPlane, ranks: Ranks, warn: Warn): PlaneEquation {
  const { equation, domain, initial, scheme, time: given } = problem;
  const grids = planGrids(domain, ranks, warn);
  const time = planTime(given, warn);
  return {
    ...{ grids, time },
    kinetic: equation.kinetic,
    massCoupling: massCouplings[scheme.space.kind],
    potential: draftField('equation.potential', equation.potential, grids),
    nonlinearity:
      equation.nonlinearity && liveField('equation.nonlinearity', equation.nonlinearity),
    vectorPotential: draftVectorPotential(equation.vectorPotential),
    initial:
      'kind' in initial
        ? { ...zeroField('initial'), given: initial.kind }
        : draftField('initial', initial, grids),
    inflow: draftInflow(problem),
    timeScheme: scheme.time.kind,
    timeStep: timeStep(time),
  };
}

function* fillTables(
  draft: PlaneEquation,
  { equation, initial }: CheckedPlane,
): Sliced<PlaneEquation> {
  return {
    ...draft,
    potential: yield* filledField(draft.potential, equation.potential, draft.grids),
    initial:
      'kind' in initial ? draft.initial : yield* filledField(draft.initial, initial, draft.grids),
  };
}

/** Throws if a value at t = 0 is not finite. */
function sampleEveryNode({ grids, potential, initial, nonlinearity }: PlaneEquation): void {
  const rows = allNodesOf(grids[1]);
  const [values, rho] = [complexArray(rows.length), new Float64Array(rows.length)];
  for (let column = 0; column < nodeCount(grids[0]); column++) {
    const nodes = [Int32Array.of(column), rows] as const;
    createPlaneSampler(potential, grids, nodes)(values);
    densities(createPlaneSampler(initial, grids, nodes)(values), rho);
    if (nonlinearity) createPlaneSampler(nonlinearity, grids, nodes)(values, { t: 0, rho });
  }
}

function equationRows(
  {
    equation: { kinetic, potential, nonlinearity, vectorPotential },
    initial,
    parameters,
  }: CheckedPlane,
  start = 'the scattering state of V at t = 0',
): Row[] {
  const name = dependsOnTime(potential) ? 'V(t, x, y)' : 'V(x, y)';
  const motion = vectorPotential
    ? `${brief(kinetic)} (-i grad - A)^2 u`
    : `-${brief(kinetic)} (u_xx + u_yy)`;
  return [
    ['equation', `i u_t = ${motion} + ${name} u${nonlinearity ? ' + f(rho) u,  rho = |u|^2' : ''}`],
    [name, reading(potential)],
    ...vectorPotentialRows(vectorPotential),
    ...(nonlinearity ? [['f(rho)', reading(nonlinearity)] as const] : []),
    ['u(0, x, y)', 'kind' in initial ? start : reading(initial)],
    ...parameterRows(parameters),
  ];
}

export type PlanePlan = Omit<SelfDescribedPlan, 'settings'> & {
  readonly settings: OnPlane<Settings>;
};

/** With `polar`, the problem has r for its x and θ for its y. */
export function planChecked(
  problem: CheckedPlane,
  { ranks, warnings, polar }: { ranks: Ranks; warnings: string[] } & Pick<PlaneEquation, 'polar'>,
): PlanePlan {
  const warn: Warn = (message) => void warnings.push(message);
  const draft = { ...draftEquation(problem, ranks, warn), polar };
  const { grids, time, kinetic, nonlinearity } = draft;
  const sides = planSides(problem.domain, draft);
  const inflowBytes = planInflow(problem, draft, sides, ranks);
  const route = planeRoute({ problem, draft, sides, ranks, warn });
  const preparation = planPreparation(problem, ranks);
  const settings: OnPlane<Settings> = {
    parameters: problem.parameters,
    equation: {
      kind: problem.equation.kind,
      kinetic,
      potential: draft.potential.given,
      ...(nonlinearity && { nonlinearity: nonlinearity.given }),
      ...recordVectorPotential(draft),
    },
    domain: { ...recordDomain(grids, sides), ...recordInflow(draft.inflow) },
    initial: preparation?.settings ?? draft.initial.given,
    time: { end: time.end, step: draft.timeStep },
    scheme: { space: problem.scheme.space.kind, time: draft.timeScheme },
    solver: route.settings,
    output: recordOutput(problem, time.steps),
  };
  const fields = {
    'equation.potential': problem.equation.potential,
    'equation.nonlinearity': problem.equation.nonlinearity,
    ...componentsOf(problem.equation.vectorPotential),
    initial: 'kind' in problem.initial ? undefined : problem.initial,
    ...preparation?.fields,
  };
  return {
    ...{ problem, settings, warnings, ranks },
    grid: grids[0],
    otherAxes: [grids[1]],
    memoryBytes: Math.max(route.memoryBytes, inflowBytes, preparation?.route.memoryBytes ?? 0),
    steps: time.steps,
    snapshots: 1 + periodCount(time, settings.output.every),
    levels: route.levels,
    isStationary: false,
    reportsFlows: false,
    equationRows: equationRows(problem, preparation?.description),
    fingerprints: () => fingerprintsOf(fields, grids, draft.timeStep),
    inspect() {
      preparation?.route.inspect();
      sampleEveryEdge(draft);
      const equation = finish(fillTables(draft, problem));
      sampleEveryNode(equation);
      return finish(inspectLeads(equation, sides));
    },
    async start(pacer) {
      const filled = await pacer.run(fillTables(draft, problem));
      const { equation, ...found } = await pacer.run(inject(filled, sides));
      const { initial = equation.initial, ...prepared } = (await preparation?.prepare(pacer)) ?? {};
      const evolution = await route.start({ ...equation, initial }, pacer);
      const lookout = planeLookout(draft, sides, ranks);
      return { settings, ...found, ...prepared, evolution, lookout };
    },
  };
}

export function planPlane(given: unknown, ranks: Ranks): PlanePlan {
  const warnings: string[] = [];
  const problem = checkProblem(given, planeSchema, (message) => void warnings.push(message));
  return planChecked(problem, { ranks, warnings });
}
