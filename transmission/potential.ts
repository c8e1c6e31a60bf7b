// The potential strategy (Besse and Xing, Numer. Algorithms 74, 2017), for a = 1:
//
//     S v = e^{−iπ/4} D½ v  +  e^{iπ/4} (V/2) I½ v  +  i (∂nV/4) I v
//           order 2            order 3                 order 4
//
// I vₙ = (Δt/2)(vₙ + 2 Σ_{k<n} v_k). See `half-order.ts` for D½ and I½. The symmetric form of Antoine,
// Besse and Szeftel has sgn(V) r I½ (r v), with r = √|V|, for the real part of V I½ v.
//
// Under a carrier, orders 2 and 3 are those of the velocity gauge (Antoine, Lorin and Bandrauk, J. Sci.
// Comput. 64, 2015). Their order 1 lacks the i n K that ∂n then includes.

import { flag } from '../equations/schema-kit.js';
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
import { isEven, objection, type Ordered, readsWave } from './orders.js';

export interface PotentialOptions extends Ordered {
  readonly symmetric?: boolean;
}

interface Memory {
  readonly halfOrder: HalfOrderMemory;
  readonly total: Complex;
  readonly weighted?: HalfOrderMemory;
}

function plus({ present, past }: Terms, factor: Complex, pastSum: Complex): Terms {
  return { present: add(present, factor), past: add(past, multiply(factor, pastSum)) };
}

class PotentialOperator implements BoundaryOperator<Memory> {
  private readonly order: number;
  private readonly halfOrder = new HalfOrder();
  /** Of r v. */
  private readonly weighted?: HalfOrder;
  /** Σ_{k<n} v_k. */
  private total = ZERO;
  private readonly ofDerivative: Complex;
  private readonly ofPotential: Complex;
  private readonly ofSlope: Complex;

  constructor({ order, symmetric }: PotentialOptions, { kinetic, timeStep }: OperatorContext) {
    const root = Math.sqrt(2 / (kinetic * timeStep));
    this.order = order;
    this.weighted = symmetric && order > 2 ? new HalfOrder() : undefined;
    this.ofDerivative = polar(root, -Math.PI / 4);
    this.ofPotential = polar(1 / (2 * kinetic * root), Math.PI / 4);
    this.ofSlope = { re: 0, im: timeStep / 8 };
  }

  terms(site: Site): Terms {
    const { order, halfOrder, ofDerivative } = this;
    const second = {
      present: ofDerivative,
      past: multiply(ofDerivative, halfOrder.derivativePast()),
    };
    if (order === 1) return plus(second, { re: 0, im: -(site.drift ?? 0) }, ZERO);
    if (order === 2) return second;
    const third = this.withPotential(second, site.potential);
    if (order === 3) return third;
    return plus(third, multiply(this.ofSlope, site.slope), scale(2, this.total));
  }

  record(trace: Complex, { potential }: Site): void {
    this.halfOrder.record(trace);
    this.weighted?.record(scale(Math.sqrt(Math.abs(potential.re)), trace));
    if (this.order === 4) this.total = add(this.total, trace);
  }

  save(): Memory {
    const { halfOrder, total, weighted } = this;
    return { halfOrder: halfOrder.save(), total, ...(weighted && { weighted: weighted.save() }) };
  }

  restore({ halfOrder, total, weighted }: Memory): void {
    this.halfOrder.restore(halfOrder);
    if (weighted) this.weighted?.restore(weighted);
    this.total = total;
  }

  private withPotential(second: Terms, potential: Complex): Terms {
    const { ofPotential, halfOrder, weighted } = this;
    if (!weighted) return plus(second, multiply(ofPotential, potential), halfOrder.integralPast());
    const { re, im } = potential;
    const { present, past } = plus(
      second,
      multiply(ofPotential, { re: 0, im }),
      halfOrder.integralPast(),
    );
    const signedRoot = Math.sign(re) * Math.sqrt(Math.abs(re));
    return {
      present: add(present, scale(re, ofPotential)),
      past: add(past, scale(signedRoot, multiply(ofPotential, weighted.integralPast()))),
    };
  }
}

export const potential = {
  options: (kit) => ({
    order: kit
      .oneOf([1, 2, 3, 4])
      .default(2)
      .describe('1 to 4. The first two differ only under a carrier or the velocity gauge.'),
    symmetric: flag.optional().meta({
      default: false,
      description: 'Whether the term of order 3 has a root of V on either side of its integral.',
    }),
  }),
  objection,
  isEven: (options) => options.order > 1 && isEven(options),
  readsWave,
  assumes: ['empty'],
  bytes: ({ symmetric }, steps) => (symmetric ? 2 : 1) * HISTORY_BYTES_PER_VALUE * steps,
  create: (options, context): BoundaryOperator => new PotentialOperator(options, context),
} satisfies OperatorKind<PotentialOptions>;
