// The coarser grids of a multilevel run.

import type { Grid } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { Geometry } from '../../subdomains/line/decomposition.js';
import type { CheckedProblem } from '../problem/schema.js';
import type { InterfaceMethodKind } from '../schwarz/interface-method.js';

export type Levels = NonNullable<CheckedProblem['solver']['levels']>;

export const ONE_LEVEL: Levels = { count: 1, cellRatio: 2, stepRatio: 1, preconditioner: 'none' };

const FEWEST_CELLS = 4;

/** More would take a ratio of 1, and would then be no use. */
const MOST_LEVELS = 32;

/** In the shortest form that means the same. */
export function spellLevels(levels: Levels): number | Levels {
  const isPlain = JSON.stringify({ ...levels, count: 1 }) === JSON.stringify(ONE_LEVEL);
  return isPlain ? levels.count : levels;
}

function levelsError(levels: Levels, reason: string): InputError {
  return new InputError('solver.levels', spellLevels(levels), reason);
}

/** From fine to coarse, without the finest. A count of cells that does not divide is rounded up. */
export function coarseGrids(grid: Grid, levels: Levels, fewest = FEWEST_CELLS): Grid[] {
  const { count, cellRatio, preconditioner } = levels;
  if (count === 1 && preconditioner !== 'none')
    throw levelsError(levels, 'a coarse preconditioner needs a count of 2 or more.');
  if (count > 1 && grid.fine)
    throw levelsError(levels, 'levels need a uniform grid, with no domain.x.refine.');
  if (count > MOST_LEVELS) throw levelsError(levels, `the count must be at most ${MOST_LEVELS}.`);
  return Array.from({ length: count - 1 }, (_, index) => {
    const cells = Math.ceil(grid.cells / cellRatio ** (index + 1));
    if (cells >= fewest) return { ...grid, cells };
    const reason = `a level needs ${fewest} cells, so ${grid.cells} are enough for ${index + 1} at most.`;
    throw levelsError(levels, reason);
  });
}

/** The same subdomains, as nearly as the coarse grid allows. An overlap never vanishes. */
export function coarseGeometry(fine: Geometry, { cells }: Grid, levels: Levels): Geometry {
  const ratio = cells / fine.partition[fine.partition.length - 1];
  const partition = fine.partition.map((node) => Math.round(node * ratio));
  const overlap = fine.overlap && Math.max(1, Math.round(fine.overlap * ratio));
  if (partition.every((node, index) => index === 0 || node - partition[index - 1] > overlap))
    return { ...fine, partition, overlap };
  const reason =
    `a level of ${cells} cells has no room for ${partition.length - 1} subdomains` +
    `${overlap > 0 ? ' and their overlap' : ''}. Use fewer levels or fewer subdomains.`;
  throw levelsError(levels, reason);
}

/** Refuses levels that an iterative method could not use. */
export function checkLevelsFor(name: string, method: InterfaceMethodKind, levels: Levels): void {
  if (levels.count > 1 && method.family === 'custom')
    throw levelsError(
      levels,
      `the method ${name} makes its own first guess, so it takes one level.`,
    );
  if (levels.preconditioner === 'none' || !method.joints) return;
  throw levelsError(
    levels,
    `the method ${name} does not iterate on g = R(g), so the coarse interface matrix does not fit it.`,
  );
}
