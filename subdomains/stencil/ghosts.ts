// Values beyond the last unknown, at the outward offset m from it:
//
//     a wall:                     u_m = −u_{−m}
//     ∂n u = i κ u, three points: u_1 = u_{−1} + 2iκh u_0     (Bao, Tang and Xu, J. Comput. Phys. 235, 2013)
//     the same, more points:      u_m = e^{2iκmh} u_{−m}
//
// The last is exact for the wave e^{iκx}, and is the even mirror if κ = 0. For an envelope with the
// carrier K, κ is less by n K.

import { cellWidth } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import { type Complex, polar, ONE } from '../../numerics/complex.js';
import type { Layout, Side } from './layout.js';

/** A multiple of one unknown. */
export interface Term {
  readonly column: number;
  readonly weight: Complex;
}

function ghostOf(equation: LineEquation, { closure, normal, last }: Side, offset: number): Term[] {
  const column = last - normal * offset;
  if (closure.kind !== 'slope') return [{ column, weight: { re: -1, im: 0 } }];
  const wavenumber = closure.wavenumber - normal * (equation.carrier?.wavenumber ?? 0);
  const angle = 2 * wavenumber * offset * cellWidth(equation.grid);
  if (equation.spaceScheme !== 'fd2') return [{ column, weight: polar(1, angle) }];
  return [
    { column, weight: ONE },
    { column: last, weight: { re: 0, im: angle } },
  ];
}

/** The value at an index, which may lie past either end, as a sum over unknowns. */
export function termsAt(equation: LineEquation, { size, sides }: Layout, index: number): Term[] {
  if (sides.length === 0) return [{ column: (index + size) % size, weight: ONE }];
  const side = sides[index <= 0 ? 0 : 1];
  const offset = side.normal * (index - side.last);
  if (offset > 0) return ghostOf(equation, side, offset);
  const isZero = offset === 0 && side.closure.kind === 'wall';
  return isZero ? [] : [{ column: index, weight: ONE }];
}
