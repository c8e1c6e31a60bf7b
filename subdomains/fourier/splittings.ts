// A step of i u_t = −a u_xx + W u as a product of the free flow A and the local flow B of W = V + f:
//
//     lie:       A(1) B(1)                                               in order of time
//     strang:    B(½) A(1) B(½)
//     yoshida:   B(c₁) A(d₁) B(c₂) A(d₂) B(c₂) A(d₁) B(c₁)               (Phys. Lett. A 150, 1990)
//
// The clock runs during B, whose partial sums all lie between 0 and 1. Those of A do not, and would ask
// for V before t = 0.

import type { TimeScheme } from '../../equations/schemes.js';

/** Parts of the step. `local` has one more than `free`, since B comes first and last. */
export interface Splitting {
  readonly order: number;
  readonly local: readonly number[];
  readonly free: readonly number[];
}

const D1 = 1 / (2 - Math.cbrt(2));
const D2 = 1 - 2 * D1;
const C1 = D1 / 2;
const C2 = (D1 + D2) / 2;

export const splittings: Readonly<Partial<Record<TimeScheme, Splitting>>> = {
  lie: { order: 1, local: [0, 1], free: [1] },
  strang: { order: 2, local: [0.5, 0.5], free: [1] },
  yoshida: { order: 4, local: [C1, C2, C2, C1], free: [D1, D2, D1] },
};
