// The whole line under differences of any width, and under explicit steps.

import { Coefficients } from '../../equations/coefficients.js';
import type { LineEquation, Observables } from '../../equations/line.js';
import { type ComplexArray, complexArray, setComplex } from '../../numerics/complex.js';
import type { OuterEnds } from '../line/decomposition.js';
import type { SubdomainState } from '../local-solver.js';
import type { WholeLine } from '../whole-line.js';
import { beamsOf } from './beam.js';
import { Driven } from './driven.js';
import { DufortFrankel } from './dufort-frankel.js';
import { Hamiltonian } from './hamiltonian.js';
import { layoutOf, withoutLayers } from './layout.js';
import { MassBalance } from './mass-balance.js';
import { Midpoint } from './midpoint.js';
import { Meter } from './observables.js';
import { Potentials } from './potentials.js';
import { RungeKutta } from './runge-kutta.js';
import { SemiImplicit } from './semi-implicit.js';
import type { Stepper, System } from './stepper.js';

const OVERFLOW = 'the mass is no longer finite. A potential with Im V > 0 makes the state grow.';

/** What is saved after the memories of the two ends. */
interface OwnMemory {
  readonly allowedMass: number;
  readonly earlier?: ComplexArray;
}

/** A layer starts empty. */
function systemOf(equation: LineEquation, ends: OuterEnds): System {
  const coefficients = new Coefficients(equation);
  const layout = layoutOf(equation, ends);
  const u = complexArray(layout.size);
  const inside = withoutLayers(layout, u);
  inside.set(coefficients.initial({ first: 0, last: layout.nodes - 1 }));
  coefficients.carrier?.turn(inside, 0, 0, -1);
  for (const { closure, last } of layout.sides) {
    if (closure.kind === 'wall') setComplex(u, last, 0, 0);
  }
  const hamiltonian = new Hamiltonian(equation, layout);
  const potentials = new Potentials(coefficients, layout);
  const start = { coefficients, layout, u };
  return { ...start, hamiltonian, potentials, beams: beamsOf(start) };
}

function stepperOf(system: System): Stepper {
  const { timeScheme } = system.coefficients.equation;
  if (timeScheme === 'rk4') return new RungeKutta(system);
  if (timeScheme === 'semi-implicit') return new SemiImplicit(system);
  if (timeScheme === 'dufort-frankel') return new DufortFrankel(system);
  return new Midpoint(system, timeScheme === 'midpoint' ? 'midpoint' : 'none');
}

export class StencilLine implements WholeLine {
  trouble?: string;
  private readonly system: System;
  private readonly stepper: Stepper;
  private readonly balance: MassBalance;
  private readonly meter: Meter;
  private level = 0;

  constructor(
    readonly equation: LineEquation,
    ends: OuterEnds,
  ) {
    const system = (this.system = systemOf(equation, ends));
    this.stepper = equation.inflow ? new Driven(system, stepperOf(system)) : stepperOf(system);
    this.balance = new MassBalance(system);
    this.meter = new Meter(system);
  }

  get field(): ComplexArray {
    const { layout, u, coefficients } = this.system;
    const inside = withoutLayers(layout, u);
    return coefficients.carrier?.turn(inside.slice(), 0, this.level, 1) ?? inside;
  }

  step(): boolean {
    if (!this.stepper.step(this.level++)) return false;
    if (this.balance.holds(this.level)) return true;
    this.trouble = Number.isFinite(this.balance.allowed) ? this.instability() : OVERFLOW;
    return false;
  }

  measure(): Observables {
    return this.meter.measure(this.level);
  }

  /** u has the layers too, and is the envelope if there is a carrier. */
  save(): SubdomainState {
    const { nonlinear, earlier, ends = [] } = this.stepper.save();
    const own: OwnMemory = { allowedMass: this.balance.allowed, ...(earlier && { earlier }) };
    const ofEnds = [0, 1].map((side) => (ends[side] ? [ends[side]] : []));
    return { subdomain: 0, u: this.system.u, nonlinear, memories: [...ofEnds, [own]] };
  }

  restore({ u, nonlinear, memories: [left, right, [own]] }: SubdomainState, level: number): void {
    const { allowedMass, earlier } = own as OwnMemory;
    this.level = level;
    this.system.u.set(u as ComplexArray);
    this.balance.allowed = allowedMass;
    this.stepper.restore({ nonlinear, earlier, ends: [left[0], right[0]] });
  }

  private instability(): string {
    const { timeScheme } = this.equation;
    const hasLayer = this.system.layout.sides.some(({ layer }) => layer);
    const remedies = [
      'Shorten time.step',
      ...(hasLayer ? ['widen the pml'] : []),
      ...(timeScheme === 'midpoint' ? [] : ['set scheme.time to midpoint']),
    ];
    return `the mass has grown by more than the equation allows, so ${timeScheme} is unstable here. ${remedies.join(', or ')}.`;
  }
}
