// Boundary operators, checked against the place where they are to serve.

import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { magnitude, ZERO } from '../../numerics/complex.js';
import type { OperatorContext, OperatorKind, Use } from '../../transmission/boundary-operator.js';
import {
  isPlugin,
  type OperatorChoice,
  operatorContext,
  type OperatorTable,
  useOf,
} from '../../transmission/registry.js';
import { automaticP } from '../../transmission/robin.js';
import type { CheckedProblem } from '../problem/schema.js';
import type { InterfaceMethodKind } from '../schwarz/interface-method.js';

/** g carries both the flux and S v, and loses the smaller to rounding if they differ this much. */
const LARGEST_IMBALANCE = 1e4;

export const NEEDS_OVERLAP =
  'without overlap, neighbours would only hand the same value back and forth. Set ' +
  'solver.overlap to 1 or more, or use robin.';

/** The key of the setting, and the overlap if it is for an interface. */
interface Place {
  readonly key: string;
  readonly overlap?: number;
}

/** |present| with no potential, or nothing if the operator pins the value. */
function sizeOf(
  kind: OperatorKind,
  choice: OperatorChoice,
  context: OperatorContext,
): number | undefined {
  const operator = kind.create(choice, context, ZERO);
  if (operator.pinsValue) return undefined;
  return magnitude(operator.terms({ potential: ZERO, slope: ZERO }).present);
}

/** At a shared node, a condition that passes values alone or fluxes alone has false fixed points. */
function objectionAtInterface(
  size: number | undefined,
  overlap: number,
  context: OperatorContext,
): string | undefined {
  if (size === undefined) {
    return overlap > 0 ? undefined : NEEDS_OVERLAP;
  }
  const usual = automaticP(context);
  const imbalance = Math.max(size / usual, usual / size);
  if (imbalance <= LARGEST_IMBALANCE) return undefined;
  const digits = Math.min(16, Math.round(Math.log10(imbalance)));
  return (
    `its coefficient, of size ${size.toPrecision(3)}, is so far from ` +
    `${usual.toPrecision(3)} that rounding would cost the result about ${digits} digits.`
  );
}

/** A user's own operator is first called here. One that reads the wave cannot be tried without it. */
function objectionToTerms(
  kind: OperatorKind,
  choice: OperatorChoice,
  use: Use,
): string | undefined {
  if (kind.readsWave?.(choice, use) !== undefined) return undefined;
  try {
    const size = sizeOf(kind, choice, operatorContext(use.equation));
    return use.overlap === undefined ? undefined : objectionAtInterface(size, use.overlap, use);
  } catch (error) {
    return error instanceof Error ? error.message : String(error);
  }
}

/** The choice with its defaults filled in. */
export function planOperator(
  choice: OperatorChoice,
  { key, overlap }: Place,
  draft: LineEquation,
  table: OperatorTable,
): OperatorChoice {
  const kind = table[choice.kind];
  const use = useOf(draft, overlap);
  const refuse = (reason: string | undefined): void => {
    if (reason)
      throw new InputError(key, Object.keys(choice).length > 1 ? choice : choice.kind, reason);
  };
  refuse(kind.objection?.(choice, use));
  const resolved = { ...choice, ...kind.resolve?.(choice, use) };
  refuse(objectionToTerms(kind, resolved, use));
  return resolved;
}

/** A method that brings conditions of its own takes no others. */
export function requireOwnJoints(
  { transmission, overlap = 0 }: CheckedProblem['solver'],
  name: string,
  method: InterfaceMethodKind,
): void {
  if (!method.joints) return;
  const reason = `the method ${name} sets its own conditions, at a shared node. Leave this out.`;
  if (transmission) throw new InputError('solver.transmission', transmission, reason);
  if (overlap > 0) throw new InputError('solver.overlap', overlap, reason);
}

/** The size of g for a wave of amplitude 1. */
export function fluxScaleOf(
  choice: OperatorChoice,
  equation: LineEquation,
  table: OperatorTable,
): number {
  return sizeOf(table[choice.kind], choice, operatorContext(equation)) ?? 1;
}

/** For an outer end that stands for another of ours, whose name a plugin may have taken. */
export function requireUnhidden(
  given: OperatorChoice,
  meant: OperatorChoice,
  table: OperatorTable,
): void {
  if (!isPlugin(meant.kind, table)) return;
  const reason = `here it stands for ${meant.kind}, which a plugin hides. Rename the plugin's condition, or choose it by name.`;
  throw new InputError('domain.boundary', given.kind, reason);
}

/** For the schemes that have their ends built in, and call no operator. */
export function refusePlugin({ kind }: OperatorChoice, table: OperatorTable): void {
  if (!isPlugin(kind, table)) return;
  const reason =
    "a plugin's condition needs the scheme.space p1 or fd2, and a scheme.time such as midpoint.";
  throw new InputError('domain.boundary', kind, reason);
}
