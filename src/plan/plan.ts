// From a problem as given to a run that is known to fit. Nothing large is allocated here.

import { type Field, tabulate } from '../../equations/field.js';
import type { Grid } from '../../equations/grid.js';
import { show } from '../../equations/input-error.js';
import { type LineEquation, massCouplings } from '../../equations/line.js';
import type { CheckedField } from '../../equations/schema-kit.js';
import { type TimeGrid, timeStep } from '../../equations/time-grid.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';
import { resolveOperator } from '../../transmission/registry.js';
import { checkProblem } from '../problem/check.js';
import type { CheckedProblem } from '../problem/schema.js';
import {
  checkNodesDiffer,
  gridError,
  planGrid,
  planOuterEnds,
  planTime,
  type Warn,
} from './axes.js';
import { type Demand, requireMemory } from './memory.js';
import type { Route, RouteContext } from './route.js';
import { schwarzRoute } from './schwarz-route.js';
import type { Settings, SolverSettings } from './settings.js';
import { singleDomainRoute } from './single-domain-route.js';

export interface Plan {
  readonly problem: CheckedProblem;
  readonly grid: Grid;
  readonly time: TimeGrid;
  readonly route: Route;
  readonly settings: Settings;
  readonly warnings: readonly string[];
  readonly memoryBytes: number;
}

/** The observed field, the positions, and the copy that a snapshot callback is given. */
const RESULT_BYTES_PER_NODE = 2 * COMPLEX_BYTES + 8;

/** No method holds less than the state and two factors. */
const LEAST_BYTES_PER_NODE = 3 * COMPLEX_BYTES;

/** The longest typed array of Node 20 holds 2³² doubles. */
const MOST_CELLS = 2e9;

function chooseRoute(context: RouteContext): Route {
  const { kind } = context.problem.solver.method;
  if (kind === 'single-domain') return singleDomainRoute(context);
  return schwarzRoute(kind === 'auto' ? 'direct' : kind, context);
}

function asText({ given }: CheckedField): number | string {
  return typeof given === 'function' ? show(given) : given;
}

function recordSettings(context: RouteContext, solver: SolverSettings): Settings {
  const { problem, grid, time, outerEnds, operatorContext } = context;
  const { kind, kinetic, potential } = problem.equation;
  const [left, right] = outerEnds.map((end) => resolveOperator(end, operatorContext));
  return {
    parameters: problem.parameters,
    equation: { kind, kinetic, potential: asText(potential) },
    domain: {
      x: { from: grid.from, to: grid.to, cells: grid.cells },
      boundary: grid.periodic ? 'periodic' : { left, right },
    },
    initial: asText(problem.initial),
    time: { end: time.end, step: timeStep(time) },
    scheme: { space: problem.scheme.space.kind, time: problem.scheme.time.kind },
    solver,
    output: { every: problem.output.every ?? time.steps },
  };
}

function routeContext(problem: CheckedProblem, warn: Warn): RouteContext {
  const outerEnds = planOuterEnds(problem.domain);
  const grid = planGrid(problem.domain, outerEnds.length === 0, warn);
  const time = planTime(problem.time, warn);
  const operatorContext = { kinetic: problem.equation.kinetic, timeStep: timeStep(time) };
  const forGrid = (bytes: number): Demand => ({
    bytes,
    blame: (reason) => gridError(problem.domain, reason),
  });
  return { problem, grid, time, outerEnds, operatorContext, warn, forGrid };
}

export function planRun(given: unknown): Plan {
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const problem = checkProblem(given, warn);
  const context = routeContext(problem, warn);
  const { grid, time, forGrid } = context;
  const tables = [problem.equation.potential, problem.initial].filter(
    (field) => !('expression' in field),
  );
  const common = forGrid(grid.cells * (RESULT_BYTES_PER_NODE + COMPLEX_BYTES * tables.length));
  // A hopeless grid is turned away before a partition of it is built.
  requireMemory([common, forGrid(grid.cells * LEAST_BYTES_PER_NODE)]);
  if (grid.cells > MOST_CELLS)
    throw gridError(problem.domain, `a grid has at most ${MOST_CELLS} cells.`);
  checkNodesDiffer(problem.domain, grid);
  const route = chooseRoute(context);
  const memoryBytes = requireMemory([common, ...route.demands]);
  return {
    problem,
    grid,
    time,
    route,
    settings: recordSettings(context, route.settings),
    warnings,
    memoryBytes,
  };
}

function* toField(key: string, field: CheckedField, grid: Grid): Sliced<Field> {
  if ('expression' in field) return { key, given: field.given, expression: field.expression };
  return yield* tabulate(key, field.given, grid);
}

/** The equation in the form that can be sent to a worker. */
export function* discretise({ problem, grid, time }: Plan): Sliced<LineEquation> {
  return {
    grid,
    kinetic: problem.equation.kinetic,
    potential: yield* toField('equation.potential', problem.equation.potential, grid),
    initial: yield* toField('initial', problem.initial, grid),
    massCoupling: massCouplings[problem.scheme.space.kind],
    timeStep: timeStep(time),
  };
}
