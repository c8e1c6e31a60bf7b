// Values from one level to another, or from a level to the subdomains of its flow. The nodes that are
// needed may lie on other ranks.

import { nodesOf, type Portion } from '../../numerics/portion.js';
import {
  type GridPortion,
  hatSums,
  interpolate,
  nodesToInterpolate,
} from '../../numerics/resample.js';
import { extentOf, ownedOf } from '../../subdomains/line/decomposition.js';
import type { Level } from '../../subdomains/stationary/workspace.js';
import { collect } from '../../workers/collect.js';
import type { Line } from './line.js';

function portionOf({ first, grid }: Level, values: Float64Array): GridPortion {
  return { first, values, cells: grid.cells };
}

/** Gives the fine line the values of the coarse one. */
export function refine(coarse: Line, fine: Line): void {
  const { cells } = coarse.level.grid;
  const held: Portion = portionOf(coarse.level, coarse.unshared(coarse.values));
  const target = portionOf(fine.level, fine.values);
  const [source] = collect(coarse.ranks, [held], [nodesToInterpolate(cells, target)]);
  interpolate({ ...source, cells }, target);
}

/** Gives an array of the coarse level the means of the same array of the fine one. */
export function average(fine: Line, coarse: Level, arrayOf: (level: Level) => Float64Array): void {
  const { cells, periodic } = coarse.grid;
  const target = portionOf(coarse, arrayOf(coarse));
  const held = hatSums(portionOf(fine.level, fine.unshared(arrayOf(fine.level))), cells, periodic);
  const [{ values: sums }] = collect(fine.ranks, held, [nodesOf(target)], 2);
  for (let node = 0; node < target.values.length; node++)
    target.values[node] = sums[2 * node] / sums[2 * node + 1];
}

/** Lays values at the nodes out subdomain by subdomain, each with its overlap. */
export function handOut({ level, ranks }: Line, values: Float64Array, target: Float64Array): void {
  const { geometry, offsets } = level;
  const last = values.length - 1;
  const [before, after] = ranks.shift([
    values.subarray(1, 1 + Math.ceil(geometry.overlap / 2)),
    values.subarray(last - Math.floor(geometry.overlap / 2), last),
  ]);
  for (let subdomain = 0; subdomain < offsets.length - 1; subdomain++) {
    const extent = extentOf(geometry, ownedOf(geometry).from + subdomain);
    const [from, to] = [extent.first - level.first, extent.last - level.first];
    const own = target.subarray(offsets[subdomain], offsets[subdomain + 1]);
    own.set(values.subarray(Math.max(from, 0), to + 1), Math.max(-from, 0));
    if (from < 0) own.set(before);
    if (to > last) own.set(after, own.length - after.length);
  }
}
