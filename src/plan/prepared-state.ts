// A stationary state as the start of a run in real time.

import type { Field, Table } from '../../equations/field.js';
import { finestGrid, finestNode, type Grid, type NodeRange } from '../../equations/grid.js';
import { show } from '../../equations/input-error.js';
import type { CheckedField } from '../../equations/schema-kit.js';
import { sharedComplexArray } from '../../numerics/complex.js';
import { lengthOf } from '../../numerics/portion.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import { traitsOf, type OperatorTable } from '../../transmission/registry.js';
import { collect } from '../../workers/collect.js';
import type { Pacer } from '../../workers/pacer.js';
import type { CheckedGroundState } from '../problem/ground-state-schema.js';
import type { CheckedProblem } from '../problem/schema.js';
import { NO_EXTENSIONS } from '../research/plugins.js';
import type { Sighting } from '../run/evolution.js';
import type { Findings } from '../run/result.js';
import { isFailure, SolveError } from '../run/failure.js';
import { NEWTON_ADVICE } from '../stationary/newton.js';
import type { RouteContext } from './route.js';
import { nearestTridiagonal } from './scheme.js';
import type { PreparedSettings } from './settings.js';
import { OWN_KEYS } from './stationary-equation.js';
import { planStationary, type StationaryPlan } from './stationary-plan.js';

type Wanted = Extract<CheckedProblem['initial'], { kind: 'ground-state' }>;

export interface Preparation {
  /** On the finest cells of the run's own grid. */
  readonly plan: StationaryPlan;
  readonly grid: Grid;
  readonly settings: PreparedSettings;
}

export interface Prepared {
  readonly initial: Field;
  readonly initialState: Findings['initialState'];
  readonly warnings: readonly string[];
}

function spell(field: CheckedField): number | string {
  return 'callback' in field ? show(field.given) : field.given;
}

/** An end that absorbs expects u = 0 at the start, so the state has a wall there. */
function boundaryOf(
  ends: OuterEnds,
  table: OperatorTable,
): CheckedGroundState['domain']['boundary'] {
  if (ends.length === 0) return { kind: 'periodic' };
  const [left, right] = ends.map(
    (end) => ({ kind: traitsOf(end, table).startsLevel ? 'neumann' : 'dirichlet' }) as const,
  );
  return { left, right };
}

/** What is not given for the state is taken from the equation, as its real part at t = 0. */
export function planPreparation(
  problem: CheckedProblem,
  { kind, potential, nonlinearity, ...wanted }: Wanted,
  { grid, outerEnds, operators, ranks, draft, warn }: RouteContext,
): Preparation {
  const { equation, solver } = problem;
  const { from, to, cells } = finestGrid(grid);
  const space = nearestTridiagonal(draft.spaceScheme);
  if (space !== draft.spaceScheme) {
    warn(
      `the initial state is prepared with the scheme.space ${space}, so under ` +
        `${draft.spaceScheme} it is stationary only to second order in the cell.`,
    );
  }
  const stationary: CheckedGroundState = {
    parameters: problem.parameters,
    equation: {
      ...equation,
      potential: potential ?? equation.potential,
      nonlinearity: nonlinearity === 'none' ? undefined : (nonlinearity ?? equation.nonlinearity),
    },
    domain: { x: { from, to, cells }, boundary: boundaryOf(outerEnds, operators.table) },
    groundState: wanted,
    scheme: { space: { kind: space }, time: { kind: 'backward-euler' } },
    solver: {
      method: { kind: 'direct' },
      tolerance: solver.tolerance,
      threads: solver.threads === 1 ? 1 : undefined,
    },
    output: {},
  };
  const keys = {
    potential: potential ? 'initial.potential' : OWN_KEYS.potential,
    nonlinearity: nonlinearity ? 'initial.nonlinearity' : OWN_KEYS.nonlinearity,
    state: 'initial',
  };
  const settings = {
    kind,
    ...(potential
      ? { potential: 'samples' in potential ? potential.given : spell(potential) }
      : {}),
    ...(nonlinearity
      ? { nonlinearity: nonlinearity === 'none' ? nonlinearity : spell(nonlinearity) }
      : {}),
    ...wanted,
  };
  return {
    plan: planStationary(stationary, { extensions: NO_EXTENSIONS, ranks, warnings: [] }, keys),
    grid,
    settings,
  };
}

/** A stationary run's message, with only the keys that `initial` has. */
export function reworded(message: string): string {
  const own = message
    .replace(/groundState\.maxSteps = (\d+)/, '$1 steps')
    .replace(' Raise that limit.', '')
    .replace(NEWTON_ADVICE, 'If V is even, try groundState.symmetry.');
  return `for the initial state, ${own.replaceAll('groundState.', 'initial.')}`;
}

/** The two runs are cut differently, so part of the state may lie on other ranks. */
function tableOf(
  { field, first }: Sighting,
  { plan: { grid, ranks }, grid: own }: Preparation,
  nodes: readonly NodeRange[],
): Table {
  const held = [{ first, values: field }];
  if (grid.periodic && first === 0) held.push({ first: grid.cells, values: field.subarray(0, 2) });
  const wanted = nodes.map(({ first, last }) => ({
    first: finestNode(own, first),
    last: finestNode(own, last),
  }));
  return collect(ranks, held, wanted, 2).map((portion, index) => {
    const { first } = nodes[index];
    const values = sharedComplexArray(lengthOf(nodes[index]));
    for (let at = 0; at < values.length; at++)
      values[at] =
        portion.values[2 * (finestNode(own, first + (at >> 1)) - portion.first) + (at & 1)];
    return { first, values };
  });
}

export async function prepareState(
  preparation: Preparation,
  nodes: readonly NodeRange[],
  pacer: Pacer,
): Promise<Prepared> {
  const { plan } = preparation;
  const { evolution } = await plan.start(pacer);
  try {
    let advance = await evolution.advance(plan.steps, () => Promise.resolve());
    while (!advance.isLast) advance = await evolution.advance(plan.steps, () => Promise.resolve());
    const { stop, warnings = [] } = advance;
    if (isFailure(stop)) throw new SolveError({ ...stop, reason: reworded(stop.reason) });
    const seen = await evolution.observe();
    const { energy, stationary } = seen;
    return {
      initial: { key: 'initial', given: 'ground-state', table: tableOf(seen, preparation, nodes) },
      initialState: stationary && { energy, ...stationary },
      warnings: [...(stop ? [stop.reason] : []), ...warnings].map(reworded),
    };
  } finally {
    await evolution.close();
  }
}
