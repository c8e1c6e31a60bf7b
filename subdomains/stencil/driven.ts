// A step with the sources of `beam.ts`. The midpoint rule has
//
//     (I + (iΔt/2) H) v = u + g,     g = −(iΔt/2) b z,     u′ = 2v − u = (2v − (u + g)) + g
//
// which is its plain step with g added before and after. rk4 adds b z at each stage itself.

import type { Complex } from '../../numerics/complex.js';
import type { Stepper, StepperMemory, System } from './stepper.js';

export class Driven implements Stepper {
  constructor(
    private readonly system: System,
    private readonly inner: Stepper,
  ) {}

  step(level: number): boolean {
    for (const beam of this.system.beams) beam?.open(level);
    this.kick();
    const isSettled = this.inner.step(level);
    this.kick();
    return isSettled;
  }

  /** A layer has no other memory, so z takes that place. */
  save(): StepperMemory {
    const memory = this.inner.save();
    const ends = this.system.beams.map((beam, side) => beam?.wave ?? memory.ends?.[side]);
    return { ...memory, ends };
  }

  restore(memory: StepperMemory): void {
    this.inner.restore(memory);
    this.system.beams.forEach((beam, side) => {
      if (beam) beam.wave = memory.ends?.[side] as Complex;
    });
  }

  private kick(): void {
    const { beams, coefficients, u } = this.system;
    const { timeScheme, timeStep } = coefficients.equation;
    if (timeScheme === 'rk4') return;
    for (const beam of beams) beam?.addTo(u, 0, { re: 0, im: -timeStep / 2 });
  }
}
