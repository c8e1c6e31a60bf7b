// The terms N_n u_n of an equation for several components, point by point:
//
//     N_n = V_n(x, t) + Σ_m c_nm |u_m|² + f(ρ, x, t),     ρ = Σ_m |u_m|²
//
// Their energy density is Σ Re V_n |u_n|² + ½ Σ c_nm |u_n|² |u_m|² + ρ G, with the G of `energy-rule.ts`.

import type { Complex, ComplexArray } from '../numerics/complex.js';
import { addScaled, residentDoubles, setDensities, setProduct } from '../numerics/resident.js';
import { energyRule } from './energy-rule.js';
import type { LiveField } from './field.js';
import { LEAST_DENSITY } from './nonlinear-step.js';
import { gather, type Points, type Term, type TermSampler, termSampler } from './points.js';

/** It can be sent to a worker, unless it has a callback. */
export interface LocalTerms {
  readonly points: Points;
  /** One for each component. */
  readonly potentials: readonly (Term | undefined)[];
  readonly coupling?: readonly (readonly number[])[];
  readonly nonlinearity?: LiveField;
}

/** Those of some points of a line. */
export function termsWithin(terms: LocalTerms, first: number, count: number): LocalTerms {
  return {
    ...terms,
    points: { x: gather(terms.points.x, first, count, 1) },
    potentials: terms.potentials.map((term) =>
      term instanceof Float64Array ? gather(term, first, count) : term,
    ),
  };
}

function addToRealParts(target: ComplexArray, factor: number, values: Float64Array): void {
  for (let point = 0; point < values.length; point++) target[2 * point] += factor * values[point];
}

/** target += factor · rho · Re rates. */
function addEnergy(
  target: Float64Array,
  factor: number,
  rho: Float64Array,
  rates: ComplexArray,
): void {
  for (let point = 0; point < target.length; point++)
    target[point] += factor * rho[point] * rates[2 * point];
}

export class Interaction {
  /** ρ of the last call. */
  readonly density: Float64Array;
  private readonly densities: readonly Float64Array[];
  private readonly rates: ComplexArray;
  private readonly potentials: readonly (TermSampler | undefined)[];
  private readonly nonlinearity?: TermSampler;

  constructor(private readonly terms: LocalTerms) {
    const { points, potentials, nonlinearity } = terms;
    this.densities = potentials.map(() => residentDoubles(points.x.length));
    this.density = potentials.length > 1 ? residentDoubles(points.x.length) : this.densities[0];
    this.rates = residentDoubles(2 * points.x.length);
    this.potentials = potentials.map((term) => term && termSampler(term, points));
    this.nonlinearity = nonlinearity && termSampler(nonlinearity, points);
  }

  /** result_n = factor · N_n u_n. */
  apply(
    u: readonly ComplexArray[],
    t: number,
    factor: Complex,
    result: readonly ComplexArray[],
  ): void {
    this.measure(u);
    const shared = this.nonlinearity?.(t, this.density);
    u.forEach((values, component) => {
      setProduct(result[component], factor, this.allRates(component, t, shared), values);
    });
  }

  energyDensity(u: readonly ComplexArray[], t: number): Float64Array {
    const { density, terms, nonlinearity } = this;
    const energy = new Float64Array(density.length);
    this.measure(u);
    this.densities.forEach((rho, one) => addEnergy(energy, 1, rho, this.ownRates(one, t, 0.5)));
    if (!nonlinearity || !terms.nonlinearity) return energy;
    const scaled = new Float64Array(density.length);
    for (const { point, weight } of energyRule(terms.nonlinearity))
      addEnergy(
        energy,
        weight,
        density,
        nonlinearity(t, addScaled(scaled.fill(0), point, density)),
      );
    return energy;
  }

  private measure(u: readonly ComplexArray[]): void {
    u.forEach((values, component) =>
      setDensities(this.densities[component], values, LEAST_DENSITY),
    );
    if (u.length === 1) return;
    this.density.fill(0);
    for (const rho of this.densities) addScaled(this.density, 1, rho);
  }

  /** N, where `shared` is f. A single term is taken as it stands. */
  private allRates(component: number, t: number, shared: ComplexArray | undefined): ComplexArray {
    if (shared && !this.potentials[component] && !this.terms.coupling) return shared;
    const rates = this.ownRates(component, t, 1);
    return shared ? addScaled(rates, 1, shared) : rates;
  }

  private ownRates(component: number, t: number, shareOfCoupling: number): ComplexArray {
    const { rates } = this;
    const potential = this.potentials[component]?.(t);
    if (potential) rates.set(potential);
    else rates.fill(0);
    this.terms.coupling?.[component].forEach((factor, other) =>
      addToRealParts(rates, shareOfCoupling * factor, this.densities[other]),
    );
    return rates;
  }
}
