// What the potential, gauge and Padé operators share. Each approximates the symbol
//
//     S = −i √(i∂t − V) − ∂nV / (4 (i∂t − V)) + …
//
// and takes its second term in at order 4.

import type { Site, Use } from './boundary-operator.js';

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

/**
 * Two factors of ∂nV/4, for inside and outside the integral. They are r = √|∂nV|/2 and sgn(∂nV) r, which
 * keep the term symmetric in time. The slope of a nonlinear term stays outside, as Antoine, Besse and
 * Szeftel have it: a soliton is then reflected a fifth less. So does that of a laser, as Antoine, Lorin and
 * Bandrauk have it: r has a cusp at each zero of the field, which can make an iteration diverge.
 */
export function splitSlope(site: Site, kinetic: number): { root: number; signedRoot: number } {
  const slope = site.slope.re / kinetic;
  if (site.wave || site.isDriven) return { root: 1, signedRoot: slope / 4 };
  const root = Math.sqrt(Math.abs(slope)) / 2;
  return { root, signedRoot: Math.sign(slope) * root };
}
