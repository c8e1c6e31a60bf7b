// The axis r of polar differences, on which the weak form of −Δ = −(1/r) ∂r r ∂r − (1/r²) ∂θ² is
//
//     M = M[r] ⊗ Mθ,     K = K[r] ⊗ Mθ + M[1/r] ⊗ Kθ,
//
// with the weights in brackets, and masses lumped at the nodes. The first node of a disc lies half a cell
// from the centre, and stands for that half too. In a layer, r is the integral of the stretch.

import { type Grid } from '../../equations/grid.js';
import { add, type Complex, multiply, reciprocal, scale, ZERO } from '../../numerics/complex.js';
import type { OuterEnds } from '../line/decomposition.js';
import { type AxisCell, type CellMatrix, MeshAxis } from './mesh-axis.js';

export class RadialAxis extends MeshAxis {
  /** At each node. */
  private readonly radii: Complex[] = [];

  constructor(
    grid: Grid,
    ends: OuterEnds,
    private readonly isDisc: boolean,
  ) {
    super(grid, ends, 0);
    for (let node = 0; node <= this.last; node++) {
      this.radii.push(
        node <= grid.cells
          ? { re: grid.from + node * this.width, im: 0 }
          : add(this.radii[node - 1], scale(this.width, this.stretch(node - 0.5))),
      );
    }
  }

  /** It is real within the domain. */
  radius(node: number): number {
    return this.radii[node].re;
  }

  override cell(cell: number): AxisCell {
    const [inner, outer] = this.radii.slice(cell, cell + 2);
    const [own, coupling, other] = super.cell(cell).stiffness;
    const middle = scale(0.5, add(inner, outer));
    const link = multiply(middle, coupling);
    // What an entry on the diagonal has beyond the coupling is the impedance of a side.
    const diagonal = (entry: Complex, radius: Complex): Complex =>
      add(multiply(radius, add(entry, coupling)), scale(-1, link));
    return {
      mass: this.weightedMass(cell, inner, outer),
      stiffness: [diagonal(own, inner), link, diagonal(other, outer)],
    };
  }

  override crossMass(cell: number): CellMatrix {
    const [inner, outer] = this.radii.slice(cell, cell + 2).map(reciprocal);
    return this.weightedMass(cell, inner, outer);
  }

  private weightedMass(cell: number, inner: Complex, outer: Complex): CellMatrix {
    const [own, , other] = super.cell(cell).mass;
    const halves = this.isDisc && cell === 0 ? 2 : 1;
    return [scale(halves, multiply(inner, own)), ZERO, multiply(outer, other)];
  }
}
