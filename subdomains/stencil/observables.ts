// The mass and the energy of the domain, without its layers, by the trapezoidal rule. A wide stencil
// with the weights w_m has the kinetic energy
//
//     (a/h) Σ_j Σ_m w_m (|u_{j+m} − u_j|² + |u_{j−m} − u_j|²)/2
//
// which is u*Ku between walls or on a ring. Past an end it reads the layer, or the ghost values.

import { Coefficients } from '../../equations/coefficients.js';
import { differencesOf } from '../../equations/differences.js';
import { allNodes, cellWidth } from '../../equations/grid.js';
import type { Observables } from '../../equations/line.js';
import {
  addComplex,
  type ComplexArray,
  complexArray,
  complexAt,
  multiply,
} from '../../numerics/complex.js';
import { termsAt } from './ghosts.js';
import type { System } from './stepper.js';

export class Meter {
  private readonly reach: number;
  /** Its measure is that of three points, so for more it is given no kinetic term. */
  private readonly coefficients: Coefficients;
  /** u at all nodes, and at `reach` more on each side. */
  private readonly padded: ComplexArray;

  constructor(private readonly system: System) {
    const { coefficients } = system;
    const { equation } = coefficients;
    this.reach = differencesOf(equation.spaceScheme).reach;
    this.coefficients =
      this.reach === 1 ? coefficients : new Coefficients({ ...equation, kinetic: 0 });
    this.padded = complexArray(equation.grid.cells + 1 + 2 * this.reach);
  }

  measure(level: number): Observables {
    const { coefficients, padded, reach } = this;
    this.pad();
    const inside = padded.subarray(2 * reach, -2 * reach);
    coefficients.carrier?.turn(inside, 0, level, 1);
    const { mass, energy } = coefficients.measure(
      allNodes(coefficients.equation.grid),
      inside,
      level,
    );
    return { mass, energy: energy + (reach === 1 ? 0 : this.kineticEnergy()) };
  }

  private pad(): void {
    const { padded, reach } = this;
    const { u, layout, coefficients } = this.system;
    const { first, nodes } = layout;
    const fill = (place: number): void => {
      for (const { column, weight } of termsAt(coefficients.equation, layout, first + place)) {
        const { re, im } = multiply(weight, complexAt(u, column));
        addComplex(padded, reach + place, re, im);
      }
    };
    padded.fill(0);
    padded.set(u.subarray(2 * first, 2 * (first + nodes)), 2 * reach);
    for (let place = -reach; place < 0; place++) fill(place);
    for (let place = nodes; reach + place < padded.length / 2; place++) fill(place);
  }

  private kineticEnergy(): number {
    const { padded, reach } = this;
    const { kinetic, grid, spaceScheme } = this.system.coefficients.equation;
    const { second } = differencesOf(spaceScheme);
    let sum = 0;
    for (let node = 0; node <= grid.cells; node++) {
      const share = node === 0 || node === grid.cells ? 0.25 : 0.5;
      const at = 2 * (reach + node);
      for (let offset = -reach; offset <= reach; offset++) {
        const re = padded[at + 2 * offset] - padded[at];
        const im = padded[at + 2 * offset + 1] - padded[at + 1];
        sum += share * second[Math.abs(offset)] * (re * re + im * im);
      }
    }
    return (kinetic * sum) / cellWidth(grid);
  }
}
