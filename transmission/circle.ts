// An operator on a circle of curvature κ = ±1/R, which is negative if the normal points to the centre.
//
// With u = w e^{imθ}/√r, the equation is that of a line for w, under V + a (m² − ¼)/r². So ∂n + S becomes
// ∂n + κ/2 + S, with S taken for that potential. For the potential strategy and a = 1 this is
//
//     e^{−iπ/4} D½ + κ/2 + (e^{iπ/4}/2) (V − κ²/4 − ∂s²) I½ + i (κ³/8 + κ ∂s²/2) I
//
// (after Antoine, Lorin and Bandrauk, J. Sci. Comput. 64, 2015, with the signs derived anew).

import { add, type Complex } from '../numerics/complex.js';
import type { BoundaryOperator, Site } from './boundary-operator.js';

/** One mode along a side, which is straight if it has no curvature. */
export interface SideMode {
  readonly kinetic: number;
  readonly curvature: number;
  /** The mean of V under the mode, and its eigenvalue of −a ∂s². */
  readonly potential: number;
  readonly tangential: number;
}

/** `create` makes an operator for a line with a constant V. */
export function operatorOnMode(
  { kinetic, curvature, potential, tangential }: SideMode,
  create: (potential: Complex) => BoundaryOperator,
): { operator: BoundaryOperator; site: Site } {
  const barrier = tangential - (kinetic * curvature ** 2) / 4;
  const site = {
    potential: { re: potential + barrier, im: 0 },
    slope: { re: -2 * curvature * barrier, im: 0 },
  };
  const onLine = create(site.potential);
  const operator: BoundaryOperator = {
    terms(at) {
      const { present, past } = onLine.terms(at);
      return { present: add(present, { re: curvature / 2, im: 0 }), past };
    },
    record: (trace, at) => onLine.record?.(trace, at),
    save: () => onLine.save?.(),
    restore: (memory) => onLine.restore?.(memory),
  };
  return { operator, site };
}
