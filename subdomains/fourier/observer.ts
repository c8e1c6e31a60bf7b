// The mass ∫ρ and the energy ∫ a |u_x|² + Re (V + G) ρ over the domain, without its layers. G is that of
// `equations/energy-rule.ts`. The derivative and the integrals are those of the series.

import { energyRule } from '../../equations/energy-rule.js';
import { createUncheckedSampler, type Sampler } from '../../equations/field.js';
import type { LineEquation, Observables } from '../../equations/line.js';
import { densities } from '../../equations/nonlinear-step.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { lengthOf } from '../../numerics/portion.js';
import type { QuadraturePoint } from '../../numerics/quadrature.js';
import type { Layout } from './layout.js';
import type { Series } from './series.js';
import type { Term } from './terms.js';

function densityAt(values: ComplexArray, index: number): number {
  return values[2 * index] * values[2 * index] + values[2 * index + 1] * values[2 * index + 1];
}

export class Observer {
  private readonly ringWeights: Float64Array;
  /** At the nodes of the layout, each with the weights of its mirror images. */
  private readonly weights: Float64Array;
  private readonly derivative: ComplexArray;
  private readonly values: ComplexArray;
  private readonly rho: Float64Array;
  private readonly nonlinear?: { readonly f: Sampler; readonly rule: readonly QuadraturePoint[] };

  constructor(
    private readonly equation: LineEquation,
    private readonly layout: Layout,
    private readonly series: Series,
    private readonly potential: Term,
  ) {
    const { nonlinearity, grid } = equation;
    const nodes = lengthOf(layout.nodes);
    this.ringWeights = series.domainWeights();
    this.weights = new Float64Array(nodes);
    this.ringWeights.forEach((weight, node) => (this.weights[series.sourceOf(node)] += weight));
    this.derivative = series.derivative();
    this.values = complexArray(nodes);
    this.rho = new Float64Array(nodes);
    this.nonlinear = nonlinearity && {
      f: createUncheckedSampler(nonlinearity, grid),
      rule: energyRule(nonlinearity),
    };
  }

  measure(u: ComplexArray, t: number): Observables {
    const { weights } = this;
    let mass = 0;
    for (let node = 0; node < weights.length; node++) mass += weights[node] * densityAt(u, node);
    const ofPotential = this.expectation(u, this.potential.at({ t }, this.values));
    const energy = this.kineticEnergy(u) + ofPotential + this.nonlinearEnergy(u, t);
    // Weights in a layer have both signs, so an empty domain could come out just below 0.
    return { mass: Math.max(mass, 0), energy };
  }

  /** ∫ ρ Re(values). */
  private expectation(u: ComplexArray, values: ComplexArray): number {
    const { weights } = this;
    let sum = 0;
    for (let node = 0; node < weights.length; node++)
      sum += weights[node] * densityAt(u, node) * values[2 * node];
    return sum;
  }

  private kineticEnergy(u: ComplexArray): number {
    const { ringWeights } = this;
    const slope = this.series.filtered(u, this.derivative);
    let sum = 0;
    for (let node = 0; node < ringWeights.length; node++)
      sum += ringWeights[node] * densityAt(slope, node);
    return this.equation.kinetic * sum;
  }

  private nonlinearEnergy(u: ComplexArray, t: number): number {
    if (!this.nonlinear) return 0;
    const { rho } = this;
    let sum = 0;
    for (const { point, weight } of this.nonlinear.rule) {
      densities(u, rho, point);
      sum += weight * this.expectation(u, this.nonlinear.f(this.layout.nodes, { t, rho }));
    }
    return sum;
  }
}
