// The flow in imaginary time, normalised after every step (Lorin, N-body paper):
//
//   (1 + Δt H) φ̃ = φⁿ,     φⁿ⁺¹ = φ̃/ν,     so that     (H − E) φⁿ⁺¹ = (φⁿ − φⁿ⁺¹)/(ν Δt)   for   E = (1/ν − 1)/Δt
//
// Neighbours exchange the data of φ̃. Those of φⁿ⁺¹ would lead to a wrong state. Any norm gives the same E
// in the limit, so ν is taken from the coefficients, with no pass over the boxes.

import type { StepRange } from '../../equations/time-grid.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { addScaled, norm, setScaled } from '../../numerics/vectors.js';
import type { GalerkinDecomposition } from '../../subdomains/galerkin/decomposition.js';
import type { Origin } from '../../subdomains/local-solver.js';
import type { Waveforms } from '../../subdomains/ports.js';
import type { Executor } from '../../workers/executor.js';
import { WrappedExecutor } from '../../workers/wrapped-executor.js';
import type { Stationarity } from '../run/result.js';

export class NormalisedFlow extends WrappedExecutor {
  /** Of the last step that was committed. */
  reading?: Stationarity;
  private readonly state: ComplexArray;
  private readonly step: number;
  private readonly before: ComplexArray;
  private readonly committed: ComplexArray;

  constructor(local: Executor, { state, stepping }: GalerkinDecomposition) {
    super(local);
    this.state = setScaled(state, 1 / norm(state), state);
    this.step = stepping.step;
    this.before = new Float64Array(state.length);
    this.committed = new Float64Array(state.length);
  }

  /** The boxes have to meet after each step, so a longer sweep commits its steps and takes them back. */
  override async sweep(
    incoming: Waveforms,
    result: Waveforms,
    window: StepRange,
    origin: Origin,
  ): Promise<void> {
    if (window.to === window.from + 1) return this.local.sweep(incoming, result, window, origin);
    this.committed.set(this.state);
    await this.march(incoming, result, { ...window, start: window.from });
    this.state.set(this.committed);
  }

  override async commit(
    incoming: Waveforms,
    result: Waveforms,
    steps: StepRange & { readonly start: number },
  ): Promise<boolean> {
    const { state, before, step } = this;
    const growth = await this.march(incoming, result, steps);
    this.reading = {
      chemicalPotential: (1 / growth - 1) / step,
      residual: norm(addScaled(before, -1, state)) / (growth * step),
    };
    return true;
  }

  /** Returns the last ν. */
  private async march(
    incoming: Waveforms,
    result: Waveforms,
    { start, from, to }: StepRange & { readonly start: number },
  ): Promise<number> {
    const { state } = this;
    let growth = 1;
    for (let step = from; step < to; step++) {
      this.before.set(state);
      await this.local.commit(incoming, result, { start, from: step, to: step + 1 });
      growth = norm(state);
      setScaled(state, 1 / growth, state);
    }
    return growth;
  }
}
