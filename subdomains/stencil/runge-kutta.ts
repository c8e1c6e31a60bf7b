// The classical Runge–Kutta method of order 4 for u_t = −i H(t, u) u. It is stable while Δt times
// every eigenvalue of H is within ±2√2.

import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import type { RelayMemory } from '../../transmission/relay-timer.js';
import { RelayEnd } from './relay-end.js';
import type { Stepper, StepperMemory, System } from './stepper.js';

export class RungeKutta implements Stepper {
  private readonly stage: ComplexArray;
  /** H u at the last stage, and the weighted sum of those before. */
  private readonly product: ComplexArray;
  private readonly sum: ComplexArray;
  private readonly relays: readonly (RelayEnd | undefined)[];

  constructor(private readonly system: System) {
    const { size, sides } = system.layout;
    this.stage = complexArray(size);
    this.product = complexArray(size);
    this.sum = complexArray(size);
    this.relays = sides.map((side) =>
      side.choice.kind === 'relay' ? new RelayEnd(system, side) : undefined,
    );
  }

  step(level: number): boolean {
    const { stage } = this;
    const { u, coefficients } = this.system;
    const { timeStep } = coefficients.equation;
    this.sum.fill(0);
    this.evaluate(u, level, 0);
    this.advance(1, timeStep / 2);
    this.evaluate(stage, level, 0.5);
    this.advance(2, timeStep / 2);
    this.evaluate(stage, level, 0.5);
    this.advance(2, timeStep);
    this.evaluate(stage, level, 1);
    this.finish(timeStep / 6);
    for (const relay of this.relays) relay?.watch(level + 1);
    return true;
  }

  save(): StepperMemory {
    return { ends: this.relays.map((relay) => relay?.timer.memory) };
  }

  restore({ ends = [] }: StepperMemory): void {
    this.relays.forEach((relay, side) => {
      if (relay) relay.timer.memory = ends[side] as RelayMemory;
    });
  }

  private evaluate(values: ComplexArray, level: number, part: number): void {
    const { hamiltonian, potentials } = this.system;
    hamiltonian.apply(values, potentials.total(values, level + part), this.product);
    for (const relay of this.relays) relay?.amend(level, values, this.product);
  }

  /** Adds the product to the sum, and takes the next stage this far from u. */
  private advance(weight: number, span: number): void {
    const { stage, product, sum } = this;
    const { u } = this.system;
    for (let at = 0; at < u.length; at += 2) {
      const re = product[at];
      const im = product[at + 1];
      sum[at] += weight * re;
      sum[at + 1] += weight * im;
      stage[at] = u[at] + span * im;
      stage[at + 1] = u[at + 1] - span * re;
    }
  }

  private finish(span: number): void {
    const { product, sum } = this;
    const { u } = this.system;
    for (let at = 0; at < u.length; at += 2) {
      u[at] += span * (sum[at + 1] + product[at + 1]);
      u[at + 1] -= span * (sum[at] + product[at]);
    }
  }
}
