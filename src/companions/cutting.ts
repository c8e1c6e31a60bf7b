// How the unknowns of a staged scheme on a uniform line are cut.

import type { BoxAxis } from '../../equations/box.js';
import { nodePosition } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { evenPartition, type Partition } from '../../subdomains/partition.js';
import { counted } from '../describe/text.js';
import { partitionAt } from '../plan/cuts.js';
import type { SolverSettings } from '../plan/settings.js';
import type { Context } from './companion.js';

export interface Cutting {
  /** In unknowns. */
  readonly partition: Partition;
  readonly recorded: SolverSettings['subdomains'];
}

/** Takes the setting, or nothing for the usual partition. */
export type Cutter = (given: SolverSettings['subdomains'] | undefined) => Cutting;

/** A subdomain's arrays then stay in the cache, and its interface is a small part of its work. */
const USUAL = { unknowns: 4096, strips: 128, mostSubdomains: 1024 };

/** `reach` is the width of a strip in cells. A layer goes to the subdomain beside it. */
export function lineCutter(
  { warn }: Context,
  { grid, margin, nodes }: BoxAxis,
  { inCell = 1, reach = 1 } = {},
): Cutter {
  const usualCells = Math.max(USUAL.unknowns / inCell, USUAL.strips * reach);
  const usual = Math.min(Math.max(1, Math.round(grid.cells / usualCells)), USUAL.mostSubdomains);
  return (given = usual) => {
    const refusal = new InputError(
      'solver.subdomains',
      given,
      `each needs ${counted(reach, 'cell')} or more, which is the width of its interfaces, and the domain has ${grid.cells}.`,
    );
    if (typeof given === 'number' && given > grid.cells) throw refusal;
    const cuts =
      typeof given === 'number'
        ? evenPartition(grid.cells, given)
        : partitionAt(given.cuts, grid, warn);
    if (cuts.some((cut, index) => cut - cuts[index - 1] < reach)) throw refusal;
    const inner = [...cuts.subarray(1, -1)];
    return {
      partition: Float64Array.from(
        [0, ...inner.map((cut) => margin + cut), nodes],
        (node) => inCell * node,
      ),
      recorded:
        typeof given === 'number' ? given : { cuts: inner.map((cut) => nodePosition(grid, cut)) },
    };
  };
}
