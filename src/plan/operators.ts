// Boundary operators, checked against the place where they are to serve.

import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { characterOf } from '../../equations/line.js';
import { magnitude, ZERO } from '../../numerics/complex.js';
import {
  type OperatorChoice,
  operatorContext,
  type OperatorTable,
} from '../../transmission/registry.js';

/** The key of the setting, and the overlap if it is for an interface. */
interface Place {
  readonly key: string;
  readonly overlap?: number;
}

/** The choice with its defaults filled in. */
export function planOperator(
  choice: OperatorChoice,
  { key, overlap }: Place,
  draft: LineEquation,
  table: OperatorTable,
): OperatorChoice {
  const kind = table[choice.kind];
  const context = operatorContext(draft);
  const objection = kind.objection?.(choice, { ...context, ...characterOf(draft), overlap });
  if (objection)
    throw new InputError(key, Object.keys(choice).length > 1 ? choice : choice.kind, objection);
  return { ...choice, ...kind.resolve?.(choice, context) };
}

/** The size of g for a wave of amplitude 1. */
export function fluxScaleOf(
  choice: OperatorChoice,
  equation: LineEquation,
  table: OperatorTable,
): number {
  const operator = table[choice.kind].create(choice, operatorContext(equation), ZERO);
  return operator.pinsValue
    ? 1
    : magnitude(operator.terms({ potential: ZERO, slope: ZERO }).present);
}

/** Sweeps from rest have a memory of their own, for one window. */
export function operatorBytes(
  choice: OperatorChoice,
  table: OperatorTable,
  steps: number,
  window: number,
): number {
  const kind = table[choice.kind];
  return (kind.bytes?.(choice, steps) ?? 0) + (kind.bytes?.(choice, window) ?? 0);
}
