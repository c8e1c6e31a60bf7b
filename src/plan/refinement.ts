// A grid with a finer zone, between the form of a problem and that of a run.

import { finestNode, type Grid, nodePosition, placeOf } from '../../equations/grid.js';
import { InputError, tidy } from '../../equations/input-error.js';
import { evenPartition, type Partition } from '../../subdomains/partition.js';
import type { Warn } from './axes.js';

export interface Refinement {
  readonly from: number;
  readonly to: number;
  readonly ratio: number;
}

/** As a problem gives it: `cells` are those before any is cut. */
export interface Axis {
  readonly from: number;
  readonly to: number;
  readonly cells: number;
  readonly refine?: Refinement;
}

/** A position this near a node, in cells, is on it. */
export const ON_NODE = 1e-6;

export function refined(coarse: Grid, refine: Refinement | undefined, warn?: Warn): Grid {
  if (!refine || refine.ratio === 1) return coarse;
  const { ratio } = refine;
  const [first, last] = (['from', 'to'] as const).map((name) => {
    const key = `domain.x.refine.${name}`;
    const place = placeOf(coarse, refine[name]);
    const node = Math.round(place) + 0;
    if (node < 0 || node > coarse.cells)
      throw new InputError(key, refine[name], `must lie in [${coarse.from}, ${coarse.to}].`);
    if (Math.abs(node - place) > ON_NODE)
      warn?.(`${key} = ${refine[name]} is not a node: using ${tidy(nodePosition(coarse, node))}.`);
    return node;
  });
  if (last <= first)
    throw new InputError(
      'domain.x.refine.to',
      refine.to,
      `must lie at least one cell to the right of from = ${refine.from}.`,
    );
  const added = (ratio - 1) * (last - first);
  return { ...coarse, cells: coarse.cells + added, fine: { first, last: last + added, ratio } };
}

export function axisOf(grid: Grid): Axis {
  const { from, to, cells, fine } = grid;
  if (!fine) return { from, to, cells };
  const { first, last, ratio } = fine;
  const refine = { from: nodePosition(grid, first), to: nodePosition(grid, last), ratio };
  return { from, to, cells: finestNode(grid, cells) / ratio, refine };
}

/** As even as can be, with a cut moved onto each edge of a fine zone, so that the lanes can take all. */
export function balancedPartition({ cells, fine }: Grid, count: number): Partition {
  const partition = evenPartition(cells, count);
  let taken = 0;
  for (const edge of fine ? [fine.first, fine.last] : []) {
    const nearest = Math.min(Math.max(Math.round((edge * count) / cells), taken + 1), count - 1);
    if (nearest <= taken || partition[nearest - 1] >= edge || partition[nearest + 1] <= edge)
      continue;
    partition[nearest] = edge;
    taken = nearest;
  }
  return partition;
}
