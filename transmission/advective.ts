// Outer ends for  i u_t + u_xx + α(u) u_x = 0,  where α = −advection/a and time is in units of 1/a
// (Antoine, Besse and Szeftel, Towards accurate artificial boundary conditions for nonlinear PDEs through
// examples). With A = n α(v), Γ = n ∫₀ᵛ α, p = ∂n v, Λ = e^{−iπ/4} D½ and K = Λ⁻¹, S v is Λ v and
//
//     order     potential                           linearisation
//     2         A v/2                               Γ/2
//     3         that, + (A²/8 + A′p/4) K v          Γ/4 − K(A p)/4
//     4         that, + (i/8) A″ p² I v             −K(A p)/2 + (i/8) I(A² p − A′ p²)
//
// The last of the potential strategy is theirs with ∂t A taken from the equation. Everything but Λ v is
// taken at the solver's estimate of v.

import { oneWord } from '../equations/schema-kit.js';
import {
  add,
  type Complex,
  multiply,
  polar,
  reciprocal,
  scale,
  subtract,
  ZERO,
} from '../numerics/complex.js';
import { HISTORY_BYTES_PER_VALUE } from '../numerics/history.js';
import { derivativeOf, integralOf, type Polynomial, valueOf } from '../numerics/polynomial.js';
import {
  type BoundaryOperator,
  type OperatorContext,
  type OperatorKind,
  outwardSlope,
  type Post,
  type Site,
  type Terms,
  type Wave,
} from './boundary-operator.js';
import { HalfOrder, type HalfOrderMemory } from './half-order.js';

export interface AdvectiveOptions {
  readonly strategy: 'linearisation' | 'potential';
  readonly order: number;
}

interface Memory {
  readonly histories: readonly HalfOrderMemory[];
  readonly total: Complex;
}

/** The values of one step that the terms are made of. */
interface Reading {
  readonly trace: Complex;
  readonly slope: Complex;
  /** A, A′ and A″. */
  readonly speeds: readonly Complex[];
}

class AdvectiveOperator implements BoundaryOperator<Memory> {
  private readonly ofTrace = new HalfOrder();
  /** Of A p. */
  private readonly ofFlux = new HalfOrder();
  /** The sum over earlier steps of what I acts on. */
  private total = ZERO;
  private readonly speed: Polynomial;
  /** The weights of Λ and of K on the present value. */
  private readonly lambda: Complex;
  private readonly inverse: Complex;

  constructor(
    private readonly options: AdvectiveOptions,
    private readonly context: OperatorContext,
    { normal, coefficients }: Post,
  ) {
    const { advection = [] } = coefficients.equation;
    this.speed = advection.map((coefficient) => scale(-normal / context.kinetic, coefficient));
    this.lambda = polar(Math.sqrt(2 / (context.kinetic * context.timeStep)), -Math.PI / 4);
    this.inverse = reciprocal(this.lambda);
  }

  terms(site: Site): Terms {
    const reading = this.read(site);
    const rest =
      this.options.strategy === 'potential' ? this.ofPotential(reading) : this.linearised(reading);
    const past = multiply(this.lambda, this.ofTrace.derivativePast());
    return { present: this.lambda, past: add(past, rest) };
  }

  record(trace: Complex, site: Site): void {
    const reading = this.read(site);
    this.ofTrace.record(trace);
    this.ofFlux.record(multiply(reading.speeds[0], reading.slope));
    this.total = add(this.total, this.integrand(reading));
  }

  save(): Memory {
    return { histories: [this.ofTrace.save(), this.ofFlux.save()], total: this.total };
  }

  restore({ histories, total }: Memory): void {
    this.ofTrace.restore(histories[0]);
    this.ofFlux.restore(histories[1]);
    this.total = total;
  }

  private read(site: Site): Reading {
    const wave = site.wave as Wave;
    const trace = wave.estimate(0);
    const rise = derivativeOf(this.speed);
    return {
      trace,
      slope: outwardSlope((depth) => wave.estimate(depth), this.context.cellWidth),
      speeds: [this.speed, rise, derivativeOf(rise)].map((one) => valueOf(one, trace)),
    };
  }

  private integrand({ trace, slope, speeds: [speed, rise] }: Reading): Complex {
    if (this.options.strategy === 'potential') return trace;
    return multiply(slope, subtract(multiply(speed, speed), multiply(rise, slope)));
  }

  /** (i/8) I. */
  private integral(reading: Reading): Complex {
    const { kinetic, timeStep } = this.context;
    const sum = add(scale(0.5, this.integrand(reading)), this.total);
    return multiply({ re: 0, im: (kinetic * timeStep) / 8 }, sum);
  }

  private ofPotential(reading: Reading): Complex {
    const { trace, slope, speeds } = reading;
    const second = scale(0.5, multiply(speeds[0], trace));
    if (this.options.order === 2) return second;
    const factor = add(
      scale(1 / 8, multiply(speeds[0], speeds[0])),
      scale(1 / 4, multiply(speeds[1], slope)),
    );
    const halfIntegral = multiply(this.inverse, add(trace, this.ofTrace.integralPast()));
    const third = add(second, multiply(factor, halfIntegral));
    if (this.options.order === 3) return third;
    return add(
      third,
      multiply(multiply(speeds[2], multiply(slope, slope)), this.integral(reading)),
    );
  }

  private linearised(reading: Reading): Complex {
    const { trace, slope, speeds } = reading;
    const gamma = valueOf(integralOf(this.speed), trace);
    if (this.options.order === 2) return scale(0.5, gamma);
    const halfIntegral = multiply(
      this.inverse,
      add(multiply(speeds[0], slope), this.ofFlux.integralPast()),
    );
    if (this.options.order === 3) return scale(0.25, subtract(gamma, halfIntegral));
    return subtract(this.integral(reading), scale(0.5, halfIntegral));
  }
}

export const advective = {
  options: (kit) => ({
    strategy: oneWord(['linearisation', 'potential'])
      .default('linearisation')
      .describe('How the advection enters the condition.'),
    order: kit.oneOf([2, 3, 4]).default(4).describe('2, 3 or 4.'),
  }),
  objection: (_options, { equation }) =>
    equation.advection ? undefined : 'it needs an equation.advection. Use transparent.',
  readsWave: () => 2,
  assumes: ['empty'],
  bytes: (_options, steps) => 2 * HISTORY_BYTES_PER_VALUE * steps,
  create: (options, context, _potential, post): BoundaryOperator =>
    new AdvectiveOperator(options, context, post as Post),
} satisfies OperatorKind<AdvectiveOptions>;
