// A function that the user gave, of x and perhaps of t and rho, and its values at the nodes.

import {
  type Complex,
  type ComplexArray,
  interleaved,
  type Parts,
  setComplex,
  sharedComplexArray,
} from '../numerics/complex.js';
import { lengthOf, nodesOf, type Portion } from '../numerics/portion.js';
import { interpolate, INTERPOLATION_REACH } from '../numerics/resample.js';
import { Scratch } from '../numerics/scratch.js';
import type { Sliced } from '../numerics/sliced.js';
import { compileFormula, type CompiledFormula, type Instant } from './formula/compile.js';
import type { Expression } from './formula/expression.js';
import {
  type Grid,
  chunksOf,
  nodePosition,
  nodePositions,
  type NodeRange,
  wrapNode,
} from './grid.js';
import { InputError, show, tidy } from './input-error.js';

/** A formula as a function. The API takes the arguments in another order for a nonlinearity. */
export type FieldFunction = (x: number, t: number, rho: number, y?: number) => number | Complex;

/** A formula, or a data file with its options. */
export type Given = number | string | { readonly file: string };

/** Where a field came from, for messages. */
interface Source {
  readonly key: string;
  readonly given: Given;
}

/** A field whose values are worked out when they are needed. */
export type LiveField = Source & { readonly given: number | string } & (
    { readonly expression: Expression } | { readonly callback: FieldFunction }
  );

/** Complex values at all nodes, or at those that one rank needs. */
export type Table = readonly Portion[];

/** Can be sent to a worker, unless it has a callback. */
export type Field = LiveField | (Source & { readonly table: Table });

/** The values on a range of nodes. The caller has the array until its next call. */
export type Sampler = (range: NodeRange, instant?: Instant) => ComplexArray;

const START: Instant = { t: 0 };

export function place(x: number, t: number, rho?: number, y?: number): string {
  return `x = ${x}${y === undefined ? '' : `, y = ${y}`}${t === 0 ? '' : `, t = ${tidy(t)}`}${rho === undefined ? '' : `, rho = ${rho}`}`;
}

function callAt(
  { key, given, callback }: Source & { readonly callback: FieldFunction },
  x: number,
  t: number,
  rho?: number,
  y?: number,
): Complex {
  let value: unknown;
  try {
    value = callback(x, t, rho ?? 0, y);
  } catch (error) {
    throw new InputError(key, given, `it threw at ${place(x, t, rho, y)}: ${String(error)}`);
  }
  if (typeof value === 'number') return { re: value, im: 0 };
  const { re, im } = (value ?? {}) as Partial<Complex>;
  if (typeof re === 'number' && typeof im === 'number') return { re, im };
  throw new InputError(
    key,
    given,
    `it returned ${show(value)} at ${place(x, t, rho, y)}, not a number or { re, im }.`,
  );
}

/** `fill` sets one entry of an array to the value at a node. */
export function* fillTable(
  grid: Grid,
  ranges: readonly NodeRange[],
  fill: (values: ComplexArray, index: number, node: number) => void,
): Sliced<Table> {
  const table: Portion[] = [];
  for (const nodes of ranges) {
    const values = sharedComplexArray(lengthOf(nodes));
    for (const { first, last } of chunksOf(nodes)) {
      for (let node = first; node <= last; node++)
        fill(values, node - nodes.first, wrapNode(grid, node));
      yield;
    }
    table.push({ first: nodes.first, values });
  }
  return table;
}

/** A function cannot cross to another thread, so one of x alone sends its values. */
export function* tabulate(
  field: Source & { readonly callback: FieldFunction },
  grid: Grid,
  ranges: readonly NodeRange[],
): Sliced<Field> {
  const table = yield* fillTable(grid, ranges, (values, index, node) => {
    const { re, im } = callAt(field, nodePosition(grid, node), 0);
    setComplex(values, index, re, im);
  });
  return { key: field.key, given: field.given, table };
}

/** It loses the nodes near its ends, unless those are the ends of the grid. */
function coarsenPortion(portion: Portion, fine: Grid, { cells }: Grid): Portion[] {
  const nodes = nodesOf(portion, 2);
  const ratio = cells / fine.cells;
  const first = nodes.first && Math.ceil((nodes.first + INTERPOLATION_REACH) * ratio);
  const last =
    nodes.last === fine.cells ? cells : Math.floor((nodes.last - INTERPOLATION_REACH) * ratio);
  if (last < first) return [];
  const values = sharedComplexArray(lengthOf({ first, last }));
  const target = { first, cells, values: new Float64Array(values.length / 2) };
  for (const part of [0, 1]) {
    const source = portion.values.filter((_, at) => at % 2 === part);
    interpolate({ first: portion.first, cells: fine.cells, values: source }, target);
    target.values.forEach((value, index) => (values[2 * index + part] = value));
  }
  return [{ first, values }];
}

/** The same field on a coarser grid. A table is interpolated. */
export function coarsenField(field: Field, fine: Grid, coarse: Grid): Field {
  if (!('table' in field)) return field;
  return {
    ...field,
    table: field.table.flatMap((portion) => coarsenPortion(portion, fine, coarse)),
  };
}

export function compileField(field: LiveField): CompiledFormula {
  if ('expression' in field) return compileFormula(field.expression);
  return (points, { t, rho, y }, { re, im, stride }: Parts) => {
    points.forEach((x, index) => {
      const value = callAt(field, x, t, rho?.[index], y?.[index]);
      re[stride * index] = value.re;
      im[stride * index] = value.im;
    });
  };
}

type Filler = (first: number, instant: Instant, values: ComplexArray) => void;

function portionWith(table: Table, node: number): Portion {
  for (const portion of table) {
    if (node >= portion.first && 2 * (node - portion.first) < portion.values.length) return portion;
  }
  throw new Error(`node ${node} was asked of a table that does not have it`);
}

function filler(field: Field, grid: Grid): Filler {
  if ('table' in field) {
    return (first, _instant, values) => {
      for (let index = 0; index < values.length / 2; index++) {
        const node = wrapNode(grid, first + index);
        const portion = portionWith(field.table, node);
        const at = 2 * (node - portion.first);
        setComplex(values, index, portion.values[at], portion.values[at + 1]);
      }
    };
  }
  const formula = compileField(field);
  const points = new Scratch();
  return (first, instant, values) => {
    const x = nodePositions(grid, first, points.borrow(values.length / 2));
    formula(x, instant, interleaved(values.fill(0)));
  };
}

/** Its values may not be finite. */
export function createUncheckedSampler(field: Field, grid: Grid): Sampler {
  const fill = filler(field, grid);
  const scratch = new Scratch();
  return ({ first, last }, instant = START) => {
    const values = scratch.borrow(2 * (last - first + 1));
    fill(first, instant, values);
    return values;
  };
}

/** One pass with no branch in it. */
export function areAllFinite(values: Float64Array): boolean {
  let zero = 0;
  for (let at = 0; at < values.length; at += 2) zero += 0 * values[at] + 0 * values[at + 1];
  return zero === 0;
}

/** Refuses a value that is not finite, unless the fault lies with the density that it was given. */
export function createSampler(field: Field, grid: Grid): Sampler {
  const sample = createUncheckedSampler(field, grid);
  return (range, instant = START) => {
    const values = sample(range, instant);
    if (areAllFinite(values)) return values;
    for (let at = 0; at < values.length; at++) {
      if (Number.isFinite(values[at])) continue;
      const index = Math.floor(at / 2);
      const rho = instant.rho?.[index];
      if (!Number.isFinite(rho ?? 0)) continue;
      const where = place(nodePosition(grid, range.first + index), instant.t, rho);
      throw new InputError(field.key, field.given, `it is not finite at ${where} (${values[at]}).`);
    }
    return values;
  };
}
