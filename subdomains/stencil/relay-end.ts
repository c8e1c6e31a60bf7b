// The end of `transmission/relay.ts` by a ghost value (Bian and Tang, Multiscale Sci. Eng., 2019).
// While a soliton with the outward speed w passes, that value adds (2a/(hw))(u_t + iωu) to the row
// H u of a background end. So there
//
//     i u_t = (H u + igω u)/(1 + ig),     g = 2a/(hw)

import { cellWidth } from '../../equations/grid.js';
import { timeAt } from '../../equations/time-grid.js';
import { type ComplexArray, setComplex } from '../../numerics/complex.js';
import { backgroundAt, type RelayOptions } from '../../transmission/relay.js';
import { RelayTimer } from '../../transmission/relay-timer.js';
import type { Side } from './layout.js';
import type { System } from './stepper.js';

export class RelayEnd {
  readonly timer: RelayTimer;
  private readonly frequency: number;

  constructor(
    private readonly system: System,
    private readonly side: Side,
  ) {
    const { coefficients } = system;
    const options = side.choice as Side['choice'] & RelayOptions;
    const { density, frequency } = backgroundAt(options, coefficients, side.node);
    this.timer = new RelayTimer({ ...options, density }, cellWidth(coefficients.equation.grid));
    this.frequency = frequency;
  }

  /** Amends `product`, which is H u for a stage u of the step from this level. */
  amend(level: number, u: ComplexArray, product: ComplexArray): void {
    const { kinetic, grid, time } = this.system.coefficients.equation;
    const { edge } = this.side;
    const speed = this.timer.speedAt(timeAt(time, level));
    if (speed === undefined) return;
    const g = (2 * kinetic) / (cellWidth(grid) * speed);
    const re = product[2 * edge] - g * this.frequency * u[2 * edge + 1];
    const im = product[2 * edge + 1] + g * this.frequency * u[2 * edge];
    setComplex(product, edge, (re + g * im) / (1 + g * g), (im - g * re) / (1 + g * g));
  }

  /** Once u is at this level. */
  watch(level: number): void {
    const { u, coefficients } = this.system;
    const { edge, normal } = this.side;
    this.timer.see(timeAt(coefficients.equation.time, level), (depth) => {
      const at = 2 * (edge - normal * depth);
      return u[at] * u[at] + u[at + 1] * u[at + 1];
    });
  }
}
