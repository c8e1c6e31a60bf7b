// The grids in space and time, and the conditions at the ends.

import { cellWidth, divideEvenly, type Grid } from '../../equations/grid.js';
import { InputError, tidy } from '../../equations/input-error.js';
import { type TimeGrid, timeStep } from '../../equations/time-grid.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import type { CheckedProblem } from '../problem/schema.js';

type Domain = CheckedProblem['domain'];

export type Axes = Pick<Domain, 'x'>;

/** Tells the user of a setting that could not be taken to the letter. */
export type Warn = (message: string) => void;

export function planOuterEnds({ boundary }: Domain): OuterEnds {
  const { left, right } = 'kind' in boundary ? { left: boundary, right: boundary } : boundary;
  if (left.kind !== 'periodic' && right.kind !== 'periodic') return [left, right];
  if (left.kind === right.kind) return [];
  const given = { left: left.kind, right: right.kind };
  throw new InputError('domain.boundary', given, 'one end cannot be periodic without the other.');
}

type AxisName = 'x' | 'y';

function countCells(x: Axes['x'], name: AxisName, warn: Warn): number {
  if (x.cells !== undefined && x.step === undefined) return x.cells;
  if (x.cells !== undefined || x.step === undefined) {
    throw new InputError(`domain.${name}`, x, 'must have either cells or step, and not both.');
  }
  const length = x.to - x.from;
  const { count, exact } = divideEvenly(length, x.step);
  if (!exact) {
    const used = `${count} cells of width ${tidy(length / count)}`;
    warn(
      `domain.${name}.step = ${x.step} does not divide the length ${tidy(length)}: using ${used}.`,
    );
  }
  return count;
}

/** An error about the fineness of the grid, in the terms in which it was given. */
export function gridError({ x }: Axes, reason: string, name: AxisName = 'x'): InputError {
  const cells = x.cells ?? (x.to - x.from) / (x.step ?? Infinity);
  // Of the two factors that make the finest cells, the larger is the likelier slip.
  if (x.refine && x.refine.ratio > cells)
    return new InputError('domain.x.refine.ratio', x.refine.ratio, reason);
  const key = x.cells === undefined ? 'step' : 'cells';
  return new InputError(`domain.${name}.${key}`, x[key], reason);
}

/** Another axis is passed in the place of x, with its name. */
export function planGrid(domain: Axes, periodic: boolean, warn: Warn, name: AxisName = 'x'): Grid {
  const { from, to } = domain.x;
  if (to <= from)
    throw new InputError(`domain.${name}.to`, to, `must be greater than from = ${from}.`);
  return { from, to, cells: countCells(domain.x, name, warn), periodic };
}

export function checkNodesDiffer(domain: Axes, grid: Grid, name: AxisName = 'x'): void {
  const reach = Math.max(Math.abs(grid.from), Math.abs(grid.to));
  if (cellWidth(grid) > 8 * Number.EPSILON * reach) return;
  throw gridError(
    domain,
    `the nodes would be too close to tell apart near |${name}| = ${reach}.`,
    name,
  );
}

/** Steps are equal, so that one factorisation serves them all. */
export function planTime({ end, step }: CheckedProblem['time'], warn: Warn): TimeGrid {
  const { count, exact } = divideEvenly(end, step);
  if (!Number.isSafeInteger(count)) {
    throw new InputError(
      'time.step',
      step,
      `it gives too many steps to count up to time.end = ${end}.`,
    );
  }
  const time = { end, steps: count };
  if (!exact) {
    const used = `${count} equal ${count === 1 ? 'step' : 'steps'} of ${tidy(timeStep(time))}`;
    warn(`time.step = ${step} does not divide time.end = ${end}: using ${used}.`);
  }
  return time;
}
