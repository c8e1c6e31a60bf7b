// The gauge change (Besse and Xing, Numer. Algorithms 74, 2017), for a = 1:
//
//     S v = e^{−iΘ} [ e^{−iπ/4} D½ (e^{iΘ} v)  +  i sgn(∂nV) r I (r e^{iΘ} v) ]
//                     order 2                     order 4
//
// Θ = ∫₀ᵗ V is averaged over the step, and r = √|∂nV|/2. Only the real part of V is taken: with
// its imaginary part, e^{iΘ} would grow without bound.

import { add, type Complex, multiply, polar, scale, ZERO } from '../numerics/complex.js';
import { HISTORY_BYTES_PER_VALUE } from '../numerics/history.js';
import type {
  BoundaryOperator,
  OperatorContext,
  OperatorKind,
  Site,
  Terms,
} from './boundary-operator.js';
import { HalfOrder, type HalfOrderMemory } from './half-order.js';
import { isEven, objection, type Ordered, readsWave, splitSlope } from './orders.js';

interface Memory {
  readonly halfOrder: HalfOrderMemory;
  readonly phase: number;
  readonly total: Complex;
}

class GaugeOperator implements BoundaryOperator<Memory> {
  private readonly halfOrder = new HalfOrder();
  /** Θ at the start of the step, less whole turns. */
  private phase = 0;
  /** Σ_{k<n} r e^{iΘ} v. */
  private total = ZERO;
  private readonly ofDerivative: Complex;

  constructor(
    private readonly order: number,
    private readonly context: OperatorContext,
  ) {
    this.ofDerivative = polar(Math.sqrt(2 / (context.kinetic * context.timeStep)), -Math.PI / 4);
  }

  terms(site: Site): Terms {
    const { kinetic, timeStep } = this.context;
    const back = polar(1, -this.meanPhase(site));
    const past = multiply(this.ofDerivative, this.halfOrder.derivativePast());
    if (this.order === 2) return { present: this.ofDerivative, past: multiply(back, past) };
    const { root, signedRoot } = splitSlope(site, kinetic);
    const factor = { re: 0, im: signedRoot * kinetic * timeStep };
    return {
      present: add(this.ofDerivative, scale(root / 2, factor)),
      past: multiply(back, add(past, multiply(factor, this.total))),
    };
  }

  record(trace: Complex, site: Site): void {
    const { kinetic, timeStep } = this.context;
    const gauged = multiply(polar(1, this.meanPhase(site)), trace);
    this.halfOrder.record(gauged);
    this.phase = (this.phase + site.potential.re * timeStep) % (2 * Math.PI);
    if (this.order === 2) return;
    this.total = add(this.total, scale(splitSlope(site, kinetic).root, gauged));
  }

  save(): Memory {
    return { halfOrder: this.halfOrder.save(), phase: this.phase, total: this.total };
  }

  restore({ halfOrder, phase, total }: Memory): void {
    this.halfOrder.restore(halfOrder);
    this.phase = phase;
    this.total = total;
  }

  private meanPhase(site: Site): number {
    return this.phase + (site.potential.re * this.context.timeStep) / 2;
  }
}

export const gauge = {
  options: (kit) => ({ order: kit.oneOf([2, 4]).default(2).describe('2 or 4.') }),
  objection,
  isEven,
  readsWave,
  assumes: ['empty'],
  bytes: (_options, steps) => HISTORY_BYTES_PER_VALUE * steps,
  create: ({ order }, context): BoundaryOperator => new GaugeOperator(order, context),
} satisfies OperatorKind<Ordered>;
