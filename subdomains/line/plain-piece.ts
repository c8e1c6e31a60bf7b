// Steps on one piece by any tridiagonal scheme, in plain scalar code:
//
//     A v = c M uⁿ⁻¹,     uⁿ = 2v − uⁿ⁻¹          (see `equations/line.ts`)
//
// N is as in `equations/nonlinear-step.ts`. An advection d(u) u_x takes d at an estimate of v, which is
// corrected with N. A splitting leaves N out of A, and puts `equations/phase-flow.ts` around the solve.

import type { Coefficients } from '../../equations/coefficients.js';
import type { NodeRange } from '../../equations/grid.js';
import { characterOf, splitOf } from '../../equations/line.js';
import { hasSettled, MOST_CORRECTIONS } from '../../equations/nonlinear-step.js';
import { phaseFlow } from '../../equations/phase-flow.js';

import { type ComplexArray, complexAt, largestPart, ZERO } from '../../numerics/complex.js';
import { evaluateAll } from '../../numerics/polynomial.js';
import { Scratch } from '../../numerics/scratch.js';
import type { End } from './end.js';
import { EndWave } from './end-wave.js';
import { type Factoriser, FrozenStep, type FrozenTerms } from './frozen-step.js';

/** All that the coming step needs. */
export interface PieceValues {
  readonly u: ComplexArray;
  /** N, if there is an f, and then the estimate of v, if there is an advection. */
  readonly terms: Float64Array;
}

/** What the piece holds for each node, with two copies of its values and the factors of a chain. */
export const PLAIN_BYTES_PER_NODE = 380;

export class PlainPiece {
  /** Of the whole line, at the start. */
  amplitude = 0;
  private readonly frozen: FrozenStep;
  private readonly split?: readonly number[];
  private readonly waves: readonly EndWave[];
  private readonly storage = {
    turned: new Scratch(),
    fresh: new Scratch(),
    advection: new Scratch(),
  };

  constructor(
    private readonly coefficients: Coefficients,
    private readonly nodes: NodeRange,
    private readonly ends: readonly End[],
    factorise: Factoriser,
  ) {
    this.frozen = new FrozenStep(coefficients, nodes, ends, factorise);
    this.split = splitOf(coefficients.equation);
    this.waves = ends
      .filter(({ own }) => own.readsWave)
      .map(({ own: { site }, node }) => (site.wave = new EndWave(node, site.normal)));
  }

  /** From u at t = 0. */
  start(initial: ComplexArray): PieceValues {
    const { coefficients, nodes } = this;
    const u = initial.slice();
    coefficients.carrier?.turn(u, nodes.first, 0, -1);
    const { nonlinearity, advection } = coefficients.equation;
    const values = {
      u,
      terms: new Float64Array(u.length * [nonlinearity, advection].filter(Boolean).length),
    };
    const { nonlinear, estimate } = this.partsOf(values);
    nonlinear?.set(coefficients.nonlinearTerm(nodes, u, 0) as ComplexArray);
    estimate?.set(u);
    return values;
  }

  /** u itself, which may be the array of the values or else lies in the scratch. */
  physical({ u }: PieceValues, level: number, scratch: Scratch): ComplexArray {
    const { carrier } = this.coefficients;
    if (!carrier) return u;
    const copy = scratch.borrow(u.length);
    copy.set(u);
    return carrier.turn(copy, this.nodes.first, level, 1);
  }

  /** Solves the step with its terms as they are, and moves nothing on. */
  probe(values: PieceValues, step: number): void {
    this.solve(values, step, this.sourceOf(values, step));
  }

  /** Sets the loads of the ends, and solves nothing. No end may read the wave. */
  closeEnds(values: PieceValues): void {
    this.freeze(values);
  }

  /** A step of another u under the same frozen terms. */
  respond(values: PieceValues, step: number, u: ComplexArray): void {
    this.solve(values, step, u);
    this.reflect(u, u);
  }

  /** Solves, and takes the terms that this gives. Returns the change of `equations/nonlinear-step.ts`. */
  correct(values: PieceValues, step: number): number {
    this.probe(values, step);
    const fresh = this.freshTerms(values, step);
    const change = this.changeTo(fresh, values);
    values.terms.set(fresh);
    return change;
  }

  /** Returns whether the terms settled. */
  step(values: PieceValues, step: number): boolean {
    const { coefficients, nodes, split } = this;
    const source = this.sourceOf(values, step);
    this.solve(values, step, source);
    const isSettled = !characterOf(coefficients.equation).isImplicit || this.settle(values, step);
    this.reflect(source, source);
    if (split)
      phaseFlow(
        coefficients,
        nodes,
        { u: source, from: step + split[0], part: split[1] },
        values.u,
      );
    this.predict(values, step + 1);
    return isSettled;
  }

  private partsOf({
    u,
    terms,
  }: PieceValues): Partial<Record<'nonlinear' | 'estimate', ComplexArray>> {
    const { nonlinearity, advection } = this.coefficients.equation;
    return {
      nonlinear: nonlinearity && terms.subarray(0, u.length),
      estimate: advection && terms.subarray(-u.length),
    };
  }

  /** What the solve starts from. */
  private sourceOf({ u }: PieceValues, step: number): ComplexArray {
    if (!this.split) return u;
    const turned = this.storage.turned.borrow(u.length);
    phaseFlow(this.coefficients, this.nodes, { u, from: step, part: this.split[0] }, turned);
    return turned;
  }

  private reflect(u: ComplexArray, target: ComplexArray): void {
    const { v } = this.frozen;
    for (let at = 0; at < v.length; at++) target[at] = 2 * v[at] - u[at];
  }

  private solve(values: PieceValues, step: number, u: ComplexArray): void {
    const { nonlinear, estimate } = this.partsOf(values);
    for (const wave of this.waves) wave.look(step, values.u, nonlinear, estimate);
    this.frozen.solve(step, u, this.freeze(values));
  }

  /** Closes the ends with the terms that it returns. */
  private freeze(values: PieceValues): FrozenTerms {
    const { nonlinear, estimate } = this.partsOf(values);
    const terms = {
      nonlinear: this.split ? undefined : nonlinear,
      advection: estimate && this.advectionAt(estimate),
    };
    // Beyond an outer end nothing is split, so its condition still has to know N.
    for (const end of this.ends) this.close(end, end.isOuter ? { ...terms, nonlinear } : terms);
    return terms;
  }

  private close(end: End, terms: FrozenTerms): void {
    for (const watch of end.watches) {
      for (const name of ['nonlinear', 'advection'] as const) {
        const { re, im } = terms[name] ? complexAt(terms[name], watch.node) : ZERO;
        watch[name].set(re, im);
      }
    }
    end.close();
  }

  private advectionAt(estimate: ComplexArray): ComplexArray {
    const { advection = [] } = this.coefficients.equation;
    return evaluateAll(advection, estimate, this.storage.advection.borrow(estimate.length));
  }

  private settle(values: PieceValues, step: number): boolean {
    for (let count = 0, previous = Infinity; count < MOST_CORRECTIONS; count++) {
      const fresh = this.freshTerms(values, step);
      const change = this.changeTo(fresh, values);
      if (hasSettled(change, previous)) return true;
      previous = change;
      values.terms.set(fresh);
      this.solve(values, step, values.u);
    }
    return false;
  }

  /** Those of the last solve. */
  private freshTerms({ u, terms: { length } }: PieceValues, step: number): Float64Array {
    const { coefficients, nodes } = this;
    const { v } = this.frozen;
    const terms = this.storage.fresh.borrow(length);
    const { nonlinear, estimate } = this.partsOf({ u, terms });
    estimate?.set(v);
    if (nonlinear && coefficients.equation.timeScheme === 'crank-nicolson')
      coefficients.meanNonlinearTerm(nodes, [u, v], step + 0.5, nonlinear);
    else nonlinear?.set(coefficients.nonlinearTerm(nodes, v, step + 0.5) as ComplexArray);
    return terms;
  }

  private changeTo(fresh: Float64Array, values: PieceValues): number {
    const { v } = this.frozen;
    const { nonlinear, estimate } = this.partsOf(values);
    let ofTerm = 0;
    let ofEstimate = 0;
    for (let at = 0; nonlinear && at < v.length; at += 2) {
      const squared = (fresh[at] - nonlinear[at]) ** 2 + (fresh[at + 1] - nonlinear[at + 1]) ** 2;
      ofTerm = Math.max(ofTerm, Math.sqrt(squared * (v[at] ** 2 + v[at + 1] ** 2)));
    }
    for (let at = 0; estimate && at < v.length; at++)
      ofEstimate = Math.max(ofEstimate, Math.abs(v[at] - estimate[at]));
    const largest = Math.max(this.coefficients.equation.timeStep * ofTerm, ofEstimate);
    return largest && largest / Math.max(this.amplitude, largestPart(v));
  }

  /** For the step that begins at this level. */
  private predict(values: PieceValues, level: number): void {
    const { u } = values;
    const { nonlinear, estimate } = this.partsOf(values);
    for (let at = 0; estimate && at < u.length; at++) estimate[at] = 2 * u[at] - estimate[at];
    if (!nonlinear) return;
    const fresh = this.coefficients.nonlinearTerm(this.nodes, u, level) as ComplexArray;
    if (this.split) return nonlinear.set(fresh);
    for (let at = 0; at < u.length; at++) nonlinear[at] = 2 * fresh[at] - nonlinear[at];
  }
}
