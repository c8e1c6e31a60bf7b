// Static condensation. With the unknowns split into eliminated (e) and kept (k), A x = b becomes
//   (A_kk − A_ke A_ee⁻¹ A_ek) x_k = b_k − A_ke A_ee⁻¹ b_e,   x_e = A_ee⁻¹ (b_e − A_ek x_k).

import type { ComplexArray } from '../complex.js';

/** A factored system. Both steps take parts of values below 1e-200 for zero. */
export interface CondensedSystem {
  /** One value for each unknown; the caller writes the right side here. It is the system's own. */
  readonly values: ComplexArray;
  /** Forward elimination in place. Afterwards `values` at the kept unknowns is the condensed right side. */
  reduce(): void;
  /**
   * Back substitution in place, once the caller has put the solution at the kept unknowns. `values`
   * is all the state between the two steps, so a copy of it may be put back and substituted again.
   */
  substitute(): void;
}
