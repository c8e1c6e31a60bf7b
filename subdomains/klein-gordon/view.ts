// The energy of the Klein–Gordon equation in the domain:
//
//     ∫ ε² |u_t|² + |∇u|² + |u|²/ε² + ρ G,     with the G of `equations/energy-rule.ts`
//
// A scheme that holds two time levels has it half a step back, as the mean of both.

import { Interaction } from '../../equations/local-terms.js';
import { timeStep } from '../../equations/time-grid.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { addScaled } from '../../numerics/vectors.js';
import type { Laplacian } from '../layers/laplacian.js';
import { BoxView, type State, weightedSum } from '../view.js';
import type { KleinGordonEquation } from './semi-implicit.js';

export class KleinGordonView extends BoxView {
  private readonly interaction: Interaction;

  /** The second array of the state is u_t, or else the other time level. */
  constructor(
    private readonly equation: KleinGordonEquation,
    private readonly laplacian: Laplacian,
    private readonly hasVelocity: boolean,
  ) {
    super(equation.box, 1);
    this.interaction = new Interaction(equation.terms);
  }

  energy([u, second]: State, t: number): number {
    const { epsilon, time } = this.equation;
    if (this.hasVelocity) return epsilon ** 2 * this.mass([second]) + this.storedEnergy(u, t);
    const moving = (epsilon / timeStep(time)) ** 2 * this.mass([addScaled(u.slice(), -1, second)]);
    return moving + (this.storedEnergy(u, t) + this.storedEnergy(second, t)) / 2;
  }

  private storedEnergy(u: ComplexArray, t: number): number {
    const nonlinear = weightedSum(this.weights, this.interaction.energyDensity([u], t));
    return this.laplacian.squaredSlope(u) + this.mass([u]) / this.equation.epsilon ** 2 + nonlinear;
  }
}
