// The outer ends of the Fourier schemes.
//
// How well a layer of width D absorbs depends on K D alone. To cross it and come back within the time
// T, a wave must have 2 a K T ≥ 2 D. So D = 10 √(a T) leaves K D ≥ 100 to every wave that can return,
// whatever the data.

import { cellWidth, divideEvenly, type Grid } from '../../equations/grid.js';
import { InputError, tidy } from '../../equations/input-error.js';
import { quickLengthFrom } from '../../numerics/fft-lengths.js';
import { isWall } from '../../subdomains/fourier/layout.js';
import { type AbsorbingLayer, USUAL_VARIANT } from '../../transmission/absorbing-potential.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import { planOuterEnds } from './axes.js';
import { refusePlugin } from './operators.js';
import type { EndContext } from './route.js';

const KEY = 'domain.boundary';
const LAYER = 'absorbing-potential';

const LEAST_PHASE = 100;

/** With fewer, a layer holds no wave whose wavenumber it could tell. */
const FEWEST_CELLS = 4;

/** Nothing, if the width is left to us. */
function givenCells(end: OperatorChoice, grid: Grid): number | undefined {
  if (isWall(end)) return 0;
  const { width } = end as Partial<AbsorbingLayer>;
  return width === undefined ? undefined : divideEvenly(width, cellWidth(grid)).count;
}

export function usualLayerWidth(kinetic: number, duration: number): number {
  return Math.sqrt(LEAST_PHASE * kinetic * duration);
}

/** A few more than are needed, so that the line and its layers have a length with a quick FFT. */
function usualCells({ problem, draft: { grid, kinetic, time }, normal }: EndContext): number {
  const width = usualLayerWidth(kinetic, time.end);
  const least = Math.max(Math.ceil(width / cellWidth(grid)), FEWEST_CELLS);
  const ends = planOuterEnds(problem.domain).map((end) => givenCells(end, grid));
  const open = ends.filter((cells) => cells === undefined).length;
  const fixed = ends.reduce<number>((sum, cells = 0) => sum + cells, grid.cells);
  const share = (quickLengthFrom(fixed + open * least) - fixed) / open;
  return Math.max(least, normal < 0 ? Math.floor(share) : Math.ceil(share));
}

export function planFourierEnd(given: OperatorChoice, context: EndContext): OperatorChoice {
  if (isWall(given)) return given;
  refusePlugin(given, context.operators.table);
  if (given.kind !== LAYER && given.kind !== 'transparent') {
    const reason =
      `the scheme.space fourier takes periodic, dirichlet, neumann, or ${LAYER} for an open ` +
      'end. Use one of these, or the scheme.space p1 or fd2.';
    throw new InputError(KEY, given.kind, reason);
  }
  const { grid } = context.draft;
  const cells = givenCells(given, grid) ?? usualCells(context);
  if (cells < FEWEST_CELLS) {
    const least = tidy(FEWEST_CELLS * cellWidth(grid));
    const reason = `a layer needs ${FEWEST_CELLS} cells or more, which is a width of ${least}.`;
    throw new InputError(KEY, given, reason);
  }
  const width = (cells * (grid.to - grid.from)) / grid.cells;
  return { kind: LAYER, variant: USUAL_VARIANT, ...(given.kind === LAYER && given), width };
}
