// Exponential time differencing for the U′ + A U = F of `space.ts`, with Padé approximants of e^{−Z}, Z = Δt A
// (Liang, Efficient Numerical Methods for Nonlinear Schrödinger Equations, dissertation, Middle Tennessee
// State University, 2015). F is explicit, so each component is solved for by itself.
//
// ETD Crank–Nicolson, of order 2:
//
//     b = (Z + 2)⁻¹ (4U + 2Δt F(U)) − U,     U ← b + Δt (Z + 2)⁻¹ (F(b) − F(U))
//
// ETDRK4, of order 4, with the half step  S(y, f) = y + (Z − d̃)⁻¹ (w̃ y + Δt Ω f) + twin:
//
//     a = S(U, F(U)),     b = S(U, F(a)),     c = S(a, 2F(b) − F(U))
//     U ← U + (Z − d)⁻¹ (w U + Δt [w₁ F(U) + w₂ (F(a) + F(b)) + w₃ F(c)]) + twin
//
// A twin has its pole and its weights conjugated, but not Z or the vectors. The source takes twice the real
// part of one solve instead, which holds only if A and U are real.

import { timeAt, type TimeGrid, timeStep } from '../../equations/time-grid.js';
import { type Complex, type ComplexArray, conjugate, scale } from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';
import {
  addMultiple,
  addScaled,
  residentArrays,
  residentDoubles,
  setMultiple,
  setScaled,
} from '../../numerics/resident.js';
import type { LocalSystem } from '../staged/port-system.js';
import type { StagedScheme, StagedStep } from '../staged/scheme.js';
import type { State } from '../view.js';
import type { Space } from './space.js';

const ROOT = Math.sqrt(3);

const HALF = {
  pole: { re: -6, im: 2 * ROOT },
  state: { re: -12, im: -12 * ROOT },
  force: { re: 0, im: -2 * ROOT },
};

const WHOLE = {
  pole: { re: -3, im: ROOT },
  state: { re: -6, im: -6 * ROOT },
  first: { re: -1 / 2, im: (-5 * ROOT) / 6 },
  middle: { re: 0, im: (-2 * ROOT) / 3 },
  last: { re: 1 / 2, im: ROOT / 6 },
};

export interface Setting {
  readonly space: Space;
  readonly kinetic: number;
  readonly time: TimeGrid;
  readonly components: number;
  readonly unknowns: number;
}

abstract class Integrator implements StagedScheme {
  protected abstract readonly poles: readonly Complex[];
  protected readonly timeStep: number;
  /** A right side, before B is applied to it. */
  protected readonly sum: ComplexArray;

  constructor(protected readonly setting: Setting) {
    this.timeStep = timeStep(setting.time);
    this.sum = residentDoubles(2 * setting.unknowns);
  }

  system(matrix: number): Sliced<LocalSystem> {
    const { space, kinetic } = this.setting;
    return space.system({
      factor: { re: 0, im: kinetic * this.timeStep },
      pole: this.poles[matrix],
    });
  }

  abstract step(u: State, step: number, columns: State): StagedStep;

  protected createState(): State {
    return residentArrays(this.setting.components, this.setting.unknowns);
  }

  protected force(u: State, level: number, result: State): State {
    this.setting.space.force(u, timeAt(this.setting.time, level), result);
    return result;
  }
}

class CrankNicolson extends Integrator {
  static readonly stages = [[0], [0]];
  protected readonly poles = [{ re: -2, im: 0 }];
  private readonly states = [0, 1, 2].map(() => this.createState());

  *step(u: State, step: number, columns: State): StagedStep {
    const { sum, timeStep } = this;
    const { space } = this.setting;
    const [b, before, after] = this.states;
    this.force(u, step, before).forEach((force, one) =>
      space.applyMass(addScaled(setScaled(sum, 4, u[one]), 2 * timeStep, force), columns[one]),
    );
    yield 0;
    b.forEach((values, one) => addScaled(setScaled(values, -1, u[one]), 1, columns[one]));
    this.force(b, step + 1, after).forEach((force, one) =>
      space.applyMass(addScaled(force, -1, before[one]), columns[one]),
    );
    yield 0;
    u.forEach((values, one) => addScaled(setScaled(values, timeStep, columns[one]), 1, b[one]));
  }
}

type Weighted = readonly [weight: Complex, values: State];

class RungeKutta extends Integrator {
  static readonly stages = [
    [0, 1],
    [0, 1],
    [0, 1],
    [2, 3],
  ];
  protected readonly poles = [HALF.pole, WHOLE.pole].flatMap((pole) => [pole, conjugate(pole)]);
  private readonly states = [0, 1, 2, 3, 4].map(() => this.createState());

  *step(u: State, step: number, columns: State): StagedStep {
    const [a, later, first, middle, last] = this.states;
    const [half, ofFirst, ofMiddle, ofLast] = [
      HALF.force,
      WHOLE.first,
      WHOLE.middle,
      WHOLE.last,
    ].map((weight) => scale(this.timeStep, weight));
    yield this.load(columns, [HALF.state, u], [half, this.force(u, step, first)]);
    this.take(a, u, columns);
    yield this.load(columns, [HALF.state, u], [half, this.force(a, step + 0.5, middle)]);
    this.force(this.take(later, u, columns), step + 0.5, last);
    middle.forEach((force, one) => addScaled(force, 1, last[one]));
    yield this.load(columns, [HALF.state, a], [scale(2, half), last], [scale(-1, half), first]);
    this.force(this.take(later, a, columns), step + 1, last);
    yield this.load(
      columns,
      [WHOLE.state, u],
      [ofFirst, first],
      [ofMiddle, middle],
      [ofLast, last],
    );
    this.take(u, u, columns);
  }

  /** Each component has a column for the term, and then one for its twin. */
  private load(columns: State, ...terms: readonly Weighted[]): number {
    columns.forEach((column, index) => {
      terms.forEach(([weight, values], term) => {
        const combine = term === 0 ? setMultiple : addMultiple;
        combine(this.sum, index % 2 === 0 ? weight : conjugate(weight), values[index >> 1]);
      });
      this.setting.space.applyMass(this.sum, column);
    });
    return 0;
  }

  private take(result: State, base: State, columns: State): State {
    result.forEach((values, one) => {
      values.set(base[one]);
      addScaled(values, 1, addScaled(columns[2 * one], 1, columns[2 * one + 1]));
    });
    return result;
  }
}

export const integrators = { 'etd-crank-nicolson': CrankNicolson, etdrk4: RungeKutta };
