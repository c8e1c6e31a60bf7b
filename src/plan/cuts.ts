import { type Grid, nodePosition, placeOf } from '../../equations/grid.js';
import { InputError, tidy } from '../../equations/input-error.js';
import { type Partition, subdomainCount } from '../../subdomains/partition.js';
import type { Warn } from './axes.js';
import { ON_NODE } from './refinement.js';
import type { CommonContext } from './route.js';
import type { SolverSettings } from './settings.js';

/** The partition with its cuts at the nodes nearest to these positions. */
export function partitionAt(
  cuts: readonly number[],
  grid: Grid,
  warn: Warn,
  key = 'solver.subdomains.cuts',
): Partition {
  const places = cuts.map((cut) => placeOf(grid, cut));
  const nodes = places.map((place) => Math.round(place));
  nodes.forEach((node, index) => {
    const refuse = (reason: string): never => {
      throw new InputError(`${key}[${index}]`, cuts[index], reason);
    };
    if (node <= 0 || node >= grid.cells)
      refuse(`must lie at least one cell inside (${grid.from}, ${grid.to}).`);
    if (index > 0 && node <= nodes[index - 1]) {
      refuse(`must lie at least one cell to the right of the cut before it, ${cuts[index - 1]}.`);
    }
  });
  const moved = nodes.flatMap((node, index) =>
    Math.abs(node - places[index]) > ON_NODE ? [index] : [],
  );
  if (moved.length > 0) {
    const [first] = moved;
    const target = tidy(nodePosition(grid, nodes[first]));
    const others = moved.length > 1 ? `, and likewise for ${moved.length - 1} more` : '';
    warn(`${key}[${first}] = ${cuts[first]} is not a node: cutting at ${target}${others}.`);
  }
  return Float64Array.from([0, ...nodes, grid.cells]);
}

/** The partition for the record, in the form in which it was given. */
export function describeCuts(
  { problem, grid }: CommonContext,
  { partition }: { readonly partition: Partition },
): SolverSettings['subdomains'] {
  if (typeof problem.solver.subdomains !== 'object') return subdomainCount(partition);
  return { cuts: Array.from(partition.subarray(1, -1), (node) => nodePosition(grid, node)) };
}
