// The three-level scheme SIFD (Bao, Tang and Xu, J. Comput. Phys. 235, 2013) for i u_t = (K + V + f) u:
//
//     (I + iΔt (K + Vⁿ)) w = uⁿ⁻¹ − iΔt f(|uⁿ|²) uⁿ,     uⁿ⁺¹ = 2w − uⁿ⁻¹
//
// V is in the matrix, where it does not limit the step. The first step is Crank–Nicolson.

import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { ImplicitSystem } from './implicit-system.js';
import { Midpoint } from './midpoint.js';
import type { Stepper, StepperMemory, System } from './stepper.js';

export class SemiImplicit implements Stepper {
  private readonly matrix: ImplicitSystem;
  private readonly earlier: ComplexArray;
  private readonly mean: ComplexArray;

  constructor(private readonly system: System) {
    this.matrix = new ImplicitSystem(system.hamiltonian, system.coefficients.equation.timeStep);
    this.earlier = system.u.slice();
    this.mean = complexArray(system.layout.size);
  }

  step(level: number): boolean {
    const { system, matrix, earlier, mean } = this;
    const { u, potentials } = system;
    if (level === 0) return new Midpoint(system, 'trapezoid').step(0);
    if (!matrix.isFactored || potentials.isMoving) matrix.factor(potentials.linear(level));
    this.fillRightSide(potentials.nonlinear(u, level));
    matrix.solve(mean);
    for (let at = 0; at < u.length; at++) {
      const later = 2 * mean[at] - earlier[at];
      earlier[at] = u[at];
      u[at] = later;
    }
    return true;
  }

  save(): StepperMemory {
    return { earlier: this.earlier };
  }

  restore({ earlier }: StepperMemory): void {
    this.earlier.set(earlier as ComplexArray);
  }

  private fillRightSide(nonlinear: ComplexArray): void {
    const { mean } = this;
    const { u, coefficients } = this.system;
    const { timeStep } = coefficients.equation;
    mean.set(this.earlier);
    for (let at = 0; at < nonlinear.length; at += 2) {
      mean[at] += timeStep * (nonlinear[at] * u[at + 1] + nonlinear[at + 1] * u[at]);
      mean[at + 1] -= timeStep * (nonlinear[at] * u[at] - nonlinear[at + 1] * u[at + 1]);
    }
  }
}
