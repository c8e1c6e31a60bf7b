// From the equation as it was given to the form that can be sent to a worker.

import { type Field, type Given, type LiveField, tabulate } from '../../equations/field.js';
import type { Grid, NodeRange } from '../../equations/grid.js';
import { show } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import type { CheckedField } from '../../equations/schema-kit.js';
import { type TimeGrid, timeStep } from '../../equations/time-grid.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { CheckedProfile } from '../problem/data-file.js';
import type { CheckedProblem } from '../problem/schema.js';
import { requireFit, tabulateFile } from './file-table.js';
import { draftInflow } from './inflow.js';
import { withLaser } from './laser.js';
import { planScheme } from './scheme.js';

export function liveField(key: string, field: CheckedField): LiveField {
  if ('expression' in field) return { key, given: field.given, expression: field.expression };
  return { key, given: show(field.given), callback: field.callback };
}

function emptyTable(key: string, given: Given): Field {
  return { key, given, table: [] };
}

/** A field that is needed at t = 0 alone. */
export function staticField(key: string, field: CheckedProfile, grid: Grid): Field {
  if ('expression' in field) return liveField(key, field);
  if ('callback' in field) return emptyTable(key, show(field.given));
  requireFit(key, field, grid);
  return emptyTable(key, field.given);
}

function draftField(key: string, field: CheckedProfile, grid: Grid): Field {
  return 'callback' in field && field.varies
    ? liveField(key, field)
    : staticField(key, field, grid);
}

/** A data file or a function of x alone gets a table, which is left empty until the run is known to fit. */
export function draftEquation(problem: CheckedProblem, grid: Grid, time: TimeGrid): LineEquation {
  const { equation, initial, scheme } = problem;
  const { kinetic, potential, nonlinearity, advection } = equation;
  return {
    grid,
    kinetic,
    ...withLaser(problem, draftField('equation.potential', potential, grid), time),
    advection: advection?.coefficients.length ? advection.coefficients : undefined,
    nonlinearity: nonlinearity && liveField('equation.nonlinearity', nonlinearity),
    initial:
      'kind' in initial
        ? emptyTable('initial', initial.kind)
        : staticField('initial', initial, grid),
    inflow: draftInflow(problem),
    ...planScheme(scheme),
    time,
    timeStep: timeStep(time),
  };
}

/** A table gets the values at these nodes. */
export function* filled(
  field: Field,
  given: CheckedProfile,
  grid: Grid,
  nodes: readonly NodeRange[],
): Sliced<Field> {
  if ('samples' in given) return yield* tabulateFile(field.key, given, grid, nodes);
  if (!('table' in field) || !('callback' in given)) return field;
  return yield* tabulate({ ...field, callback: given.callback }, grid, nodes);
}

/** A start that is a stationary state is left empty. */
export function* fillTables(
  draft: LineEquation,
  problem: CheckedProblem,
  nodes: readonly NodeRange[],
): Sliced<LineEquation> {
  const { initial } = problem;
  return {
    ...draft,
    potential: yield* filled(draft.potential, problem.equation.potential, draft.grid, nodes),
    initial:
      'kind' in initial ? draft.initial : yield* filled(draft.initial, initial, draft.grid, nodes),
  };
}
