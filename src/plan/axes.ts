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

function countCells({ x }: Axes, warn: Warn): number {
  if (x.cells !== undefined && x.step === undefined) return x.cells;
  if (x.cells !== undefined || x.step === undefined) {
    throw new InputError('domain.x', x, 'must have either cells or step, and not both.');
  }
  const length = x.to - x.from;
  const { count, exact } = divideEvenly(length, x.step);
  if (!exact) {
    const used = `${count} cells of width ${tidy(length / count)}`;
    warn(`domain.x.step = ${x.step} does not divide the length ${tidy(length)}: using ${used}.`);
  }
  return count;
}

/** An error about the fineness of the grid, in the terms in which it was given. */
export function gridError({ x }: Axes, reason: string): InputError {
  const cells = x.cells ?? (x.to - x.from) / (x.step ?? Infinity);
  // Of the two factors that make the finest cells, the larger is the likelier slip.
  if (x.refine && x.refine.ratio > cells)
    return new InputError('domain.x.refine.ratio', x.refine.ratio, reason);
  const key = x.cells === undefined ? 'step' : 'cells';
  return new InputError(`domain.x.${key}`, x[key], reason);
}

export function planGrid(domain: Axes, periodic: boolean, warn: Warn): Grid {
  const { from, to } = domain.x;
  if (to <= from) throw new InputError('domain.x.to', to, `must be greater than from = ${from}.`);
  return { from, to, cells: countCells(domain, warn), periodic };
}

export function checkNodesDiffer(domain: Axes, grid: Grid): void {
  const reach = Math.max(Math.abs(grid.from), Math.abs(grid.to));
  if (cellWidth(grid) > 8 * Number.EPSILON * reach) return;
  throw gridError(domain, `the nodes would be too close to tell apart near |x| = ${reach}.`);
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
