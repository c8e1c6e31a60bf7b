// The Padé operators (Besse and Xing, Numer. Algorithms 74, 2017), for a = 1 and z = i∂t − V:
//
//     S v = −i Σ a_s v + i Σ a_s d_s (z + d_s)⁻¹ v  −  sgn(∂nV) r z⁻¹ (r v)
//           order 2, for −i √z                         order 4
//
//     a_s = e^{iθ/2}/(m cos² ξ_s),     d_s = e^{iθ} tan² ξ_s,     ξ_s = (2s − 1)π/(4m)
//
// Each φ = (z + d)⁻¹ w takes midpoint steps of its own, with c = 2i/Δt:
//
//     φ^{n−½} = (wₙ + c φⁿ⁻¹)/(c − V + d),     φⁿ = 2φ^{n−½} − φⁿ⁻¹
//
// The paper does not mention the rotation θ of the branch cut, but its counts come out with π/4.

import {
  add,
  type Complex,
  COMPLEX_BYTES,
  type ComplexArray,
  complexArray,
  complexAt,
  multiply,
  polar,
  reciprocal,
  scale,
  setComplex,
  ZERO,
} from '../numerics/complex.js';
import type {
  BoundaryOperator,
  OperatorContext,
  OperatorKind,
  Site,
  Terms,
  Use,
} from './boundary-operator.js';
import { isEven, objection, type Ordered, readsWave, splitSlope } from './orders.js';

export interface PadeOptions extends Ordered {
  readonly terms: number;
  readonly rotation: number;
}

/** The functions φ for several shifts d, all driven by the same w. */
class Fractions {
  readonly values: ComplexArray;
  /** Σ weight/(c − V + d). */
  present = ZERO;
  private readonly inverses: ComplexArray;
  /** c · weight/(c − V + d). */
  private readonly gains: ComplexArray;
  private potential: Complex = { re: NaN, im: NaN };

  /** `rate` is c/i. */
  constructor(
    private readonly shifts: ComplexArray,
    private readonly weights: ComplexArray,
    private readonly rate: number,
  ) {
    this.values = new Float64Array(shifts.length);
    this.inverses = new Float64Array(shifts.length);
    this.gains = new Float64Array(shifts.length);
  }

  setPotential(potential: Complex): void {
    if (potential.re === this.potential.re && potential.im === this.potential.im) return;
    const base = { re: -potential.re, im: this.rate - potential.im };
    this.potential = potential;
    this.present = ZERO;
    for (let index = 0; index < this.shifts.length / 2; index++) {
      const inverse = reciprocal(add(base, complexAt(this.shifts, index)));
      const weighted = multiply(inverse, complexAt(this.weights, index));
      setComplex(this.inverses, index, inverse.re, inverse.im);
      setComplex(this.gains, index, -this.rate * weighted.im, this.rate * weighted.re);
      this.present = add(this.present, weighted);
    }
  }

  /** What Σ weight · φ^{n−½} is for w = 0. */
  past(): Complex {
    const { gains, values } = this;
    let re = 0;
    let im = 0;
    for (let at = 0; at < values.length; at += 2) {
      re += gains[at] * values[at] - gains[at + 1] * values[at + 1];
      im += gains[at] * values[at + 1] + gains[at + 1] * values[at];
    }
    return { re, im };
  }

  step(drive: Complex): void {
    const { inverses, values, rate } = this;
    for (let at = 0; at < values.length; at += 2) {
      const re = drive.re - rate * values[at + 1];
      const im = drive.im + rate * values[at];
      values[at] = 2 * (inverses[at] * re - inverses[at + 1] * im) - values[at];
      values[at + 1] = 2 * (inverses[at] * im + inverses[at + 1] * re) - values[at + 1];
    }
  }
}

class PadeOperator implements BoundaryOperator<ComplexArray[]> {
  /** −i Σ a_s. */
  private readonly constant: Complex = ZERO;
  /** Those of the square root, and at order 4 the one of z⁻¹. */
  private readonly groups: Fractions[];
  private readonly kinetic: number;

  constructor({ order, terms, rotation }: PadeOptions, { kinetic, timeStep }: OperatorContext) {
    const shifts = complexArray(terms);
    const weights = complexArray(terms);
    for (let index = 0; index < terms; index++) {
      const angle = ((2 * index + 1) * Math.PI) / (4 * terms);
      const timesI = polar(1 / (terms * Math.cos(angle) ** 2), (rotation + Math.PI) / 2);
      const shift = polar(Math.tan(angle) ** 2, rotation);
      const weight = multiply(timesI, shift);
      setComplex(shifts, index, shift.re, shift.im);
      setComplex(weights, index, weight.re, weight.im);
      this.constant = add(this.constant, scale(-1, timesI));
    }
    const rate = 2 / (kinetic * timeStep);
    this.kinetic = kinetic;
    this.groups = [new Fractions(shifts, weights, rate)];
    if (order === 4) this.groups.push(new Fractions(complexArray(1), Float64Array.of(-1, 0), rate));
  }

  terms(site: Site): Terms {
    const [ofRoot, ofSlope] = this.groupsAt(site);
    const second = { present: add(this.constant, ofRoot.present), past: ofRoot.past() };
    if (this.groups.length === 1) return second;
    const { root, signedRoot } = splitSlope(site, this.kinetic);
    return {
      present: add(second.present, scale(signedRoot * root, ofSlope.present)),
      past: add(second.past, scale(signedRoot, ofSlope.past())),
    };
  }

  record(trace: Complex, site: Site): void {
    const [ofRoot, ofSlope] = this.groupsAt(site);
    ofRoot.step(trace);
    if (this.groups.length === 1) return;
    ofSlope.step(scale(splitSlope(site, this.kinetic).root, trace));
  }

  save(): ComplexArray[] {
    return this.groups.map(({ values }) => values.slice());
  }

  restore(memory: ComplexArray[]): void {
    this.groups.forEach(({ values }, index) => values.set(memory[index]));
  }

  private groupsAt(site: Site): Fractions[] {
    const potential = scale(1 / this.kinetic, site.potential);
    for (const group of this.groups) group.setPotential(potential);
    return this.groups;
  }
}

/** Far more than any grid can tell from the root itself. */
const MOST_TERMS = 100_000;

function padeObjection(options: PadeOptions, use: Use): string | undefined {
  if (options.terms > MOST_TERMS) return `it takes at most ${MOST_TERMS} terms.`;
  if (options.rotation < Math.PI) return objection(options, use);
  return (
    'the rotation is in radians, and must be less than pi, or the branch cut would cross ' +
    'the waves that it is meant for.'
  );
}

export const pade = {
  options: (kit) => ({
    order: kit.oneOf([2, 4]).default(2).describe('2 or 4.'),
    terms: kit.count.default(50).describe('The count of fractions, up to 100,000.'),
    rotation: kit.nonNegative
      .default(Math.PI / 4)
      .describe('Of the branch cut, in radians, from 0 to below π.'),
  }),
  objection: padeObjection,
  isEven,
  readsWave,
  assumes: ['empty'],
  bytes: ({ terms }) => 7 * COMPLEX_BYTES * terms,
  create: (options, context): BoundaryOperator => new PadeOperator(options, context),
} satisfies OperatorKind<PadeOptions>;
