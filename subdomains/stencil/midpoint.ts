// The midpoint rule for i u_t = (K + V + f) u, with V̄ and N as in `equations/nonlinear-step.ts`:
//
//     (I + (iΔt/2)(K + V̄ + N)) v = uⁿ,     uⁿ⁺¹ = 2v − uⁿ
//
// The matrix has the N of relaxation. Corrections to N go to the right side, so that a step needs
// one factorisation.

import { hasSettled, MOST_CORRECTIONS } from '../../equations/nonlinear-step.js';
import { type ComplexArray, complexArray, largestPart } from '../../numerics/complex.js';
import { ImplicitSystem } from './implicit-system.js';
import type { Stepper, StepperMemory, System } from './stepper.js';

/** What N is corrected to: nothing, f(|v|²), or the mean of f at the two levels. */
export type Correction = 'none' | 'midpoint' | 'trapezoid';

export class Midpoint implements Stepper {
  private readonly matrix: ImplicitSystem;
  private readonly halfStep: number;
  private readonly v: ComplexArray;
  private readonly potential: ComplexArray;
  /** N for the coming step. It is empty if the equation is linear. */
  private readonly nonlinear: ComplexArray;
  /** What corrections have added to the right side. */
  private readonly load: ComplexArray;

  constructor(
    private readonly system: System,
    private readonly correction: Correction,
  ) {
    const { hamiltonian, coefficients, potentials, u } = system;
    this.halfStep = coefficients.equation.timeStep / 2;
    this.matrix = new ImplicitSystem(hamiltonian, this.halfStep);
    this.v = complexArray(hamiltonian.size);
    this.potential = complexArray(hamiltonian.size);
    this.nonlinear = potentials.nonlinear(u, 0).slice();
    this.load = new Float64Array(correction === 'none' ? 0 : this.nonlinear.length);
  }

  step(level: number): boolean {
    const { v, matrix, nonlinear } = this;
    const { u, potentials } = this.system;
    const { isMoving, isNonlinear } = potentials;
    if (!matrix.isFactored || isMoving || isNonlinear) matrix.factor(this.meanPotential(level));
    v.set(u);
    matrix.solve(v);
    const isSettled = !isNonlinear || this.correction === 'none' || this.settle(level);
    for (let at = 0; at < u.length; at++) u[at] = 2 * v[at] - u[at];
    const fresh = potentials.nonlinear(u, level + 1);
    for (let at = 0; at < nonlinear.length; at++) nonlinear[at] = 2 * fresh[at] - nonlinear[at];
    return isSettled;
  }

  save(): StepperMemory {
    return this.nonlinear.length > 0 ? { nonlinear: this.nonlinear } : {};
  }

  restore({ nonlinear }: StepperMemory): void {
    if (nonlinear) this.nonlinear.set(nonlinear);
  }

  private meanPotential(level: number): ComplexArray {
    const { potential, nonlinear } = this;
    const { potentials } = this.system;
    potential.set(potentials.linear(level));
    const later = potentials.linear(level + 1);
    for (let at = 0; at < potential.length; at++) potential[at] = (potential[at] + later[at]) / 2;
    for (let at = 0; at < nonlinear.length; at++) potential[at] += nonlinear[at];
    return potential;
  }

  private settle(level: number): boolean {
    const { v, load } = this;
    const { u } = this.system;
    const amplitude = largestPart(u);
    let previous = Infinity;
    load.fill(0);
    for (let count = 0; count < MOST_CORRECTIONS; count++) {
      const fresh = this.corrected(level);
      const change = (2 * this.renewLoad(fresh)) / amplitude;
      if (hasSettled(change, previous)) {
        this.nonlinear.set(fresh);
        return amplitude === 0 || Number.isFinite(change);
      }
      previous = change;
      for (let at = 0; at < v.length; at++) v[at] = u[at] + load[at];
      this.matrix.solve(v);
    }
    return false;
  }

  private corrected(level: number): ComplexArray {
    const { v } = this;
    const { u, potentials } = this.system;
    if (this.correction === 'midpoint') return potentials.nonlinear(v, level + 0.5);
    const before = potentials.nonlinear(u, level).slice();
    const later = v.map((value, at) => 2 * value - u[at]);
    return potentials.nonlinear(later, level + 1).map((value, at) => (value + before[at]) / 2);
  }

  /** Sets the load to −(iΔt/2)(f − N) v, and returns its largest change. */
  private renewLoad(fresh: ComplexArray): number {
    const { v, load, nonlinear, halfStep } = this;
    let largest = 0;
    for (let at = 0; at < v.length; at += 2) {
      const excessRe = halfStep * (fresh[at] - nonlinear[at]);
      const excessIm = halfStep * (fresh[at + 1] - nonlinear[at + 1]);
      const re = excessRe * v[at + 1] + excessIm * v[at];
      const im = excessIm * v[at + 1] - excessRe * v[at];
      largest = Math.max(largest, Math.abs(re - load[at]) + Math.abs(im - load[at + 1]));
      load[at] = re;
      load[at + 1] = im;
    }
    return largest;
  }
}
