// Where the subdomains lie.

import { InputError } from '../../equations/input-error.js';
import { type Geometry, portsOf } from '../../subdomains/line/decomposition.js';
import { cutIntoRuns, type Partition, subdomainCount } from '../../subdomains/partition.js';
import { hasInterfaces } from '../../subdomains/ports.js';
import type { Ranks } from '../../workers/ranks.js';
import { automaticSubdomains, type WorkKind } from './automatic.js';
import { partitionAt } from './cuts.js';
import { forSetting } from './demands.js';
import { requireHeap, SUBDOMAIN_HEAP_BYTES } from './memory.js';
import { balancedPartition } from './refinement.js';
import type { CommonContext } from './route.js';

/** A subdomain has fewer than `cells`, and `where` says when that holds. */
interface Limit {
  readonly kind: WorkKind;
  readonly cells: number;
  readonly where: string;
  /** The cells that the left and the right end look at. */
  readonly reaches?: readonly number[];
}

/** An automatic partition makes room for the overlap, for the ranks, and for the limit of the lanes. */
function automaticCount(
  { problem, grid, ranks }: CommonContext,
  isDirect: boolean,
  limit: Limit,
): number {
  const shortest = Math.max((problem.solver.overlap ?? 0) + 1, ...(limit.reaches ?? []));
  const roomFor = Math.max(1, Math.floor(grid.cells / shortest));
  const count = Math.min(automaticSubdomains(grid, isDirect, limit.kind), roomFor);
  return Math.max(count, ranks.count, Math.ceil((2 * grid.cells) / limit.cells));
}

function planPartition(context: CommonContext, isDirect: boolean, limit: Limit): Partition {
  const { problem, grid, warn } = context;
  const given = problem.solver.subdomains ?? automaticCount(context, isDirect, limit);
  if (typeof given === 'object') return partitionAt(given.cuts, grid, warn);
  if (given > grid.cells) {
    throw new InputError(
      'solver.subdomains',
      given,
      `must be at most the number of cells, ${grid.cells}.`,
    );
  }
  requireHeap(
    forSetting(context, 'subdomains', (SUBDOMAIN_HEAP_BYTES * given) / context.ranks.count),
  );
  return balancedPartition(grid, given);
}

/** Each rank takes one run of neighbours. With too few subdomains for that, each takes them all. */
export function sharedAmong({ rank, count }: Ranks, geometry: Geometry): Geometry {
  if (count === 1 || subdomainCount(geometry.partition) < count) return geometry;
  return { ...geometry, owned: cutIntoRuns(geometry.partition, count)[rank] };
}

/** Of any rank. */
export function fewestSubdomains({ count }: Ranks, { partition }: Geometry): number {
  return Math.min(...cutIntoRuns(partition, count).map(({ from, to }) => to - from));
}

export function requireOneRank({ ranks }: CommonContext): void {
  if (ranks.count === 1) return;
  const reason = `it is one domain, which ${ranks.count} ranks cannot share. Use the method auto, or one rank.`;
  throw new InputError('solver.method', 'single-domain', reason);
}

export function planGeometry(
  context: CommonContext,
  isDirect: boolean,
  limit: Limit,
  overlap = context.problem.solver.overlap ?? 0,
): Geometry {
  const { subdomains } = context.problem.solver;
  const allowed = limit.cells;
  const partition = planPartition(context, isDirect, limit);
  const geometry = { partition, overlap, periodic: context.grid.periodic };
  const lengths = partition.subarray(1).map((last, index) => last - partition[index]);
  const shortest = lengths.reduce((least, length) => Math.min(least, length));
  if (overlap >= shortest && hasInterfaces(portsOf(geometry))) {
    const reason =
      `must be less than the ${shortest} cells of the shortest subdomain. Use less overlap ` +
      `or fewer subdomains.`;
    throw new InputError('solver.overlap', overlap, reason);
  }
  if (lengths.some((length) => length + overlap >= allowed)) {
    const reason = `${limit.where}, a subdomain must have fewer than ${allowed} cells. Use more.`;
    throw new InputError('solver.subdomains', subdomains, reason);
  }
  limit.reaches?.forEach((reach, side) => {
    if (lengths[side * (lengths.length - 1)] >= reach) return;
    const reason = `the ${side ? 'right' : 'left'} end looks at ${reach} cells, which must lie in one subdomain. Use fewer, or give cuts.`;
    throw new InputError('solver.subdomains', subdomains, reason);
  });
  if (lengths.length < context.ranks.count) {
    const reason = `each of the ${context.ranks.count} ranks needs a subdomain. Use more, or fewer ranks.`;
    throw new InputError('solver.subdomains', subdomains, reason);
  }
  return sharedAmong(context.ranks, geometry);
}
