// Implicit steps for U′ = −iH U + F(U, t), with H = −a ∂x² + V(x) and F = −i N U for all other terms.
//
// The two-stage Gauss method has the stages Y = U + Δt A (−iH Y + F(Y)). In the eigenvectors of A, whose
// eigenvalues are λ = 1/4 ± i√3/12, they are two solves that do not depend on each other:
//
//     (I + iΔt λ_k H) W_k = (P⁻¹ (U + Δt A F(Y)))_k,     Y = P W,     U ← U + √3 (Y₂ − Y₁)
//
// So only F is iterated on, as Butcher proposed. Birem and Klein iterate on H too, to the same stages.
// The trapezoidal rule solves (I + iΔt H/2) Y = U + Δt (F(U) + F(2Y − U))/4, and sets U ← 2Y − U.

import { Interaction, type LocalTerms, termsWithin } from '../../equations/local-terms.js';
import { gather } from '../../equations/points.js';
import { timeAt, type TimeGrid, timeStep } from '../../equations/time-grid.js';
import {
  type Complex,
  type ComplexArray,
  conjugate,
  MINUS_I,
  multiply,
  scale,
} from '../../numerics/complex.js';
import type { Sliced } from '../../numerics/sliced.js';
import {
  addMultiple,
  addScaled,
  residentArrays,
  setMultiple,
  setScaled,
} from '../../numerics/resident.js';
import type { Span, StagedDecomposition, Staging } from '../staged/layout.js';
import type { LocalSystem } from '../staged/port-system.js';
import type { StagedScheme, StagedStep } from '../staged/scheme.js';
import { type StagedBuilder, stagedBuilder } from '../staged/solver.js';
import type { State } from '../view.js';
import { domainsOf, type SpectralLine } from './domains.js';
import { SpectralOperator } from './system.js';

export interface SpectralEquation {
  readonly line: SpectralLine;
  readonly kinetic: number;
  /** The V of H, and the terms of F. */
  readonly potential: ComplexArray;
  readonly terms: LocalTerms;
  readonly timeScheme: keyof typeof SCHEMES;
}

export type SpectralDecomposition = StagedDecomposition<'chebyshev', SpectralEquation>;

const ROOT = Math.sqrt(3);

/** For the first eigenvalue: a column of P, and a row of P⁻¹. The second has their conjugates. */
const EIGENVALUE = { re: 1 / 4, im: ROOT / 12 };
const EIGENVECTOR = [
  { re: 1, im: 0 },
  { re: 0, im: -(2 + ROOT) },
];
const DUAL = [
  { re: 1 / 2, im: 0 },
  { re: 0, im: (2 - ROOT) / 2 },
];
const GAUSS_NODES = [1 / 2 - ROOT / 6, 1 / 2 + ROOT / 6];

const twin = (value: Complex, which: number): Complex => (which === 0 ? value : conjugate(value));

/** Sets `iterate` to `next`, and returns the largest change. */
function replace(iterate: ComplexArray, next: ComplexArray): number {
  let change = 0;
  for (let at = 0; at < iterate.length; at++) {
    change = Math.max(change, Math.abs(next[at] - iterate[at]));
    iterate[at] = next[at];
  }
  return change;
}

abstract class SpectralScheme implements StagedScheme {
  protected readonly time: TimeGrid;
  protected readonly work: readonly ComplexArray[];
  private readonly operator: SpectralOperator;
  private readonly interaction: Interaction;

  constructor({ equation, outline }: SpectralDecomposition, span: Span) {
    const { line, kinetic, potential, terms } = equation;
    const own = gather(potential, span.first, span.size);
    this.time = outline.time;
    this.work = residentArrays(5, span.size);
    this.operator = new SpectralOperator(domainsOf(line), span, kinetic, own);
    this.interaction = new Interaction(termsWithin(terms, span.first, span.size));
  }

  *system(matrix: number): Sliced<LocalSystem> {
    yield;
    return this.operator.system(scale(timeStep(this.time), this.eigenvalue(matrix)));
  }

  abstract step(state: State, step: number, columns: State): StagedStep;

  protected abstract eigenvalue(matrix: number): Complex;

  protected force(u: ComplexArray, level: number, result: ComplexArray): ComplexArray {
    this.interaction.apply([u], timeAt(this.time, level), MINUS_I, [result]);
    return result;
  }

  protected match(rightSide: ComplexArray): void {
    for (const row of this.operator.matchingRows) rightSide.fill(0, 2 * row, 2 * row + 2);
  }
}

class Gauss extends SpectralScheme {
  static readonly columns = [0, 1];

  *step([u]: State, step: number, columns: State): StagedStep {
    const stages = this.work.slice(0, 2);
    for (const stage of stages) stage.set(u);
    for (let change = 0, isLast = false; !isLast;) {
      this.load(u, step, columns);
      isLast = yield change;
      change = Math.max(
        ...stages.map((stage, index) => replace(stage, this.stageOf(columns, index))),
      );
    }
    addScaled(u, ROOT, addScaled(stages[1], -1, stages[0]));
  }

  protected eigenvalue(matrix: number): Complex {
    return twin(EIGENVALUE, matrix);
  }

  private load(u: ComplexArray, step: number, columns: State): void {
    const { work } = this;
    const forces = GAUSS_NODES.map((node, stage) =>
      this.force(work[stage], step + node, work[2 + stage]),
    );
    const theta = scale(timeStep(this.time), EIGENVALUE);
    columns.forEach((column, which) => {
      setMultiple(column, twin({ re: DUAL[0].re, im: DUAL[1].im }, which), u);
      forces.forEach((force, stage) =>
        addMultiple(column, twin(multiply(theta, DUAL[stage]), which), force),
      );
      this.match(column);
    });
  }

  private stageOf(columns: State, stage: number): ComplexArray {
    const values = setMultiple(this.work[4], EIGENVECTOR[stage], columns[0]);
    return addMultiple(values, conjugate(EIGENVECTOR[stage]), columns[1]);
  }
}

class Trapezoidal extends SpectralScheme {
  static readonly columns = [0];

  *step([u]: State, step: number, [column]: State): StagedStep {
    const [next, known, force] = this.work;
    const weight = timeStep(this.time) / 4;
    addScaled(setScaled(known, weight, this.force(u, step, force)), 1, u);
    next.set(u);
    for (let change = 0, isLast = false; !isLast;) {
      addScaled(setScaled(column, weight, this.force(next, step + 1, force)), 1, known);
      this.match(column);
      isLast = yield change;
      change = replace(next, addScaled(setScaled(column, 2, column), -1, u));
    }
    u.set(next);
  }

  protected eigenvalue(): Complex {
    return { re: 1 / 2, im: 0 };
  }
}

const SCHEMES = { gauss: Gauss, trapezoidal: Trapezoidal };

/** With no F there is nothing to iterate on. */
export function spectralStaging(
  timeScheme: SpectralEquation['timeScheme'],
  hasForce: boolean,
): Staging {
  return { stages: [SCHEMES[timeScheme].columns], isImplicit: hasForce, width: 1, halo: 0 };
}

export function spectralBuilder(decomposition: SpectralDecomposition): StagedBuilder {
  return stagedBuilder(
    decomposition,
    (span) => new SCHEMES[decomposition.equation.timeScheme](decomposition, span),
  );
}
