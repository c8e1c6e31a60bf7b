import type { Box } from '../../equations/box.js';
import { multiplyRows } from '../../numerics/rows.js';
import { BoxView, type State, weightedDot } from '../view.js';
import { hamiltonianRows, type NonlocalEquation } from './scheme.js';

/** The energy is Re ⟨ψ, (L + V) ψ⟩ over the domain. */
export class NonlocalView extends BoxView {
  constructor(
    box: Box,
    private readonly equation: NonlocalEquation,
  ) {
    super(box, 1);
  }

  energy([psi]: State): number {
    return weightedDot(
      this.weights,
      psi,
      multiplyRows(hamiltonianRows(this.equation), psi, psi.slice()),
    );
  }
}
