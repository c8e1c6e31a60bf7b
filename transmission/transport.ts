// An outer model with no outer solve, for the velocity gauge (Antoine, Lorin and Bandrauk, J. Sci.
// Comput. 64, 2015). Beyond the end, the wave neither spreads nor feels V, and only drifts with the field:
//
//     i φ_t = −2iaK φ_x + aK² φ,     so that     φ e^{iΘ}, with Θ = ∫aK², is carried at the speed 2aK
//
// While that points outward the end absorbs, and notes what leaves. While it points inward the end gives
// back what left at the same depth, as its value. This is a model, and does not converge to the solution.

import { add, type Complex, multiply, polar, scale, ZERO } from '../numerics/complex.js';
import { HISTORY_BYTES_PER_VALUE } from '../numerics/history.js';
import type {
  BoundaryOperator,
  OperatorContext,
  OperatorKind,
  Site,
  Terms,
} from './boundary-operator.js';
import { potential } from './potential.js';

/** S v = −iP (v − value) with P this many times 1/h, which holds v there to about its inverse. */
const STIFFNESS = 1e9;

/** What has left: n ∫2aK dt at the middle of a step, and φ e^{iΘ} then. The places rise. */
interface Parcel {
  readonly place: number;
  readonly value: Complex;
}

interface Memory {
  readonly absorber: unknown;
  readonly outside: readonly Parcel[];
  readonly place: number;
  readonly phase: number;
}

class TransportOperator implements BoundaryOperator<Memory> {
  private readonly absorber: BoundaryOperator;
  private outside: Parcel[] = [];
  /** At the start of the step. */
  private place = 0;
  private phase = 0;

  constructor(private readonly context: OperatorContext) {
    this.absorber = potential.create({ order: 3 }, context);
  }

  terms(site: Site): Terms {
    if (!((site.drift ?? 0) < 0)) return this.absorber.terms(site);
    const { place, phase } = this.after(0.5, site);
    const present = { re: 0, im: -STIFFNESS / this.context.cellWidth };
    return { present, past: multiply(present, multiply(polar(-1, -phase), this.valueAt(place))) };
  }

  record(trace: Complex, site: Site): void {
    const { outside } = this;
    const { place, phase } = this.after(0.5, site);
    this.absorber.record?.(trace, site);
    if ((site.drift ?? 0) > 0) {
      while (outside.length > 0 && outside[outside.length - 1].place >= place) outside.pop();
      outside.push({ place, value: multiply(polar(1, phase), trace) });
    } else {
      while (outside.length > 1 && outside[outside.length - 2].place >= place) outside.pop();
    }
    Object.assign(this, this.after(1, site));
  }

  save(): Memory {
    const { absorber, outside, place, phase } = this;
    return { absorber: absorber.save?.(), outside: [...outside], place, phase };
  }

  restore({ absorber, outside, place, phase }: Memory): void {
    this.absorber.restore?.(absorber);
    Object.assign(this, { outside: [...outside], place, phase });
  }

  /** After this part of the step. */
  private after(part: number, { drift = 0 }: Site): { place: number; phase: number } {
    const rate = part * this.context.timeStep * this.context.kinetic * drift;
    return { place: this.place + 2 * rate, phase: this.phase + rate * drift };
  }

  /** Zero, if nothing left so long ago. */
  private valueAt(place: number): Complex {
    const { outside } = this;
    const index = outside.findLastIndex((parcel) => parcel.place <= place);
    if (index < 0) return ZERO;
    const [earlier, later = earlier] = outside.slice(index, index + 2);
    const weight = later === earlier ? 0 : (place - earlier.place) / (later.place - earlier.place);
    return add(scale(1 - weight, earlier.value), scale(weight, later.value));
  }
}

export const transport = {
  objection: (_options, { equation }) =>
    equation.carrier?.field ? undefined : 'it needs an equation.laser in the velocity gauge.',
  assumes: ['empty'],
  feeds: true,
  bytes: (_options, steps) => 2 * HISTORY_BYTES_PER_VALUE * steps,
  create: (_options, context): BoundaryOperator => new TransportOperator(context),
} satisfies OperatorKind;
