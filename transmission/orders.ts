// What the potential, gauge and Padé operators share. Each approximates the symbol
//
//     S = −i √(i∂t − V) − ∂nV / (4 (i∂t − V)) + …
//
// and takes its second term in at order 4.

import type { Use } from './boundary-operator.js';

export interface Ordered {
  readonly order: number;
}

export function isEven({ order }: Ordered): boolean {
  return order < 4;
}

export function objection({ order }: Ordered, { equation, overlap }: Use): string | undefined {
  if (order < 4 || !equation.nonlinearity || overlap === undefined) return undefined;
  return (
    'order 4 needs the slope of the potential, and Besse and Xing found no consistent ' +
    'way to discretise that of a nonlinear term. Use a lower order.'
  );
}

/** An outer end has no neighbour to agree with, and takes the slope of N from its last two cells. */
export function readsWave({ order }: Ordered, { equation }: Use): number | undefined {
  return order === 4 && equation.nonlinearity ? 2 : undefined;
}

/** r = √|∂nV|/2 and sgn(∂nV) r, which split the second term so that it stays symmetric in time. */
export function splitSlope(slope: number): { root: number; signedRoot: number } {
  const root = Math.sqrt(Math.abs(slope)) / 2;
  return { root, signedRoot: Math.sign(slope) * root };
}
