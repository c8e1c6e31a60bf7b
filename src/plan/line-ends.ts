// The outer ends of the tridiagonal schemes.

import { Coefficients } from '../../equations/coefficients.js';
import { uniformRuns } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { type LineEquation, timeDependentPotential } from '../../equations/line.js';
import { timeAt } from '../../equations/time-grid.js';
import { equationInside, reachOf } from '../../subdomains/line/condition.js';
import { isPlugin, type OperatorChoice } from '../../transmission/registry.js';
import { isLinearAt } from './inflow.js';
import { planOperator, requireUnhidden } from './operators.js';
import type { EndContext } from './route.js';

const KEY = 'domain.boundary';

/** V is looked at so many times at most. A choice that this misleads is less accurate, but valid. */
const MOST_TIMES = 10_000;

function isSteadyAt(draft: LineEquation, node: number): boolean {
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

/** What `transparent` stands for. `docs/boundaries.md` has the reflections that this goes by. */
function bestCondition(draft: LineEquation, node: number): OperatorChoice {
  if (draft.advection) return { kind: 'advective', strategy: 'linearisation', order: 4 };
  // A beam never ends, so its leads need a condition that knows the waves of the grid.
  if (draft.inflow && isLinearAt(draft, node))
    return { kind: 'transparent', ...(isSteadyAt(draft, node) ? {} : { exterior: 'gauged' }) };
  const isExact = !draft.nonlinearity && !draft.carrier?.field && isSteadyAt(draft, node);
  return isExact ? { kind: 'transparent' } : { kind: 'gauge', order: draft.grid.cells > 1 ? 4 : 2 };
}

function requireRoom(choice: OperatorChoice, { draft, operators, normal }: EndContext): void {
  const { grid } = draft;
  const reach = reachOf(draft, operators.table, choice, normal) ?? 0;
  const first = normal > 0 ? grid.cells - reach : 0;
  if (reach <= grid.cells && uniformRuns(grid, { first, last: first + reach }).length === 1) return;
  throw new InputError(
    KEY,
    choice,
    `it looks at ${reach} cells, and the grid has not so many of one width there.`,
  );
}

export function planLineEnd(given: OperatorChoice, context: EndContext): OperatorChoice {
  const { draft, operators, normal } = context;
  if (!Object.hasOwn(operators.table, given.kind))
    throw new InputError(KEY, given.kind, 'it needs the scheme.space fourier. Use pml.');
  const node = normal > 0 ? draft.grid.cells : 0;
  const isOpen =
    given.kind === 'transparent' &&
    !isPlugin(given.kind, operators.table) &&
    given.exterior === undefined;
  const wanted = isOpen ? bestCondition(draft, node) : given;
  if (isOpen) requireUnhidden(given, wanted, operators.table);
  const choice = planOperator(
    wanted,
    { key: KEY },
    equationInside({ equation: draft }, { node, normal }),
    operators.table,
  );
  requireRoom(choice, context);
  return choice;
}
