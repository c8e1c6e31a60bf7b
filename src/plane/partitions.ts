// Where a rectangle is cut.

import { type Grid, nodePosition } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { type Pair, pairOf } from '../../equations/plane.js';
import { evenPartition, type Partition, subdomainCount } from '../../subdomains/partition.js';
import type { Warn } from '../plan/axes.js';
import { partitionAt } from '../plan/cuts.js';
import type { PlaneSolverSettings } from '../plan/settings.js';
import type { CheckedPlane } from './schema.js';
import { AXIS_NAMES } from './space.js';

type Given = CheckedPlane['solver']['subdomains'];

/** Along a side. Smaller boxes would leave more of the direct method to the calling thread alone. */
const USUAL_CELLS = 400;

/** From here on a second thread pays, and so do cuts. */
const FEWEST_CELLS_TO_CUT = 48;

/** Of the factorisations of a count, that with the shortest cuts which gives each rank a column. */
function countsOf(total: number, [x, y]: Pair<Grid>, ranks: number): Pair<number> {
  const cutLength = ([columns, rows]: Pair<number>): number =>
    columns < ranks ? Infinity : columns * y.cells + rows * x.cells;
  let best: Pair<number> = [total, 1];
  for (let rows = 2; rows <= Math.min(total, y.cells); rows++) {
    if (total % rows === 0 && cutLength([total / rows, rows]) < cutLength(best))
      best = [total / rows, rows];
  }
  return best;
}

function automaticCounts(
  grids: Pair<Grid>,
  overlap: number,
  ranks: number,
  cuts: boolean,
): Pair<number> {
  return pairOf((axis) => {
    const { cells } = grids[axis];
    const wanted = Math.max(
      Math.ceil(cells / USUAL_CELLS),
      cuts || cells >= FEWEST_CELLS_TO_CUT ? 2 : 1,
    );
    return Math.max(axis === 0 ? ranks : 1, Math.min(wanted, Math.floor(cells / (overlap + 1))));
  });
}

export interface CutRequest {
  readonly given: Given;
  readonly overlap: number;
  readonly ranks: number;
  /** Whether it is for an iteration, which would have nothing to do on one box. */
  readonly iterates: boolean;
}

function cutAsAsked(
  { given, overlap, ranks, iterates }: CutRequest,
  grids: Pair<Grid>,
  warn: Warn,
): Pair<Partition> {
  if (typeof given === 'object' && 'cuts' in given)
    return pairOf((axis) =>
      partitionAt(
        given.cuts[AXIS_NAMES[axis]] ?? [],
        grids[axis],
        warn,
        `solver.subdomains.cuts.${AXIS_NAMES[axis]}`,
      ),
    );
  const counts =
    typeof given === 'number'
      ? countsOf(given, grids, ranks)
      : (given ?? automaticCounts(grids, overlap, ranks, iterates));
  return pairOf((axis) => {
    const { cells } = grids[axis];
    if (counts[axis] <= cells) return evenPartition(cells, counts[axis]);
    throw new InputError(
      'solver.subdomains',
      given,
      `it makes ${counts[axis]} along ${AXIS_NAMES[axis]}, which has only ${cells} cells.`,
    );
  });
}

export function planPartitions(
  request: CutRequest,
  grids: Pair<Grid>,
  warn: Warn,
): Pair<Partition> {
  const { given, overlap, ranks } = request;
  const partitions = cutAsAsked(request, grids, warn);
  partitions.forEach((partition, axis) => {
    const shortest = partition
      .subarray(1)
      .reduce((least, node, index) => Math.min(least, node - partition[index]), Infinity);
    if (overlap < shortest || (subdomainCount(partition) === 1 && !grids[axis].periodic)) return;
    const reason = `must be less than the ${shortest} cells of the shortest subdomain along ${AXIS_NAMES[axis]}. Use less overlap or fewer subdomains.`;
    throw new InputError('solver.overlap', overlap, reason);
  });
  if (subdomainCount(partitions[0]) >= ranks) return partitions;
  throw new InputError(
    'solver.subdomains',
    given,
    `each of the ${ranks} ranks needs a column of subdomains. Use more along x, or fewer ranks.`,
  );
}

/** In the form in which they were given. */
export function recordPartitions(
  given: Given,
  partitions: Pair<Partition>,
  grids: Pair<Grid>,
): PlaneSolverSettings['subdomains'] {
  if (typeof given !== 'object' || !('cuts' in given))
    return pairOf((axis) => subdomainCount(partitions[axis]));
  const [x, y] = pairOf((axis) =>
    Array.from(partitions[axis].subarray(1, -1), (node) => nodePosition(grids[axis], node)),
  );
  return { cuts: { x, y } };
}
