// The classical Runge–Kutta method of order 4 for u_t = −i H(t, u) u. It is stable while Δt times
// every eigenvalue of H is within ±2√2.

import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import type { RelayMemory } from '../../transmission/relay-timer.js';
import { RelayEnd } from './relay-end.js';
import type { Stepper, StepperMemory, System } from './stepper.js';

/** As parts of the step. Each stage lies that far from u, along the slope of the one before. */
const STAGE_TIMES = [0, 0.5, 0.5, 1];

export class RungeKutta implements Stepper {
  private readonly stage: ComplexArray;
  /** H u at the four stages. */
  private readonly products: readonly ComplexArray[];
  private readonly relays: readonly (RelayEnd | undefined)[];

  constructor(private readonly system: System) {
    const { size, sides } = system.layout;
    this.stage = complexArray(size);
    this.products = STAGE_TIMES.map(() => complexArray(size));
    this.relays = sides.map((side) =>
      side.choice.kind === 'relay' ? new RelayEnd(system, side) : undefined,
    );
  }

  step(level: number): boolean {
    const { products, relays } = this;
    const { u, coefficients, hamiltonian, potentials, beams } = this.system;
    const { timeStep } = coefficients.equation;
    for (let index = 0; index < products.length; index++) {
      const part = STAGE_TIMES[index];
      const values = index === 0 ? u : this.stageAlong(products[index - 1], part * timeStep);
      hamiltonian.apply(values, potentials.total(values, level + part), products[index]);
      for (const beam of beams) beam?.addTo(products[index], index);
      for (const relay of relays) relay?.amend(level, values, products[index]);
    }
    this.finish(timeStep / 6);
    for (const relay of relays) relay?.watch(level + 1);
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

  private stageAlong(product: ComplexArray, span: number): ComplexArray {
    const { stage } = this;
    const { u } = this.system;
    for (let at = 0; at < u.length; at += 2) {
      stage[at] = u[at] + span * product[at + 1];
      stage[at + 1] = u[at + 1] - span * product[at];
    }
    return stage;
  }

  private finish(span: number): void {
    const [first, second, third, fourth] = this.products;
    const { u } = this.system;
    for (let re = 0, im = 1; re < u.length; re += 2, im += 2) {
      u[re] += span * (first[im] + 2 * (second[im] + third[im]) + fourth[im]);
      u[im] -= span * (first[re] + 2 * (second[re] + third[re]) + fourth[re]);
    }
  }
}
