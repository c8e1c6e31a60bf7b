// The values of a data file at the nodes of the grid.

import { type Field, fillTable, type Table } from '../../equations/field.js';
import { type Grid, nodeCount, nodePosition, type NodeRange } from '../../equations/grid.js';
import { InputError, tidy } from '../../equations/input-error.js';
import { type ComplexArray, setComplex } from '../../numerics/complex.js';
import { ScatteredInterpolant } from '../../numerics/scattered.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Samples } from '../files/data/samples.js';
import type { FileField } from '../problem/data-file.js';

/** An end that was printed with five digits falls short by this much of the length. */
const SHORTFALL_BY_ROUNDING = 1e-4;

function objectionToCount({ values, shape }: Samples, grid: Grid): string | undefined {
  const count = values.length / 2;
  if (count === nodeCount(grid) || count === grid.cells + 1) return undefined;
  const has = shape ? `the shape ${shape}` : `${count} values`;
  const needs = shape ? `the shape (${nodeCount(grid)},)` : `${nodeCount(grid)} nodes`;
  return `it has ${has}, and the grid has ${needs}. With a column of x, the values are interpolated.`;
}

/** On a ring the last node is the first, and a table may leave it out. */
function closesRing(positions: Float64Array, { from, to, periodic }: Grid): boolean {
  const last = positions.length - 1;
  const gap = positions[0] + (to - from) - positions[last];
  const spacing = Math.max(positions[1] - positions[0], positions[last] - positions[last - 1]);
  return periodic && gap > spacing / 100 && gap < 1.01 * spacing;
}

function objectionToRange(
  { placeOf }: Samples,
  positions: Float64Array,
  grid: Grid,
): string | undefined {
  const last = positions.length - 1;
  const allowed = (spacing: number): number =>
    Math.min(SHORTFALL_BY_ROUNDING * (grid.to - grid.from), spacing / 10);
  const cover = `It must cover the domain, from ${tidy(grid.from)} to ${tidy(grid.to)}.`;
  if (positions[0] - grid.from > allowed(positions[1] - positions[0])) {
    return `its least x is ${positions[0]}, at ${placeOf(0)}. ${cover}`;
  }
  const isShort = grid.to - positions[last] > allowed(positions[last] - positions[last - 1]);
  if (!isShort || closesRing(positions, grid)) return undefined;
  return `its greatest x is ${positions[last]}, at ${placeOf(last)}. ${cover}`;
}

export function requireFit(key: string, { given, samples }: FileField, grid: Grid): void {
  const { positions } = samples;
  const objection = positions
    ? objectionToRange(samples, positions, grid)
    : objectionToCount(samples, grid);
  if (objection) throw new InputError(`${key}.file`, given.file, objection);
}

function appended(values: Float64Array, more: ArrayLike<number>): Float64Array {
  const longer = new Float64Array(values.length + more.length);
  longer.set(values);
  longer.set(more, values.length);
  return longer;
}

function interpolantOf(
  positions: Float64Array,
  values: ComplexArray,
  order: number,
  grid: Grid,
): ScatteredInterpolant {
  if (!closesRing(positions, grid)) return new ScatteredInterpolant(positions, values, order);
  const closed = appended(positions, [positions[0] + (grid.to - grid.from)]);
  return new ScatteredInterpolant(closed, appended(values, values.subarray(0, 2)), order);
}

/** For a file that fits the grid. */
export function* tabulateFile(
  key: string,
  { given, samples: { positions, values } }: FileField,
  grid: Grid,
  ranges: readonly NodeRange[],
): Sliced<Field & { readonly table: Table }> {
  const order = given.interpolation === 'cubic' ? 4 : 2;
  const interpolant = positions && interpolantOf(positions, values, order, grid);
  const table = yield* fillTable(grid, ranges, (target, index, node) => {
    if (interpolant) interpolant.addTo(target, index, nodePosition(grid, node));
    else setComplex(target, index, values[2 * node], values[2 * node + 1]);
  });
  return { key, given, table };
}
