// The mass and the energy of `box-view.ts`, in the matrices of `magnetic-matrices.ts`.

import type { Observables } from '../../equations/line.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { type BoxMatrices, CENTRE, ENTRIES } from './box-matrices.js';
import { BoxView } from './box-view.js';
import { boxNode, type BoxPlace, type Tiling } from './decomposition.js';
import { MagneticMatrices } from './magnetic-matrices.js';

class MagneticView extends BoxView {
  constructor(
    tiling: Tiling,
    place: BoxPlace,
    private readonly factors: ComplexArray,
  ) {
    super(tiling, place);
  }

  override measure(u: ComplexArray, potential: ComplexArray): Observables {
    const { factors } = this;
    const [columns, rows] = this.inside;
    let mass = 0;
    let energy = 0;
    for (let column = columns.first; column < columns.last; column++) {
      const first = 2 * boxNode(this.place, [column, rows.first]);
      const end = first + 2 * (rows.last - rows.first);
      for (const bond of this.bonds) {
        for (let corner = first; corner < end; corner += 2) {
          const one = corner + bond.one;
          const other = corner + bond.other;
          const at = ENTRIES * one + 2 * (CENTRE + bond.entry);
          const re = factors[at] * u[other] - factors[at + 1] * u[other + 1];
          const im = factors[at] * u[other + 1] + factors[at + 1] * u[other];
          const product = bond.mass * (u[one] * re + u[one + 1] * im);
          // A factor across a cell is less than 1 in size.
          const lost = u[other] ** 2 + u[other + 1] ** 2 - (re ** 2 + im ** 2);
          const rise = (u[one] - re) ** 2 + (u[one + 1] - im) ** 2 + lost;
          mass += product;
          energy += (product * (potential[one] + potential[other]) - bond.stiffness * rise) / 2;
        }
      }
    }
    return { mass, energy };
  }
}

export function createView(tiling: Tiling, place: BoxPlace, matrices: BoxMatrices): BoxView {
  return matrices instanceof MagneticMatrices
    ? new MagneticView(tiling, place, matrices.factors)
    : new BoxView(tiling, place);
}
