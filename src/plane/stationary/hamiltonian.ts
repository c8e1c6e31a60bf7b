// The stationary equation  H u = μ M u  on a rectangle, with  H = a K + M_W  and  W = V + f(m u²)  as in
// `equations/plane.ts`. The state has uᵀMu = 1, and m is the mass. Absorbing sides add to H and to M.

import { energyRule } from '../../../equations/energy-rule.js';
import { LEAST_DENSITY } from '../../../equations/nonlinear-step.js';
import type { PlaneSampler } from '../../../equations/plane-sampler.js';
import { complexArray } from '../../../numerics/complex.js';
import { setScaled } from '../../../numerics/vectors.js';
import { type Patch, realParts } from './patch.js';
import type { PlaneSearch } from './search.js';
import { Tails } from './tails.js';

/** For a unit of mass. */
export interface Reading {
  readonly mu: number;
  readonly energy: number;
  readonly kinetic: number;
  /** The means of f, and of the G of `equations/energy-rule.ts`. */
  readonly nonlinear: number;
  readonly nonlinearEnergy: number;
  /** ‖Hφ − μφ‖/‖φ‖, and the size of the terms of μ. */
  readonly residual: number;
  readonly energyScale: number;
}

export class Hamiltonian {
  /** These three are of the state that was last taken: H u − μ M u, M u, and the state. */
  readonly residual: Float64Array;
  readonly weighted: Float64Array;
  readonly state: Float64Array;
  /** Less its least value. */
  readonly potential: Float64Array;
  readonly tails: Tails;
  private readonly total: Float64Array;
  private readonly product: Float64Array;
  private readonly scratch: Float64Array;
  /** f, in the real parts. */
  private readonly term: Float64Array;
  private readonly ofNonlinearity?: PlaneSampler;
  private means = { kinetic: NaN, total: NaN, mu: NaN };

  constructor(
    readonly patch: Patch,
    readonly search: PlaneSearch,
  ) {
    [this.residual, this.weighted, this.state, this.total, this.product, this.scratch] = Array.from(
      { length: 6 },
      () => patch.create(),
    );
    this.potential = realParts(patch.sample(search.layout.equation.potential));
    this.tails = new Tails(patch, this.potential);
    this.term = complexArray(patch.size);
    this.ofNonlinearity = search.nonlinearity && patch.samplerOf(search.nonlinearity);
  }

  /** Makes these values the state, once they are normalised. */
  take(values: Float64Array): void {
    const { patch, state, weighted, residual, total } = this;
    const scale = 1 / Math.sqrt(patch.dot(values, patch.apply(patch.mass, values, weighted)));
    setScaled(state, scale, values);
    setScaled(weighted, scale, weighted);
    const kinetic = patch.dot(state, patch.apply(patch.stiffness, state, residual));
    const mean = this.addPotential();
    const [ofH, ofMass] = this.tails.read(state, total);
    const mu = (kinetic + mean + ofH) / (1 + ofMass);
    for (let node = 0; node < state.length; node++) residual[node] -= mu * weighted[node];
    this.tails.addTo(residual, mu);
    patch.clearWalls(residual);
    this.means = { kinetic, total: mean, mu };
  }

  read(): Reading {
    const { patch, state, weighted, residual, potential, scratch } = this;
    const { kinetic, total, mu } = this.means;
    const { lowest } = this.search;
    for (let node = 0; node < state.length; node++) scratch[node] = potential[node] * state[node];
    const mean = patch.dot(scratch, weighted);
    for (let node = 0; node < state.length; node++)
      scratch[node] = residual[node] / patch.areas[node];
    const size = patch.norm(scratch);
    const nonlinear = this.ofNonlinearity ? total - mean : 0;
    const nonlinearEnergy = this.nonlinearEnergy(1);
    const terms = kinetic + Math.min(Math.abs(mean), Math.abs(mean + lowest)) + Math.abs(nonlinear);
    return {
      ...{ kinetic, nonlinear, nonlinearEnergy },
      mu: mu + lowest,
      energy: mu + lowest - nonlinear + nonlinearEnergy,
      residual: size,
      energyScale: Math.max(terms, patch.leastEnergy),
    };
  }

  /** The mean of G, if the density were this many times higher. */
  nonlinearEnergy(factor: number): number {
    const { nonlinearity } = this.search;
    const { state, weighted } = this;
    let sum = 0;
    for (const { point, weight } of nonlinearity ? energyRule(nonlinearity) : []) {
      const term = this.termAt(factor * point);
      for (let node = 0; node < state.length; node++)
        sum += weight * term[2 * node] * state[node] * weighted[node];
    }
    return this.patch.ranks.sum(sum);
  }

  /** Whether f falls anywhere as the density rises. */
  attracts(): boolean {
    const before = realParts(this.termAt(1));
    const after = this.termAt(2);
    return this.patch.ranks.any(before.some((value, node) => after[2 * node] < value));
  }

  private termAt(factor: number): Float64Array {
    const { state, scratch: rho, term, ofNonlinearity } = this;
    if (!ofNonlinearity) return term;
    const scale = factor * this.search.mass;
    const least = LEAST_DENSITY;
    for (let node = 0; node < rho.length; node++) rho[node] = scale * state[node] ** 2 + least;
    return ofNonlinearity(term, { t: 0, rho });
  }

  /** Adds M_W u to the residual, and returns the mean of W. */
  private addPotential(): number {
    const { patch, state, weighted, residual, potential, total, product, scratch } = this;
    const term = this.termAt(1);
    for (let node = 0; node < state.length; node++) {
      total[node] = potential[node] + term[2 * node];
      scratch[node] = total[node] * state[node];
    }
    patch.apply(patch.mass, scratch, product);
    for (let node = 0; node < state.length; node++)
      residual[node] += (product[node] + total[node] * weighted[node]) / 2;
    return patch.dot(scratch, weighted);
  }
}
