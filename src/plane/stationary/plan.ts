// From a stationary problem on a rectangle to a run that is known to fit.

import { isMapping } from '../../../equations/schema-kit.js';
import type { Ranks } from '../../../workers/ranks.js';
import { brief, parameterRows, type Row } from '../../describe/text.js';
import type { Warn } from '../../plan/axes.js';
import { liveField } from '../../plan/equation.js';
import { type GroundStateSettings, type OnPlane, recordOutput } from '../../plan/settings.js';
import { OWN_KEYS, realOnly } from '../../plan/stationary-equation.js';
import { checkProblem } from '../../problem/check.js';
import { reading } from '../../describe/readings.js';
import type { SelfDescribedPlan } from '../../run/plan.js';
import { fingerprintsOf } from '../../run/fingerprints.js';
import { requireReal } from '../node-array.js';
import { methodName } from '../route.js';
import { recordDomain } from '../space.js';
import { StationaryPlaneRoute } from './route.js';
import { type CheckedPlaneGroundState, planeGroundStateSchema } from './schema.js';

type Settings = OnPlane<GroundStateSettings>;

/** An iteration only finds a step's correction, whose errors the next step corrects in turn. */
const USUAL_INTERFACE_TOLERANCE = 1e-4;

function requireStationary(problem: CheckedPlaneGroundState): CheckedPlaneGroundState {
  const { potential, nonlinearity } = problem.equation;
  const equation = {
    ...problem.equation,
    potential:
      'values' in potential
        ? requireReal(OWN_KEYS.potential, potential)
        : realOnly(OWN_KEYS.potential, potential, 2),
    nonlinearity: nonlinearity && realOnly(OWN_KEYS.nonlinearity, nonlinearity, 3),
  };
  return { ...problem, equation };
}

function withTolerance(problem: CheckedPlaneGroundState, given: unknown): CheckedPlaneGroundState {
  const { solver } = problem;
  const isGiven = isMapping(given) && isMapping(given.solver) && Boolean(given.solver.tolerance);
  if (isGiven || ['direct', 'single-domain'].includes(methodName(solver))) return problem;
  const tolerance = { relative: USUAL_INTERFACE_TOLERANCE, absolute: 0 };
  return { ...problem, solver: { ...solver, tolerance } };
}

function equationRows({ equation, initial, parameters }: CheckedPlaneGroundState): Row[] {
  const { kinetic, potential, nonlinearity } = equation;
  const term = nonlinearity ? ' + f(rho) u,  rho = u^2' : '';
  return [
    ['equation', `mu u = -${brief(kinetic)} (u_xx + u_yy) + V(x, y) u${term}`],
    ['V(x, y)', reading(potential)],
    ...(nonlinearity ? [['f(rho)', reading(nonlinearity)] as const] : []),
    ...(initial ? [['start', reading(initial)] as const] : []),
    ...parameterRows(parameters),
  ];
}

function recordSettings(problem: CheckedPlaneGroundState, route: StationaryPlaneRoute): Settings {
  const { kind, kinetic, nonlinearity } = problem.equation;
  const { step, tolerance, ...wanted } = problem.groundState;
  const { maxSteps, boxes } = route;
  // An automatic p is not known before the step is.
  const transmission =
    boxes.settings.transmission && (problem.solver.transmission ?? { kind: 'robin' });
  return {
    parameters: problem.parameters,
    equation: {
      ...{ kind, kinetic, potential: route.potential.given },
      ...(nonlinearity && { nonlinearity: liveField(OWN_KEYS.nonlinearity, nonlinearity).given }),
    },
    domain: recordDomain(boxes.layout.equation.grids, boxes.layout.sides),
    ...(route.start && { initial: route.start.given }),
    groundState: {
      ...wanted,
      ...(step === undefined ? {} : { step }),
      ...(tolerance === undefined ? {} : { tolerance }),
      maxSteps,
    },
    scheme: { space: problem.scheme.space.kind, time: problem.scheme.time.kind },
    solver: { ...boxes.settings, ...(transmission && { transmission }) },
    output: recordOutput(problem, maxSteps),
  };
}

export function planStationaryPlane(given: unknown, ranks: Ranks): SelfDescribedPlan {
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const checked = checkProblem(given, planeGroundStateSchema, warn);
  const problem = withTolerance(requireStationary(checked), given);
  const route = new StationaryPlaneRoute(problem, ranks, warn);
  const settings = recordSettings(problem, route);
  const { grids } = route.boxes.layout.equation;
  const fields = {
    [OWN_KEYS.potential]: problem.equation.potential,
    [OWN_KEYS.nonlinearity]: problem.equation.nonlinearity,
    initial: problem.initial,
  };
  return {
    ...{ problem, settings, warnings, ranks },
    grid: grids[0],
    otherAxes: [grids[1]],
    memoryBytes: route.memoryBytes,
    steps: route.maxSteps,
    snapshots: 2,
    levels: route.boxes.levels,
    isStationary: true,
    reportsFlows: false,
    equationRows: equationRows(problem),
    fingerprints: () => fingerprintsOf(fields, grids, 0),
    inspect() {
      route.inspect();
      return [];
    },
    async start(pacer) {
      const { evolution, step, transmission } = await route.begin(pacer);
      const { groundState, solver } = settings;
      return {
        evolution,
        settings: {
          ...settings,
          groundState: { ...groundState, step },
          solver: { ...solver, ...(solver.transmission && { transmission }) },
        },
      };
    },
  };
}
