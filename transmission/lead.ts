// An open end whose lead holds a wave χ from the start (Mennemann and Jüngel, J. Comput. Phys. 275,
// 2014). χ solves the scheme in the lead, so the end's own operator S has only the rest to let out:
//
//     ∂n v + S (v − χ) = ∂n χ,     χ = (I + O) z,     ∂n χ = i q (O − I) z
//
// I comes in and O goes out, with the q of `equations/inflow.ts`. z takes the midpoint steps of
// i z′ = (E + V(t) − V(0)) z from 1, so a voltage on the lead leaves the wavenumber as it is.
//
// If u starts at χ + δ at the end, the lead starts with δ rʲ more at its node j, where the mass matrix
// has the root r. That acts on the end row alone, as the load c δ (h/2) √(1 − 4μ) (−1)ⁿ. Without it
// the two sides would disagree about their common node, which would flicker for ever.

import { entryNormal, type Inflow, outgoingSlope, withoutGain } from '../equations/inflow.js';
import {
  add,
  type Complex,
  multiply,
  polar,
  reciprocal,
  scale,
  subtract,
  ZERO,
  ONE,
} from '../numerics/complex.js';
import type { BoundaryOperator, OperatorContext, Site, Terms } from './boundary-operator.js';
import type { OperatorChoice } from './registry.js';

/** The end at t = 0. */
export interface Contact {
  readonly choice: OperatorChoice;
  readonly normal: number;
  readonly potential: Complex;
  readonly value: Complex;
}

interface LeadMemory {
  readonly inner: unknown;
  /** z. */
  readonly wave: Complex;
  /** The load that δ causes in the coming step, over a. */
  readonly mismatch: Complex;
}

function mismatchLoad(context: OperatorContext, excess: Complex): Complex {
  const { kinetic, timeStep, cellWidth, massCoupling } = context;
  const weight = (cellWidth * Math.sqrt(1 - 4 * massCoupling)) / (kinetic * timeStep);
  return multiply({ re: 0, im: weight }, excess);
}

export class Lead implements BoundaryOperator<LeadMemory> {
  /** χ and ∂n χ, over z. */
  private readonly value: Complex;
  private readonly slope: Complex;
  private readonly followsPotential: boolean;
  private wave: Complex = ONE;
  private mismatch: Complex;

  constructor(
    private readonly inner: BoundaryOperator,
    private readonly inflow: Inflow,
    private readonly contact: Contact,
    private readonly context: OperatorContext,
  ) {
    const { kind, exterior = 'constant' } = contact.choice;
    const incoming = { re: entryNormal(inflow) === contact.normal ? inflow.amplitude : 0, im: 0 };
    const excess = subtract(contact.value, incoming);
    const outgoing = inflow.isSettled ? excess : ZERO;
    const slope = outgoingSlope(context, inflow.energy, contact.potential);
    this.value = add(incoming, outgoing);
    this.slope = multiply(slope, subtract(outgoing, incoming));
    this.mismatch = inflow.isSettled ? ZERO : mismatchLoad(context, excess);
    this.followsPotential = kind === 'pml' || exterior !== 'constant';
  }

  terms(site: Site): Terms {
    const { present, past } = this.inner.terms(site);
    const source = multiply(add(multiply(present, this.value), this.slope), this.midpoint(site));
    const mismatch = multiply(this.mismatch, this.halfGauge(site));
    return { present, past: add(subtract(past, source), mismatch) };
  }

  record(trace: Complex, site: Site): void {
    const midpoint = this.midpoint(site);
    const gauge = this.halfGauge(site);
    this.inner.record?.(subtract(trace, multiply(this.value, midpoint)), site);
    this.wave = subtract(scale(2, midpoint), this.wave);
    this.mismatch = multiply(scale(-1, this.mismatch), multiply(gauge, gauge));
  }

  save(): LeadMemory {
    return { inner: this.inner.save?.(), wave: this.wave, mismatch: this.mismatch };
  }

  restore({ inner, wave, mismatch }: LeadMemory): void {
    this.inner.restore?.(inner);
    this.wave = wave;
    this.mismatch = mismatch;
  }

  /** V(t) − V(0), as the lead has it. */
  private shift({ potential }: Site): Complex {
    if (!this.followsPotential) return ZERO;
    return subtract(withoutGain(potential), withoutGain(this.contact.potential));
  }

  /** The mean of z over the step. */
  private midpoint(site: Site): Complex {
    const halfStep = this.context.timeStep / 2;
    const { re, im } = this.shift(site);
    const divisor = { re: 1 - halfStep * im, im: halfStep * (this.inflow.energy + re) };
    return multiply(this.wave, reciprocal(divisor));
  }

  /** A gauged exterior turns all that it holds, by this much in half a step. */
  private halfGauge(site: Site): Complex {
    const isGauged = this.contact.choice.exterior === 'gauged';
    return polar(1, isGauged ? (-this.shift(site).re * this.context.timeStep) / 2 : 0);
  }
}
