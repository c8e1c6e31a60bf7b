// The state of a line, as the user sees it: complex, over the whole domain, and with its mass.

import { nodeCount } from '../../equations/grid.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { lengthOf, type Portion } from '../../numerics/portion.js';
import { distinctNodes } from '../../subdomains/line/decomposition.js';
import { collect } from '../../workers/collect.js';
import type { Line } from './line.js';
import type { Search } from './search.js';

/**
 * A state is positive where it first reaches this share of its height, from the right. A lower lobe
 * may be a ripple of a coarse grid.
 */
const FIRST_LOBE = 0.1;

function signOf({ values, height, ranks }: Line): number {
  const own = values.findLast((value) => Math.abs(value) >= FIRST_LOBE * height) ?? 0;
  const lobe = ranks.gather(Float64Array.of(own)).findLast((value) => value !== 0) ?? 0;
  return lobe < 0 ? -1 : 1;
}

/** A rank holds a part of the right half. It is given an even share of both halves. */
function unfolded({ equation: { domain }, parity }: Search, line: Line): Portion {
  const { ranks, level } = line;
  const centre = domain.cells / 2;
  const right = line.unshared(line.values);
  const left = right
    .subarray(Number(ranks.leads))
    .map((value) => parity * value)
    .reverse();
  const held = [
    { first: centre + level.first, values: right },
    { first: centre - level.first - right.length + 1, values: left },
  ];
  const cut = (rank: number): number => Math.floor((rank * nodeCount(domain)) / ranks.count);
  return collect(ranks, held, [{ first: cut(ranks.rank), last: cut(ranks.rank + 1) - 1 }])[0];
}

/** It fills the array of the last call, if it is given that. */
export function fieldOf(
  search: Search,
  line: Line,
  last?: ComplexArray,
): { field: ComplexArray; first: number } {
  const { isMirrored, mass } = search.equation;
  const { level } = line;
  const { first, values } = isMirrored
    ? unfolded(search, line)
    : {
        first: level.first,
        values: line.values.subarray(0, lengthOf(distinctNodes(level.geometry))),
      };
  const field = last ?? complexArray(values.length);
  const factor = signOf(line) * line.reading.scale * Math.sqrt(mass);
  for (let node = 0; node < values.length; node++) field[2 * node] = factor * values[node];
  return { field, first };
}
