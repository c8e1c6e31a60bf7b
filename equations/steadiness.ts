// Whether V keeps its value at an end, as the exact end needs.

import { Coefficients } from './coefficients.js';
import { type LineEquation, timeDependentPotential } from './line.js';
import { timeAt } from './time-grid.js';

/** V is looked at so many times at most. A choice that this misleads is less accurate, but valid. */
const MOST_TIMES = 10_000;

export function isSteadyAt(draft: LineEquation, node: number): boolean {
  if (!timeDependentPotential(draft)) return true;
  const { time } = draft;
  const { potential } = new Coefficients(draft);
  const valueAt = (level: number): string =>
    potential({ first: node, last: node }, { t: timeAt(time, level) }).join();
  const first = valueAt(0);
  for (let level = time.steps; level > 0; level -= Math.ceil(time.steps / MOST_TIMES)) {
    if (valueAt(level) !== first) return false;
  }
  return true;
}
