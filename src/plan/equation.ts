// From the equation as it was given to the form that can be sent to a worker.

import { type Field, type LiveField, tabulate } from '../../equations/field.js';
import type { Grid } from '../../equations/grid.js';
import { show } from '../../equations/input-error.js';
import { type LineEquation, massCouplings } from '../../equations/line.js';
import type { CheckedField } from '../../equations/schema-kit.js';
import { type TimeGrid, timeStep } from '../../equations/time-grid.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { CheckedProblem } from '../problem/schema.js';

function liveField(key: string, field: CheckedField): LiveField {
  if ('expression' in field) return { key, given: field.given, expression: field.expression };
  return { key, given: show(field.given), callback: field.callback };
}

function draftField(key: string, field: CheckedField): Field {
  if ('expression' in field || field.varies) return liveField(key, field);
  return { key, given: show(field.given), table: new Float64Array(0) };
}

/** A function of x alone gets a table, which is left empty until the run is known to fit. */
export function draftEquation(
  { equation, initial, scheme }: CheckedProblem,
  grid: Grid,
  time: TimeGrid,
): LineEquation {
  const { kinetic, potential, nonlinearity } = equation;
  return {
    grid,
    kinetic,
    potential: draftField('equation.potential', potential),
    nonlinearity: nonlinearity && liveField('equation.nonlinearity', nonlinearity),
    initial: draftField('initial', initial),
    massCoupling: massCouplings[scheme.space.kind],
    time,
    timeStep: timeStep(time),
    timeScheme: scheme.time.kind,
  };
}

function* filled(field: Field, given: CheckedField, grid: Grid): Sliced<Field> {
  if (!('table' in field) || !('callback' in given)) return field;
  return yield* tabulate({ ...field, callback: given.callback }, grid);
}

export function* fillTables(draft: LineEquation, problem: CheckedProblem): Sliced<LineEquation> {
  return {
    ...draft,
    potential: yield* filled(draft.potential, problem.equation.potential, draft.grid),
    initial: yield* filled(draft.initial, problem.initial, draft.grid),
  };
}
