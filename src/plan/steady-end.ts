// Whether V keeps its value at an end, as the exact end needs.

import { Coefficients } from '../../equations/coefficients.js';
import { type LineEquation, timeDependentPotential } from '../../equations/line.js';
import { timeAt } from '../../equations/time-grid.js';
import { isPlugin, type OperatorChoice } from '../../transmission/registry.js';
import type { EndContext } from './route.js';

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

export function warnOfUnsteadyEnd(
  { kind, exterior }: OperatorChoice,
  { draft, operators, normal, warn }: EndContext,
): void {
  if (kind !== 'transparent' || exterior !== 'constant' || isPlugin(kind, operators.table)) return;
  if (isSteadyAt(draft, normal > 0 ? draft.grid.cells : 0)) return;
  warn(
    `V changes in time at the ${normal > 0 ? 'right' : 'left'} end, but the exterior constant keeps ` +
      'its first value beyond it, and that step reflects. If no step is meant, leave exterior out.',
  );
}
