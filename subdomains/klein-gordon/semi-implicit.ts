// The Klein–Gordon equation ε² u_tt + A u + u/ε² + f(|u|²) u = 0, with the A of `layers/laplacian.ts`, by the
// linearly implicit step of Antoine and Zhao (Pseudospectral methods with PML for nonlinear
// Klein-Gordon equations in classical and non-relativistic regimes, preprint):
//
//     (κ + A/2) w = (2ε²/Δt²) uⁿ − f uⁿ,     uⁿ⁺¹ = w − uⁿ⁻¹,     κ = ε²/Δt² + 1/(2ε²)
//
// The state is uⁿ and uⁿ⁻¹. Before the first step, u¹ stands in the place of the second.

import type { Box } from '../../equations/box.js';
import { Interaction, type LocalTerms, termsWithin } from '../../equations/local-terms.js';
import { timeAt, type TimeGrid, timeStep } from '../../equations/time-grid.js';
import { type ComplexArray, ONE } from '../../numerics/complex.js';
import type { FourierBox } from '../../numerics/fourier-box.js';
import { identityRows, sumOfRows } from '../../numerics/rows.js';
import { addScaled, setScaled } from '../../numerics/resident.js';
import { differenceRows, type Laplacian } from '../layers/laplacian.js';
import type { BoxLayer } from '../layers/stretch.js';
import type { StagedDecomposition, Staging } from '../staged/layout.js';
import { type StagedBuilder, stagedBuilder } from '../staged/solver.js';
import { stripSystem } from '../staged/strips.js';
import type { State } from '../view.js';
import type { WholeSolver } from '../whole-solver.js';

export interface KleinGordonEquation {
  readonly box: Box;
  readonly layer?: BoxLayer;
  readonly epsilon: number;
  readonly terms: LocalTerms;
  readonly time: TimeGrid;
}

export type KleinGordonDecomposition = StagedDecomposition<'klein-gordon', KleinGordonEquation>;

export const KLEIN_GORDON_STAGING: Staging = {
  stages: [[0]],
  isImplicit: false,
  width: 1,
  halo: 1,
};

/** u¹, from u and u_t at t = 0. For ε < 1 the sines keep it bounded as ε → 0. */
export function firstStep(
  equation: KleinGordonEquation,
  laplacian: Laplacian,
  [u, velocity]: State,
): ComplexArray {
  const { epsilon, terms, time } = equation;
  const step = timeStep(time);
  const weight = (power: number): number =>
    (-step / 2) * (epsilon < 1 ? Math.sin(step / epsilon ** power) : step);
  const next = addScaled(setScaled(u.slice(), 1 + weight(4), u), step, velocity);
  const work = u.slice();
  laplacian.apply(u, work);
  addScaled(next, weight(2), work);
  new Interaction(terms).apply([u], 0, ONE, [work]);
  return addScaled(next, weight(2), work);
}

class Recurrence {
  readonly kappa: number;
  private readonly inertia: number;
  private readonly interaction: Interaction;

  constructor(
    private readonly equation: KleinGordonEquation,
    terms: LocalTerms,
  ) {
    this.inertia = (equation.epsilon / timeStep(equation.time)) ** 2;
    this.kappa = this.inertia + 1 / (2 * equation.epsilon ** 2);
    this.interaction = new Interaction(terms);
  }

  load([u]: State, step: number, w: ComplexArray): void {
    this.interaction.apply([u], timeAt(this.equation.time, step), { re: -1, im: 0 }, [w]);
    addScaled(w, 2 * this.inertia, u);
  }

  take([u, other]: State, step: number, w: ComplexArray): void {
    if (step === 0) w.set(other);
    else addScaled(w, -1, other);
    other.set(u);
    u.set(w);
  }
}

/** The preconditioner is the inverse where there is no layer. */
export function fourierRecurrence(
  equation: KleinGordonEquation,
  laplacian: Laplacian,
  preconditioner: FourierBox | undefined,
): WholeSolver {
  const recurrence = new Recurrence(equation, equation.terms);
  const { kappa } = recurrence;
  const symbol = preconditioner?.symbol((inX, inY) => 1 / (kappa + (inX ** 2 + inY ** 2) / 2));
  const system = {
    values: new Float64Array(2 * equation.terms.points.x.length),
    apply(w: ComplexArray, result: ComplexArray): void {
      laplacian.apply(w, result);
      addScaled(setScaled(result, 0.5, result), kappa, w);
    },
    precondition:
      symbol && ((values: ComplexArray) => void preconditioner?.multiply(values, symbol)),
  };
  return function* (state, step) {
    recurrence.load(state, step, system.values);
    if (step > 0) yield system;
    recurrence.take(state, step, system.values);
  };
}

export function kleinGordonBuilder(decomposition: KleinGordonDecomposition): StagedBuilder {
  const { equation, layout } = decomposition;
  const laplacian = differenceRows(equation.box, equation.layer);
  return stagedBuilder(decomposition, (span) => {
    const recurrence = new Recurrence(equation, termsWithin(equation.terms, span.first, span.size));
    const rows = sumOfRows(
      [{ re: recurrence.kappa, im: 0 }, identityRows],
      [{ re: 0.5, im: 0 }, laplacian],
    );
    return {
      system: () => stripSystem(rows, layout, span),
      *step(state, step, [w]) {
        recurrence.load(state, step, w);
        yield 0;
        recurrence.take(state, step, w);
      },
    };
  });
}
