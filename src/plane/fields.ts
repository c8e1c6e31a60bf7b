// The fields of a problem on a rectangle, in the form that can be sent to a worker.

import type { Field, LiveField } from '../../equations/field.js';
import { substitute } from '../../equations/formula/analyse.js';
import { type Grid, nodeCount, wrapNode } from '../../equations/grid.js';
import { type Pair, pairOf } from '../../equations/plane.js';
import { createPlaneSampler } from '../../equations/plane-sampler.js';
import { addComplex, sharedComplexArray } from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';
import { liveField } from '../plan/equation.js';
import { type PlaneProfile, requireShape } from './node-array.js';

export function allNodesOf(grid: Grid): Int32Array {
  return Int32Array.from({ length: nodeCount(grid) }, (_, node) => node);
}

/** A function of the position alone gets a table, which is left empty until the run is known to fit. */
export function draftField(key: string, given: PlaneProfile, grids: Pair<Grid>): Field {
  if ('values' in given) {
    requireShape(key, given, grids);
    return { key, given: given.given, table: [] };
  }
  const field = liveField(key, given);
  return 'callback' in given && !given.varies ? { key, given: field.given, table: [] } : field;
}

export function* filledField(field: Field, given: PlaneProfile, grids: Pair<Grid>): Sliced<Field> {
  if (!('table' in field)) return field;
  if ('values' in given) return { ...field, table: [{ first: 0, values: given.values }] };
  const rows = allNodesOf(grids[1]);
  const values = sharedComplexArray(nodeCount(grids[0]) * rows.length);
  for (let column = 0; column < nodeCount(grids[0]); column++) {
    const sample = createPlaneSampler(liveField(field.key, given), grids, [
      Int32Array.of(column),
      rows,
    ]);
    sample(values.subarray(2 * column * rows.length, 2 * (column + 1) * rows.length));
    yield;
  }
  return { ...field, table: [{ first: 0, values }] };
}

/** The same field on other grids. A table is interpolated bilinearly. */
export function regridded(field: Field, from: Pair<Grid>, to: Pair<Grid>): Field {
  if (!('table' in field) || field.table.length === 0) return field;
  const [columns, rows] = pairOf((axis) =>
    Array.from(allNodesOf(to[axis]), (node) => {
      const place = (node * from[axis].cells) / to[axis].cells;
      const before = Math.min(Math.floor(place), from[axis].cells - 1);
      return [
        [before, before + 1 - place],
        [wrapNode(from[axis], before + 1), place - before],
      ];
    }),
  );
  const [{ values: given }] = field.table;
  const values = sharedComplexArray(columns.length * rows.length);
  for (let node = 0; node < values.length / 2; node++) {
    for (const [column, inX] of columns[Math.floor(node / rows.length)]) {
      for (const [row, inY] of rows[node % rows.length]) {
        const at = 2 * (column * nodeCount(from[1]) + row);
        addComplex(values, node, inX * inY * given[at], inX * inY * given[at + 1]);
      }
    }
  }
  return { ...field, table: [{ first: 0, values }] };
}

/** As it is at t = 0. A function of t counts as 0, since it could not be told to be steady. */
export function frozen(field: Field): Field {
  if ('table' in field) return field;
  if ('callback' in field) return zeroField(field.key);
  return {
    ...field,
    expression: substitute(field.expression, { t: { kind: 'number', re: 0, im: 0 } }),
  };
}

export function zeroField(key: string): LiveField {
  return { key, given: 0, expression: { kind: 'number', re: 0, im: 0 } };
}
