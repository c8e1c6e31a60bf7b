// The memory that any method needs for a grid.

import type { Field } from '../../equations/field.js';
import type { Grid } from '../../equations/grid.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import type { Ranks } from '../../workers/ranks.js';
import { type Axes, checkNodesDiffer, gridError } from './axes.js';
import { type Demand, requireMemory } from './memory.js';

/** The observed field, the positions, and the copy that a snapshot callback is given. */
const RESULT_BYTES_PER_NODE = 2 * COMPLEX_BYTES + 8;

/** No method holds less than the state, and two factors or the potential and the positions. */
const LEAST_BYTES_PER_NODE = 2 * COMPLEX_BYTES;

/** The longest typed array of Node 20 holds 2³² doubles. */
const MOST_CELLS = 2e9;

/** A hopeless grid is turned away here, before a partition of it is built. */
export function commonDemand(
  domain: Axes,
  grid: Grid,
  fields: readonly (Field | undefined)[],
  ranks: Ranks,
): { common: Demand; forGrid: (bytes: number) => Demand } {
  const forGrid = (bytes: number): Demand => ({
    bytes,
    blame: (reason) => gridError(domain, reason),
  });
  const tables = fields.filter((field) => field && 'table' in field).length;
  const cells = grid.cells / ranks.count;
  const common = forGrid(cells * (RESULT_BYTES_PER_NODE + COMPLEX_BYTES * tables));
  requireMemory([common, forGrid(cells * LEAST_BYTES_PER_NODE)], ranks);
  if (cells > MOST_CELLS)
    throw gridError(domain, `a grid has at most ${MOST_CELLS * ranks.count} cells.`);
  checkNodesDiffer(domain, grid);
  return { common, forGrid };
}
