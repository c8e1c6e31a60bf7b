import type { OperationName } from './operations.js';

/** `tBefore`, the time at the start of a step, is ours: no formula of a user's can name it. */
export type Variable = 'x' | 'y' | 't' | 'rho' | 'tBefore' | Alias;

/** The position of an electron, or a polar coordinate. It is substituted before the formula runs. */
type Alias = `x${number}` | 'r' | 'theta';

/**
 * A formula that has passed the whitelist. It holds numbers and names from a fixed table and no
 * text of the user's, and it can be sent to a worker. A column is a real value, stored for each
 * point.
 */
export type Expression =
  | { readonly kind: 'number'; readonly re: number; readonly im: number }
  | { readonly kind: 'variable'; readonly name: Variable }
  | { readonly kind: 'column'; readonly index: number }
  | { readonly kind: 'call'; readonly name: OperationName; readonly inputs: readonly Expression[] };

/** A formula cannot be used. The caller knows which setting it belongs to. */
export class FormulaError extends Error {}
