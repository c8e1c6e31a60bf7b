// From a problem as given to a run that is known to fit. Nothing large is allocated here.

import type { Grid } from '../../equations/grid.js';
import { characterOf, type LineEquation } from '../../equations/line.js';
import type { TimeGrid } from '../../equations/time-grid.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import { endOperators, type OperatorChoice } from '../../transmission/registry.js';
import { checkProblem } from '../problem/check.js';
import type { CheckedProblem } from '../problem/schema.js';
import { type Extensions, NO_EXTENSIONS } from '../research/plugins.js';
import { automaticMethod } from './automatic.js';
import {
  checkNodesDiffer,
  gridError,
  planGrid,
  planOuterEnds,
  planTime,
  type Warn,
} from './axes.js';
import { draftEquation, fillTables } from './equation.js';
import { type Demand, requireMemory } from './memory.js';
import { planOperator } from './operators.js';
import type { Route, RouteContext } from './route.js';
import { schwarzRoute } from './schwarz-route.js';
import type { Settings, SolverSettings } from './settings.js';
import { singleDomainRoute } from './single-domain-route.js';

export interface Plan {
  readonly problem: CheckedProblem;
  readonly grid: Grid;
  readonly time: TimeGrid;
  readonly draft: LineEquation;
  readonly route: Route;
  readonly settings: Settings;
  readonly warnings: readonly string[];
  readonly memoryBytes: number;
}

/** The observed field, the positions, and the copy that a snapshot callback is given. */
const RESULT_BYTES_PER_NODE = 2 * COMPLEX_BYTES + 8;

/** No method holds less than the state, and two factors or the potential and the positions. */
const LEAST_BYTES_PER_NODE = 2 * COMPLEX_BYTES;

/** The longest typed array of Node 20 holds 2³² doubles. */
const MOST_CELLS = 2e9;

function chooseRoute(context: RouteContext, forAuto: string | undefined): Route {
  const { solver } = context.problem;
  if (solver.method.kind === 'single-domain') return singleDomainRoute(context);
  if (solver.method.kind !== 'auto') return schwarzRoute(solver.method, context);
  return schwarzRoute({ kind: forAuto ?? automaticMethod(solver, context.character) }, context);
}

function recordSettings(
  { problem, grid, time, draft, outerEnds }: RouteContext,
  solver: SolverSettings,
): Settings {
  const { kind, kinetic } = problem.equation;
  const nonlinearity = draft.nonlinearity && { nonlinearity: draft.nonlinearity.given };
  return {
    parameters: problem.parameters,
    equation: { kind, kinetic, potential: draft.potential.given, ...nonlinearity },
    domain: {
      x: { from: grid.from, to: grid.to, cells: grid.cells },
      boundary: outerEnds.length === 0 ? 'periodic' : { left: outerEnds[0], right: outerEnds[1] },
    },
    initial: draft.initial.given,
    time: { end: time.end, step: draft.timeStep },
    scheme: { space: problem.scheme.space.kind, time: draft.timeScheme },
    solver,
    output: { every: problem.output.every ?? time.steps },
  };
}

function routeContext(problem: CheckedProblem, extensions: Extensions, warn: Warn): RouteContext {
  const givenEnds = planOuterEnds(problem.domain);
  const grid = planGrid(problem.domain, givenEnds.length === 0, warn);
  const time = planTime(problem.time, warn);
  const draft = draftEquation(problem, grid, time);
  const table = { ...endOperators, ...extensions.operators };
  const planEnd = (end: OperatorChoice): OperatorChoice =>
    planOperator(end, { key: 'domain.boundary' }, draft, table);
  const outerEnds: OuterEnds =
    givenEnds.length === 0 ? [] : [planEnd(givenEnds[0]), planEnd(givenEnds[1])];
  const forGrid = (bytes: number): Demand => ({
    bytes,
    blame: (reason) => gridError(problem.domain, reason),
  });
  const operators = { table, modules: extensions.modules };
  const character = characterOf(draft);
  return { problem, grid, time, draft, character, outerEnds, operators, extensions, warn, forGrid };
}

/** `forAuto` is the method that `auto` is to stand for, if not the fastest. */
export function planRun(given: unknown, extensions = NO_EXTENSIONS, forAuto?: string): Plan {
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const problem = checkProblem(given, extensions, warn);
  const context = routeContext(problem, extensions, warn);
  const { grid, time, draft, forGrid } = context;
  const tables = [draft.potential, draft.initial].filter((field) => 'table' in field);
  const common = forGrid(grid.cells * (RESULT_BYTES_PER_NODE + COMPLEX_BYTES * tables.length));
  // A hopeless grid is turned away before a partition of it is built.
  requireMemory([common, forGrid(grid.cells * LEAST_BYTES_PER_NODE)]);
  if (grid.cells > MOST_CELLS)
    throw gridError(problem.domain, `a grid has at most ${MOST_CELLS} cells.`);
  checkNodesDiffer(problem.domain, grid);
  const route = chooseRoute(context, forAuto);
  const memoryBytes = requireMemory([common, ...route.demands]);
  const settings = recordSettings(context, route.settings);
  return { problem, grid, time, draft, route, settings, warnings, memoryBytes };
}

export function discretise({ draft, problem }: Plan): Sliced<LineEquation> {
  return fillTables(draft, problem);
}
