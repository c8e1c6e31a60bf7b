// The mass and the energy of `box-view.ts`, in the matrices of `radial-axis.ts`.

import type { Observables } from '../../equations/line.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { BoxView } from './box-view.js';
import { boxNode, type BoxPlace, type Tiling } from './decomposition.js';

function squaredRise(u: ComplexArray, one: number, other: number): number {
  return (u[one] - u[other]) ** 2 + (u[one + 1] - u[other + 1]) ** 2;
}

export class PolarView extends BoxView {
  constructor(
    private readonly tiling: Tiling,
    place: BoxPlace,
  ) {
    super(tiling, place);
  }

  override measure(u: ComplexArray, potential: ComplexArray): Observables {
    const [radial, { width: angle }] = this.tiling.axes;
    const { kinetic } = this.tiling.layout.equation;
    const [columns, rows] = this.inside;
    const outward = 2 * this.place.shape.ny;
    const sums = { mass: 0, energy: 0 };
    for (let column = columns.first; column < columns.last; column++) {
      const { mass, stiffness } = radial.cell(column);
      const crossMass = radial.crossMass(column);
      const first = 2 * boxNode(this.place, [column, rows.first]);
      // Each cell gives each of its corners one node, and half of each edge that meets there.
      for (let corner = 0; corner < 4; corner++) {
        const [outer, later] = [corner >> 1, corner % 2];
        const area = (mass[2 * outer].re * angle) / 2;
        const ofRadial = (-kinetic * stiffness[1].re * angle) / 4;
        const ofAngular = (kinetic * crossMass[2 * outer].re) / (2 * angle);
        for (let cell = first; cell < first + 2 * (rows.last - rows.first); cell += 2) {
          const node = cell + outer * outward + 2 * later;
          const share = area * (u[node] ** 2 + u[node + 1] ** 2);
          sums.mass += share;
          sums.energy +=
            share * potential[node] +
            ofRadial * squaredRise(u, node, node + (outer ? -outward : outward)) +
            ofAngular * squaredRise(u, node, node + (later ? -2 : 2));
        }
      }
    }
    return sums;
  }
}
