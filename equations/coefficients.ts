// The fields of an equation, compiled once for a thread.

import type { ComplexArray } from '../numerics/complex.js';
import type { QuadraturePoint } from '../numerics/quadrature.js';
import { Scratch } from '../numerics/scratch.js';
import { CarrierPath } from './carrier.js';
import { type Drive, driveOf } from './drive.js';
import { energyRule } from './energy-rule.js';
import { type PreparedField, prepareField, prepareMeanOverStep } from './evaluator.js';
import { createSampler, createUncheckedSampler, type Sampler } from './field.js';
import { hasVaryingImaginaryPart } from './formula/analyse.js';
import type { Instant } from './formula/compile.js';
import { cubicCoefficients } from './formula/monomials.js';
import { type NodeRange, uniformRuns } from './grid.js';
import {
  equationAt,
  type LineEquation,
  measure,
  type Observables,
  timeDependentPotential,
} from './line.js';
import { densities, LEAST_DENSITY } from './nonlinear-step.js';
import { timeAt } from './time-grid.js';

export class Coefficients {
  readonly initial: Sampler;
  readonly potential: Sampler;
  /** V̄ over a step, if V depends on t. */
  readonly meanPotential?: PreparedField;
  /** The same in parts, if it has them and the equation is linear. */
  readonly drive?: Drive;
  readonly nonlinearity?: PreparedField;
  /** f as the coefficients of a cubic in ρ, if it is one. */
  readonly cubic?: readonly number[];
  readonly carrier?: CarrierPath;
  /** Whether Im (V + f) may turn positive in a way that the first values do not show. */
  readonly mayGain: boolean;
  private readonly f?: { readonly checked: Sampler; readonly unchecked: Sampler };
  private readonly energyRule: readonly QuadraturePoint[];
  private readonly rho = new Scratch();

  constructor(readonly equation: LineEquation) {
    const { grid, potential, initial, nonlinearity } = equation;
    const moving = timeDependentPotential(equation);
    this.carrier = equation.carrier && new CarrierPath(equation.carrier, grid, equation.time);
    this.initial = createSampler(initial, grid);
    this.potential = createSampler(potential, grid);
    this.meanPotential = moving && prepareMeanOverStep(moving);
    this.drive = moving && !nonlinearity ? driveOf(moving) : undefined;
    this.nonlinearity = nonlinearity && prepareField(nonlinearity);
    if (nonlinearity && 'expression' in nonlinearity) {
      this.cubic = cubicCoefficients(nonlinearity.expression);
    }
    this.f = nonlinearity && {
      checked: createSampler(nonlinearity, grid),
      unchecked: createUncheckedSampler(nonlinearity, grid),
    };
    this.energyRule = nonlinearity ? energyRule(nonlinearity) : [];
    this.mayGain = [moving, nonlinearity].some(
      (field) => field && ('callback' in field || hasVaryingImaginaryPart(field.expression)),
    );
  }

  /** The two ends of a step. */
  spanOf(step: number): Instant {
    const { time } = this.equation;
    return { t: timeAt(time, step + 1), tBefore: timeAt(time, step) };
  }

  /** f(|u|²) at a time level, which may be a half one. The array is good until the next call. */
  nonlinearTerm(nodes: NodeRange, u: ComplexArray, level: number): ComplexArray | undefined {
    const t = timeAt(this.equation.time, level);
    return this.f?.checked(nodes, { t, rho: densities(u, this.rho.borrow(u.length / 2)) });
  }

  /** Sets `target` to the mean of f over the densities from |u|² to |2v − u|². */
  meanNonlinearTerm(
    nodes: NodeRange,
    [u, v]: readonly ComplexArray[],
    level: number,
    target: ComplexArray,
  ): void {
    const t = timeAt(this.equation.time, level);
    const rho = this.rho.borrow(u.length / 2);
    target.fill(0);
    for (const { point, weight } of this.energyRule) {
      for (let at = 0; at < u.length; at += 2) {
        const before = u[at] ** 2 + u[at + 1] ** 2;
        const after = (2 * v[at] - u[at]) ** 2 + (2 * v[at + 1] - u[at + 1]) ** 2;
        rho[at / 2] = before + point * (after - before) + LEAST_DENSITY;
      }
      const values = (this.f?.checked as Sampler)(nodes, { t, rho });
      for (let at = 0; at < target.length; at++) target[at] += weight * values[at];
    }
  }

  /** Throws an InputError that names the place, if V is not finite at either end of the step. */
  requireFinitePotential(nodes: NodeRange, step: number): void {
    for (const level of [step, step + 1])
      this.potential(nodes, { t: timeAt(this.equation.time, level) });
  }

  /** Likewise for f(|u|²). */
  requireFiniteNonlinearity(nodes: NodeRange, u: ComplexArray, level: number): void {
    this.nonlinearTerm(nodes, u, level);
  }

  /** V is worked out again, which costs less than a snapshot and saves keeping it. */
  measure(nodes: NodeRange, u: ComplexArray, level: number): Observables {
    const t = timeAt(this.equation.time, level);
    const potential = this.potential(nodes, { t });
    this.carrier?.addLaserTerm(potential, nodes.first, level);
    if (this.f) this.addEnergyDensity(this.f.unchecked, nodes, { u, t }, potential);
    const total = { mass: 0, energy: 0 };
    for (const { first, last } of uniformRuns(this.equation.grid, nodes)) {
      const [from, to] = [2 * (first - nodes.first), 2 * (last + 1 - nodes.first)];
      const part = measure(
        equationAt(this.equation, first),
        u.subarray(from, to),
        potential.subarray(from, to),
      );
      total.mass += part.mass;
      total.energy += part.energy;
    }
    return total;
  }

  private addEnergyDensity(
    f: Sampler,
    nodes: NodeRange,
    { u, t }: { u: ComplexArray; t: number },
    potential: ComplexArray,
  ): void {
    const rho = this.rho.borrow(u.length / 2);
    for (const { point, weight } of this.energyRule) {
      const values = f(nodes, { t, rho: densities(u, rho, point) });
      for (let at = 0; at < values.length; at += 2) potential[at] += weight * values[at];
    }
  }
}
