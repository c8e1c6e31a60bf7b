// Tells an unstable run from one that grows by right, long before it overflows. The equation has
//
//     d/dt ∫|u|² = 2 ∫ Im W |u|² − Σ_ends 2a Im(ū ∂n u)
//
// The mass is held against its first value, plus the gain and any net inflow at ends on a background.
// Losses are left out, which errs on the side of the run: a long step would overestimate them.

import { hasGain } from '../../equations/line.js';
import { cellWidth } from '../../equations/grid.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { type Side, withoutLayers } from './layout.js';
import type { System } from './stepper.js';

/** Of the mass over what is allowed. The mass of three-level schemes swings a little. */
const LARGEST_RATIO = 1.25;

export class MassBalance {
  /** A mass, over the cell width. */
  allowed: number;
  private readonly field: ComplexArray;
  private readonly mayGain: boolean;
  private readonly open: readonly Side[];

  constructor(private readonly system: System) {
    const { layout, coefficients, potentials, u } = system;
    this.field = withoutLayers(layout, u);
    this.mayGain = coefficients.mayGain || hasGain(potentials.total(u, 0));
    this.open = layout.sides.filter(({ choice }) => ['background', 'relay'].includes(choice.kind));
    this.allowed = this.mass();
  }

  /** After each step, with u at this level. */
  holds(level: number): boolean {
    const { timeStep } = this.system.coefficients.equation;
    const gain = this.mayGain ? this.gain(level) : 0;
    let inflow = 0;
    for (const side of this.open) inflow += this.inflow(side);
    for (const beam of this.system.beams) inflow += beam?.supply() ?? 0;
    this.allowed += timeStep * (gain + Math.max(inflow, 0));
    const mass = this.mass();
    return Number.isFinite(mass) && mass <= LARGEST_RATIO * this.allowed;
  }

  private mass(): number {
    const { field } = this;
    let sum = 0;
    for (let at = 0; at < field.length; at += 2)
      sum += field[at] * field[at] + field[at + 1] * field[at + 1];
    if (this.system.layout.sides.length === 0) return sum;
    const last = field.length - 2;
    return sum - (field[0] ** 2 + field[1] ** 2 + field[last] ** 2 + field[last + 1] ** 2) / 2;
  }

  /** With the layers, whose gain may flow back. */
  private gain(level: number): number {
    const { u, potentials } = this.system;
    const potential = potentials.total(u, level);
    let sum = 0;
    for (let at = 0; at < u.length; at += 2)
      sum += Math.max(potential[at + 1], 0) * (u[at] * u[at] + u[at + 1] * u[at + 1]);
    return 2 * sum;
  }

  private inflow({ edge, normal }: Side): number {
    const { u, coefficients } = this.system;
    const { kinetic, grid, carrier } = coefficients.equation;
    const width = cellWidth(grid);
    const own = 2 * edge;
    const inner = 2 * (edge - normal);
    const along = u[own] * u[inner] + u[own + 1] * u[inner + 1];
    const across = u[own] * u[inner + 1] - u[own + 1] * u[inner];
    const drift = normal * (carrier?.wavenumber ?? 0) * width;
    return (2 * kinetic * (across - drift * along)) / width ** 2;
  }
}
