// The outer ends of the Fourier schemes.

import { cellWidth, divideEvenly, type Grid } from '../../equations/grid.js';
import { InputError, tidy } from '../../equations/input-error.js';
import { isWall, type Layout } from '../../subdomains/fourier/layout.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import { type AbsorbingLayer, USUAL_VARIANT } from '../../transmission/absorbing-potential.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { EndContext } from './route.js';

const KEY = 'domain.boundary';
const LAYER = 'absorbing-potential';

/** With fewer, a layer holds no wave whose wavenumber it could tell. */
const FEWEST_CELLS = 4;

/**
 * A layer must be some wavelengths wide, and no wavelength is known in advance. Half the domain asks of
 * a wave only that it be short beside the domain. The two halves make the ring exactly twice as long,
 * which adds no prime factor to its FFT.
 */
function usualCells({ cells }: Grid, normal: number): number {
  const half = normal < 0 ? Math.floor(cells / 2) : Math.ceil(cells / 2);
  return Math.max(half, FEWEST_CELLS);
}

function countCells(given: OperatorChoice, grid: Grid, normal: number): number {
  const { width } = given as Partial<AbsorbingLayer>;
  if (width === undefined) return usualCells(grid, normal);
  if (width === 0) return 0;
  const { count } = divideEvenly(width, cellWidth(grid));
  if (count >= FEWEST_CELLS) return count;
  const least = tidy(FEWEST_CELLS * cellWidth(grid));
  const reason = `a layer needs ${FEWEST_CELLS} cells, which is a width of ${least}. It absorbs well from about eight wavelengths.`;
  throw new InputError(KEY, given, reason);
}

export function planFourierEnd(
  given: OperatorChoice,
  { draft: { grid }, normal }: EndContext,
): OperatorChoice {
  if (isWall(given)) return given;
  if (given.kind !== LAYER && given.kind !== 'transparent') {
    const reason = `the scheme.space fourier takes periodic, dirichlet, neumann, or ${LAYER} for an open end. Use one of these, or the scheme.space p1 or fd2.`;
    throw new InputError(KEY, given.kind, reason);
  }
  const width = (countCells(given, grid, normal) * (grid.to - grid.from)) / grid.cells;
  return { variant: USUAL_VARIANT, ...given, kind: LAYER, width };
}

export function endsError([left, right]: OuterEnds, reason: string): InputError {
  return new InputError(KEY, { left, right }, reason);
}

/** An end of no width leads into the layer of the other end, so there must be one. */
export function requireLayer(ends: OuterEnds, { layers }: Layout): void {
  if (layers.length > 0 || ends.every(isWall)) return;
  const reason =
    'a width of 0 needs a layer at the other end. Give a width, or use periodic or a wall.';
  throw endsError(ends, reason);
}
