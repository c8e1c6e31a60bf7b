// The outer ends of the tridiagonal schemes.

import { uniformRuns } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { isSteadyAt } from '../../equations/steadiness.js';
import { equationInside, reachOf } from '../../subdomains/line/condition.js';
import { isPlugin, type OperatorChoice } from '../../transmission/registry.js';
import { isLinearAt } from './inflow.js';
import { planOperator, requireUnhidden } from './operators.js';
import type { EndContext } from './route.js';

const KEY = 'domain.boundary';

/**
 * What `transparent` stands for. Without an advection it is a condition that lets no mass in, which
 * those of order 4 do not promise. `docs/boundaries.md` has the reflections that this goes by.
 */
function bestCondition(draft: LineEquation, node: number): OperatorChoice {
  if (draft.advection) return { kind: 'advective', strategy: 'linearisation', order: 4 };
  // The exact end knows the waves of the grid, and an envelope may stand for a far shorter one.
  if (draft.carrier) return { kind: 'gauge', order: 2 };
  const isLinear = draft.inflow ? isLinearAt(draft, node) : !draft.nonlinearity;
  const isExact = isLinear && isSteadyAt(draft, node);
  return isExact ? { kind: 'transparent' } : { kind: 'transparent', exterior: 'gauged' };
}

function requireRoom(choice: OperatorChoice, { draft, operators, normal }: EndContext): void {
  const { grid } = draft;
  const reach = reachOf(draft, operators.table, choice, normal) ?? 0;
  const first = normal > 0 ? grid.cells - reach : 0;
  if (reach <= grid.cells && uniformRuns(grid, { first, last: first + reach }).length === 1) return;
  const remedy = grid.fine ? ' Keep the edges of domain.x.refine further from that end.' : '';
  const reason = `it looks at ${reach} cells, and the grid has not so many of one width there.`;
  throw new InputError(KEY, choice, reason + remedy);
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
