// The DuFort–Frankel scheme for i u_t = H u (Wu, SIAM J. Numer. Anal. 33, 1996). It is the leapfrog
// rule, with the diagonal D of H applied to the mean of the outer levels:
//
//     (1 + iΔt D) uⁿ⁺¹ = (1 − iΔt D) uⁿ⁻¹ − 2iΔt (H − D) uⁿ
//
// That adds a (Δt/h)² u_tt to the equation. The first step is one of `midpoint.ts`.

import { type ComplexArray, complexArray, complexAt, setComplex } from '../../numerics/complex.js';
import { Midpoint } from './midpoint.js';
import type { Stepper, StepperMemory, System } from './stepper.js';
import { TransparentEnd } from './transparent-end.js';

export class DufortFrankel implements Stepper {
  private readonly earlier: ComplexArray;
  /** The diagonal of K with its sign changed, which as a potential leaves H − D. */
  private readonly lessDiagonal: ComplexArray;
  private readonly neighbours: ComplexArray;
  private readonly ends: readonly (TransparentEnd | undefined)[];

  constructor(private readonly system: System) {
    const { layout, hamiltonian, u } = system;
    this.earlier = u.slice();
    this.lessDiagonal = hamiltonian.diagonal().map((value) => -value);
    this.neighbours = complexArray(layout.size);
    this.ends = layout.sides.map((side) =>
      side.closure.kind === 'free' ? new TransparentEnd(system, side) : undefined,
    );
  }

  step(level: number): boolean {
    const { system, earlier } = this;
    const { u, potentials } = system;
    const isSettled = level > 0 || new Midpoint(system, 'midpoint').step(0);
    const potential = potentials.total(level > 0 ? u : earlier, level);
    if (level > 0) this.leap(potential);
    for (const end of this.ends) {
      if (!end) continue;
      const { edge, normal } = end.side;
      const { re, im } = end.next(complexAt(earlier, edge - normal), complexAt(potential, edge));
      setComplex(u, edge, re, im);
    }
    return isSettled;
  }

  save(): StepperMemory {
    return { earlier: this.earlier, ends: this.ends.map((end) => end?.history.save()) };
  }

  restore({ earlier, ends = [] }: StepperMemory): void {
    this.earlier.set(earlier as ComplexArray);
    this.ends.forEach((end, side) => end?.history.restore(ends[side] as ComplexArray));
  }

  /** As uⁿ⁺¹ = 2w − uⁿ⁻¹, with (1 + iΔt D) w = uⁿ⁻¹ − iΔt (H − D) uⁿ. */
  private leap(potential: ComplexArray): void {
    const { earlier, lessDiagonal, neighbours } = this;
    const { u, hamiltonian, coefficients } = this.system;
    const { timeStep } = coefficients.equation;
    hamiltonian.apply(u, lessDiagonal, neighbours);
    for (let at = 0; at < u.length; at += 2) {
      const pivotRe = 1 - timeStep * (potential[at + 1] - lessDiagonal[at + 1]);
      const pivotIm = timeStep * (potential[at] - lessDiagonal[at]);
      const factor = 2 / (pivotRe * pivotRe + pivotIm * pivotIm);
      const earlierRe = earlier[at];
      const earlierIm = earlier[at + 1];
      const re = earlierRe + timeStep * neighbours[at + 1];
      const im = earlierIm - timeStep * neighbours[at];
      earlier[at] = u[at];
      earlier[at + 1] = u[at + 1];
      u[at] = factor * (re * pivotRe + im * pivotIm) - earlierRe;
      u[at + 1] = factor * (im * pivotRe - re * pivotIm) - earlierIm;
    }
  }
}
