// The values of a field on a rectangle of nodes.

import { type ComplexArray, interleaved } from '../numerics/complex.js';
import { areAllFinite, compileField, type Field, place } from './field.js';
import type { Instant } from './formula/compile.js';
import { type Grid, nodeCount, nodePosition } from './grid.js';
import { InputError } from './input-error.js';
import { type Pair, pairOf } from './plane.js';

/** Fills the array, with y varying fastest, and returns it. */
export type PlaneSampler = (values: ComplexArray, instant?: Instant) => ComplexArray;

function tableSampler(
  field: Extract<Field, { table: unknown }>,
  grids: Pair<Grid>,
  [columns, rows]: Pair<Int32Array>,
): PlaneSampler {
  const inColumn = nodeCount(grids[1]);
  return (values) => {
    let to = 0;
    for (const column of columns) {
      const start = column * inColumn;
      const portion = field.table.find(
        ({ first, values }) => start >= first && 2 * (start - first) < values.length,
      );
      if (!portion) throw new Error(`column ${column} was asked of a table that does not have it`);
      for (const row of rows) {
        values[to++] = portion.values[2 * (start + row - portion.first)];
        values[to++] = portion.values[2 * (start + row - portion.first) + 1];
      }
    }
    return values;
  };
}

/** It refuses a value that is not finite, unless the fault lies with the density that it was given. */
export function createPlaneSampler(
  field: Field,
  grids: Pair<Grid>,
  nodes: Pair<Int32Array>,
): PlaneSampler {
  if ('table' in field) return tableSampler(field, grids, nodes);
  const formula = compileField(field);
  const [x, y] = pairOf((axis) =>
    Float64Array.from(nodes[axis], (node) => nodePosition(grids[axis], node)),
  );
  const points = new Float64Array(y.length);

  function refuseInfinite(values: ComplexArray, { t, rho }: Instant): void {
    const at = values.findIndex(
      (value, at) => !Number.isFinite(value) && Number.isFinite(rho?.[at >> 1] ?? 0),
    );
    if (at < 0) return;
    const node = at >> 1;
    const where = place(x[Math.floor(node / y.length)], t, rho?.[node], y[node % y.length]);
    throw new InputError(field.key, field.given, `it is not finite at ${where} (${values[at]}).`);
  }

  return (values, instant = { t: 0 }) => {
    values.fill(0);
    for (let column = 0, first = 0; column < x.length; column++, first += y.length) {
      const rho = instant.rho?.subarray(first, first + y.length);
      formula(
        points.fill(x[column]),
        { t: instant.t, rho, y },
        interleaved(values.subarray(2 * first)),
      );
    }
    if (!areAllFinite(values)) refuseInfinite(values, instant);
    return values;
  };
}
