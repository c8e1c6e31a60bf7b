// A function of x that the user gave, and its values at the nodes.

import {
  type Complex,
  type ComplexArray,
  setComplex,
  sharedComplexArray,
} from '../numerics/complex.js';
import { Scratch } from '../numerics/scratch.js';
import type { Sliced } from '../numerics/sliced.js';
import { compileFormula } from './formula/compile.js';
import type { Expression } from './formula/expression.js';
import { type Grid, nodeChunks, nodePosition, nodePositions, type NodeRange } from './grid.js';
import { InputError, show } from './input-error.js';

/** A formula as a function, in the API. */
export type FieldFunction = (x: number) => number | Complex;

/** Can be sent to a worker. `key` and `given` say where it came from, for messages. */
export type Field = { readonly key: string; readonly given: number | string } & (
  { readonly expression: Expression } | { readonly table: ComplexArray }
);

/** The values on a range of nodes, all finite. The caller has the array until its next call. */
export type Sampler = (range: NodeRange) => ComplexArray;

function callAt(key: string, given: FieldFunction, x: number): Complex {
  let value: unknown;
  try {
    value = given(x);
  } catch (error) {
    throw new InputError(key, given, `it threw at x = ${x}: ${String(error)}`);
  }
  if (typeof value === 'number') return { re: value, im: 0 };
  const { re, im } = (value ?? {}) as Partial<Complex>;
  if (typeof re === 'number' && typeof im === 'number') return { re, im };
  throw new InputError(
    key,
    given,
    `it returned ${show(value)} at x = ${x}, not a number or { re, im }.`,
  );
}

/** A function cannot cross to another thread, so its values do. */
export function* tabulate(key: string, given: FieldFunction, grid: Grid): Sliced<Field> {
  const table = sharedComplexArray(grid.cells + 1);
  for (const { first, last } of nodeChunks(grid)) {
    for (let node = first; node <= last; node++) {
      const { re, im } = callAt(key, given, nodePosition(grid, node));
      setComplex(table, node, re, im);
    }
    yield;
  }
  if (grid.periodic) setComplex(table, grid.cells, table[0], table[1]);
  return { key, given: show(given), table };
}

function filler(field: Field, grid: Grid): (first: number, values: ComplexArray) => void {
  if ('table' in field) {
    return (first, values) =>
      values.set(field.table.subarray(2 * first, 2 * first + values.length));
  }
  const formula = compileFormula(field.expression);
  const points = new Scratch();
  return (first, values) =>
    formula(nodePositions(grid, first, points.borrow(values.length / 2)), values);
}

export function createSampler(field: Field, grid: Grid): Sampler {
  const fill = filler(field, grid);
  const scratch = new Scratch();
  return ({ first, last }) => {
    const values = scratch.borrow(2 * (last - first + 1));
    fill(first, values);
    for (let at = 0; at < values.length; at++) {
      if (Number.isFinite(values[at])) continue;
      const x = nodePosition(grid, first + Math.floor(at / 2));
      throw new InputError(field.key, field.given, `it is not finite at x = ${x} (${values[at]}).`);
    }
    return values;
  };
}
