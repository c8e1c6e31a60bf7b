// The layer that damps, PML-I of Antoine and Zhao (see `semi-implicit.ts`), on a line. With v = u_t, a
// shift α, and η₁ = η₂ = 0 at the start:
//
//     ε² u_tt − u_xx + u/ε² = g − ε² σ v,     g = σ (η₂ + ε² α u) + (σ η₁)_x − f u
//     ∂t η₁ + (σ + α) η₁ + u_x = 0,           ∂t η₂ + α η₂ + m = 0,     m = (ε² α² + 1/ε² + f) u
//
// The left side of the first is solved exactly, with the multiplier ω = √(1 + ε² ξ²)/ε². Everything else is
// taken by the trapezoidal rule. The state is u, v, η₁ and η₂.

import { Interaction } from '../../equations/local-terms.js';
import { timeAt, timeStep } from '../../equations/time-grid.js';
import { type ComplexArray, ONE } from '../../numerics/complex.js';
import type { FourierBox } from '../../numerics/fourier-box.js';
import { weigh } from '../../numerics/pointwise.js';
import { complexArrays } from '../../numerics/tensor-lines.js';
import { addScaled, setScaled } from '../../numerics/vectors.js';
import { absorptions } from '../layers/stretch.js';
import type { State } from '../view.js';
import type { WholeStep } from '../whole-solver.js';
import type { KleinGordonEquation } from './semi-implicit.js';

export class WaveIntegrator {
  private readonly timeStep: number;
  private readonly interaction: Interaction;
  private readonly sigma: Float64Array;
  /** At each node: 1 − Δt σ/2, 1/(1 + Δt σ/2) and e^{−(σ + α) Δt}. */
  private readonly factors: Readonly<Record<'before' | 'after' | 'decay', Float64Array>>;
  private readonly frequencies: Float64Array;
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private readonly work: State;

  constructor(
    private readonly equation: KleinGordonEquation,
    private readonly fourier: FourierBox,
    private readonly shift: number,
  ) {
    const { box, layer, epsilon, terms, time } = equation;
    const step = (this.timeStep = timeStep(time));
    const sigma = (this.sigma = absorptions(box, layer));
    this.interaction = new Interaction(terms);
    this.factors = {
      before: sigma.map((value) => 1 - (step * value) / 2),
      after: sigma.map((value) => 1 / (1 + (step * value) / 2)),
      decay: sigma.map((value) => Math.exp(-(value + shift) * step)),
    };
    this.frequencies = fourier.symbol((inX) => Math.hypot(1, epsilon * inX) / epsilon ** 2);
    this.cosines = this.frequencies.map((omega) => Math.cos(omega * step));
    this.sines = this.frequencies.map((omega) => Math.sin(omega * step));
    this.work = complexArrays(2, sigma.length);
  }

  *step(state: State, step: number): WholeStep {
    const [u, v, first, second] = state;
    const { before, after, decay } = this.factors;
    weigh(v, before);
    this.takeNonlinearTerm(u, step);
    this.kick(state);
    this.feed(state);
    weigh(first, decay);
    setScaled(second, Math.exp(-this.shift * this.timeStep), second);
    yield;
    this.rotate(this.fourier.forward(u), this.fourier.forward(v));
    for (const values of [u, v]) this.fourier.backward(values);
    this.takeNonlinearTerm(u, step + 1);
    this.feed(state);
    this.kick(state);
    weigh(v, after);
  }

  private takeNonlinearTerm(u: ComplexArray, level: number): void {
    this.interaction.apply([u], timeAt(this.equation.time, level), ONE, [this.work[0]]);
  }

  /** v += Δt g/(2ε²). */
  private kick([u, v, first, second]: State): void {
    const [nonlinear, term] = this.work;
    const squared = this.equation.epsilon ** 2;
    const weight = this.timeStep / (2 * squared);
    addScaled(v, -weight, nonlinear);
    addScaled(
      v,
      weight,
      weigh(addScaled(setScaled(term, squared * this.shift, u), 1, second), this.sigma),
    );
    term.set(first);
    addScaled(v, weight, this.fourier.differentiate(weigh(term, this.sigma), 0));
  }

  /** Half a step of the sources of η₁ and η₂. */
  private feed([u, , first, second]: State): void {
    const [nonlinear, term] = this.work;
    const { epsilon } = this.equation;
    const half = this.timeStep / 2;
    term.set(u);
    addScaled(first, -half, this.fourier.differentiate(term, 0));
    addScaled(second, -half * ((epsilon * this.shift) ** 2 + epsilon ** -2), u);
    addScaled(second, -half, nonlinear);
  }

  private rotate(u: ComplexArray, v: ComplexArray): void {
    const { frequencies, cosines, sines } = this;
    for (let at = 0; at < u.length; at++) {
      const mode = at >> 1;
      const value = u[at];
      u[at] = cosines[mode] * value + (sines[mode] / frequencies[mode]) * v[at];
      v[at] = cosines[mode] * v[at] - frequencies[mode] * sines[mode] * value;
    }
  }
}
