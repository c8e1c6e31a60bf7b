// Small changes that set a state free, where a descent alone would be slow or stuck.

import type { Sliced } from '../../numerics/sliced.js';
import type { Line } from './line.js';

/** The share of the mass that is spread evenly, so that every well gets some. */
const SPREAD = 1e-4;

/** Σ u² j^power, over the nodes j. */
function moment(line: Line, power: number): number {
  const { first } = line.level;
  const own = line
    .unshared(line.values)
    .reduce((sum, value, index) => sum + value * value * (first + index) ** power, 0);
  return line.ranks.sum(own);
}

/** Takes away the signs of a state, and gives every part of the domain some of its mass. */
export function spread(line: Line): void {
  const { values } = line;
  const meanSquare = moment(line, 0) / (line.level.grid.cells + 1);
  const level = Math.sqrt(SPREAD * meanSquare);
  for (let node = 0; node < values.length; node++) values[node] = Math.abs(values[node]) + level;
}

/** Also takes away any symmetry, which may have held the state on a saddle. */
export function* shake(line: Line): Sliced {
  const u = line.values;
  const mass = moment(line, 0);
  const centre = moment(line, 1) / mass;
  const width = 1 + Math.sqrt(Math.abs(moment(line, 2) / mass - centre * centre));
  for (let node = 0; node < u.length; node++) {
    u[node] *= 1 + Math.tanh((line.level.first + node - centre) / width) / 4;
  }
  spread(line);
  yield* line.adopt();
}
