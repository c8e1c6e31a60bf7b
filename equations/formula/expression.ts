import type { OperationName } from './operations.js';

/**
 * A formula that has passed the whitelist. It holds numbers and names from a fixed table and no
 * text of the user's, and it can be sent to a worker.
 */
export type Expression =
  | { readonly kind: 'number'; readonly re: number; readonly im: number }
  | { readonly kind: 'x' }
  | { readonly kind: 'call'; readonly name: OperationName; readonly inputs: readonly Expression[] };

/** A formula cannot be used. The caller knows which setting it belongs to. */
export class FormulaError extends Error {}
