// Whether V or f feeds the wave anywhere. It may cost as much as the steps so far did, so it is asked
// only of a run whose mass has risen.

import { Coefficients } from '../../equations/coefficients.js';
import { createUncheckedSampler } from '../../equations/field.js';
import { chunksOf, type NodeRange } from '../../equations/grid.js';
import { hasGain, type LineEquation } from '../../equations/line.js';
import { timeAt } from '../../equations/time-grid.js';

/** f is tried at so many densities, each half of the one before. */
const DENSITIES = 60;

/** What a run has been through. */
export interface Extent {
  readonly nodes: NodeRange;
  readonly level: number;
  /** No |u|² has been larger. */
  readonly density: number;
}

function gainsByPotential(coefficients: Coefficients, { nodes, level }: Extent): boolean {
  const last = coefficients.mayGain ? level : 0;
  for (let past = 0; past <= last; past++) {
    const t = timeAt(coefficients.equation.time, past);
    if (hasGain(coefficients.potential(nodes, { t }))) return true;
  }
  return false;
}

/** Each trial takes the next time level and the next density. */
function gainsByNonlinearity(
  { equation: { nonlinearity, grid, time }, mayGain }: Coefficients,
  { nodes, level, density }: Extent,
): boolean {
  if (!nonlinearity) return false;
  const sample = createUncheckedSampler(nonlinearity, grid);
  const rho = new Float64Array(nodes.last - nodes.first + 1);
  const trials = mayGain ? level + DENSITIES : 1;
  for (let trial = 0; trial < trials; trial++) {
    rho.fill(density / 2 ** (trial % DENSITIES));
    if (hasGain(sample(nodes, { t: timeAt(time, trial % (level + 1)), rho }))) return true;
  }
  return false;
}

export function gainsWithin(equation: LineEquation, extent: Extent): boolean {
  const coefficients = new Coefficients(equation);
  return [...chunksOf(extent.nodes)].some(
    (nodes) =>
      gainsByPotential(coefficients, { ...extent, nodes }) ||
      gainsByNonlinearity(coefficients, { ...extent, nodes }),
  );
}
