// The outer ends of the tridiagonal schemes.

import { InputError } from '../../equations/input-error.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import { planOperator } from './operators.js';
import type { EndContext } from './route.js';

export function planLineEnd(
  given: OperatorChoice,
  { draft, operators, normal }: EndContext,
): OperatorChoice {
  const key = 'domain.boundary';
  if (!Object.hasOwn(operators.table, given.kind))
    throw new InputError(key, given.kind, 'it needs the scheme.space fourier. Use pml.');
  return planOperator(given, { key, normal }, draft, operators.table);
}
