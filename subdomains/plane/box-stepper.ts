// The steps of `equations/plane.ts` on one box, up to the values on its inner sides.
//
// Factoring costs as much as tens of solves. So the factors are those of A₀, for a W₀ that W once was, and
//
//     A₀ v = c M uⁿ⁻¹ + M_{W − W₀} ṽ
//
// is solved again with ṽ = v until it settles, together with any N that depends on v. Each round shrinks
// the error by Δt |W − W₀|/2, and W₀ is renewed once that is too slow.

import { characterOf, timeDependentPotential } from '../../equations/line.js';
import { flowUnder } from '../../equations/phase-flow.js';
import { hasMovingTerms, type PlaneEquation } from '../../equations/plane.js';
import { timeSchemes } from '../../equations/schemes.js';
import {
  type Complex,
  type ComplexArray,
  complexArray,
  largestPart,
  setComplex,
} from '../../numerics/complex.js';
import type { GridSystem } from '../../numerics/frontal/grid-system.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Bench, BoxFields } from './box-fields.js';
import { addLoads, type Loads } from './box-loads.js';
import { type BoxMatrices, ENTRIES } from './box-matrices.js';

/** Of Δt |W − W₀|/2. It then takes about seven rounds. */
const LARGEST_LAG = 0.05;

/** All that the coming step needs. */
export interface BoxValues {
  readonly u: ComplexArray;
  /** If W moves: N, ṽ and W₀, one after another. */
  readonly terms: Float64Array;
}

/** The terms of the step under way, for its fluxes. */
export interface SolvedStep {
  readonly rate: Complex;
  readonly source: ComplexArray;
  readonly potential: ComplexArray;
  readonly v: ComplexArray;
  /** The step whose loads act, if any do. */
  readonly loadedStep?: number;
}

export interface BoxParts {
  readonly equation: PlaneEquation;
  readonly fields: BoxFields;
  readonly matrices: BoxMatrices;
  readonly system: GridSystem;
  readonly bench: Bench;
  readonly loads: Loads;
}

function partsOf({ u, terms }: BoxValues): Record<'nonlinear' | 'estimate' | 'base', ComplexArray> {
  const part = (index: number): ComplexArray =>
    terms.subarray(index * u.length, (index + 1) * u.length);
  return { nonlinear: part(0), estimate: part(1), base: part(2) };
}

function largestDistance(one: ComplexArray, other: ComplexArray): number {
  let largest = 0;
  for (let at = 0; at < one.length; at++) {
    const distance = Math.abs(one[at] - other[at]);
    if (distance > largest) largest = distance;
  }
  return largest;
}

/** target = (W − W₀) values, which may be the same array. */
function timesLag(
  potential: ComplexArray,
  base: ComplexArray,
  values: ComplexArray,
  target: ComplexArray,
): ComplexArray {
  for (let at = 0; at < values.length; at += 2) {
    const lagRe = potential[at] - base[at];
    const lagIm = potential[at + 1] - base[at + 1];
    const re = lagRe * values[at] - lagIm * values[at + 1];
    target[at + 1] = lagRe * values[at + 1] + lagIm * values[at];
    target[at] = re;
  }
  return target;
}

export class BoxStepper {
  readonly moves: boolean;
  private readonly rate: Complex;
  private readonly split?: readonly number[];
  private readonly hasTerm: boolean;
  /** The W that the factors are of. */
  private readonly factored: ComplexArray;
  /** The mean of V over `meanStep`, and W. Both are `factored` if W does not move. */
  private readonly mean: ComplexArray;
  private readonly potential: ComplexArray;
  private meanStep = 0;
  /** What a splitting solves from. */
  private readonly turned: ComplexArray;
  private source: ComplexArray;
  private loadedStep?: number;

  /** `factor` takes a stencil, and whatever else hangs on the factors. */
  constructor(
    private readonly parts: BoxParts,
    private readonly factor: (stencil: ComplexArray) => Sliced,
  ) {
    const { equation, fields, system } = parts;
    const nodes = system.values.length / 2;
    this.moves = hasMovingTerms(equation);
    const rate = 2 / equation.timeStep;
    this.rate = equation.isImaginary ? { re: -rate, im: 0 } : { re: 0, im: rate };
    this.split = equation.nonlinearity && timeSchemes[equation.timeScheme].split;
    this.hasTerm = equation.nonlinearity !== undefined && !this.split;
    this.mean = fields.meanPotential(0, complexArray(nodes));
    this.factored = this.moves ? complexArray(nodes) : this.mean;
    this.potential = this.hasTerm ? complexArray(nodes) : this.mean;
    this.source = this.turned = complexArray(this.split ? nodes : 0);
  }

  /** The values at t = 0, with the factors for them. */
  *start(): Sliced<BoxValues> {
    const { fields, matrices, system } = this.parts;
    const u = fields.initial(new Float64Array(system.values.length));
    for (const node of matrices.walls) setComplex(u, node, 0, 0);
    const values = { u, terms: new Float64Array(this.moves ? 3 * u.length : 0) };
    const { nonlinear, estimate, base } = partsOf(values);
    if (this.hasTerm) fields.nonlinearTerm(u, 0, nonlinear);
    this.follow(values, 0);
    if (this.moves) {
      estimate.set(u);
      base.set(this.potential);
    }
    yield* this.refactor(this.potential);
    return values;
  }

  bringToRest(values: BoxValues): void {
    values.u.fill(0);
    partsOf(values).estimate.fill(0);
  }

  get solved(): SolvedStep {
    const { rate, source, potential, loadedStep } = this;
    return { rate, source, potential, loadedStep, v: this.parts.system.values };
  }

  /** For the flux of a state that stays as it is. */
  resting(values: BoxValues, step: number): SolvedStep {
    this.follow(values, step);
    return { ...this.solved, source: values.u, v: values.u, loadedStep: step };
  }

  /** Eliminates all nodes but those of the inner sides. `isFrozen` leaves N as it is, and has no splitting and no loads. */
  *condense(values: BoxValues, step: number, isFrozen: boolean): Sliced {
    const { matrices, system, bench } = this.parts;
    const { u } = values;
    this.source = this.split && !isFrozen ? this.turn(u, step, this.split[0], this.turned) : u;
    if (this.moves) {
      yield* this.renew(values, step);
      matrices.applyMass(this.weightedSource(values, bench.source.borrow(u.length)), system.values);
      this.addOuterLag(values);
    } else matrices.applyMass(this.source, system.values, this.rate);
    this.loadedStep = isFrozen ? undefined : step;
    if (!isFrozen) addLoads(this.parts.loads, step, system.values);
    for (const node of matrices.walls) setComplex(system.values, node, 0, 0);
    system.reduce();
  }

  /** Takes the v of a solve for ṽ. Returns the change of `equations/nonlinear-step.ts`. */
  update(values: BoxValues, step: number, amplitude: number, isFrozen: boolean): number {
    const { equation, fields, system, bench } = this.parts;
    const { nonlinear, estimate, base } = partsOf(values);
    const v = system.values;
    const before = timesLag(this.potential, base, estimate, bench.product.borrow(v.length));
    estimate.set(v);
    if (!isFrozen && characterOf(equation).isImplicit)
      fields.nonlinearTerm(v, step + 0.5, nonlinear);
    this.follow(values, step);
    const change = largestDistance(
      before,
      timesLag(this.potential, base, v, bench.weighted.borrow(v.length)),
    );
    return change && (equation.timeStep * change) / Math.max(amplitude, largestPart(v));
  }

  /** Ends the step that has been solved. */
  advance(values: BoxValues, step: number, isFrozen: boolean): void {
    const { fields, system, bench } = this.parts;
    const { source, split } = this;
    const { u } = values;
    const v = system.values;
    for (let at = 0; at < u.length; at++) source[at] = 2 * v[at] - source[at];
    if (split && !isFrozen) this.turn(source, step + split[0], split[1], u);
    const { nonlinear, estimate } = partsOf(values);
    for (let at = 0; at < estimate.length; at++) estimate[at] = 2 * u[at] - v[at];
    if (!this.hasTerm || isFrozen) return;
    const fresh = fields.nonlinearTerm(u, step + 1, bench.sample.borrow(u.length));
    for (let at = 0; at < u.length; at++) nonlinear[at] = 2 * fresh[at] - nonlinear[at];
  }

  private turn(u: ComplexArray, from: number, part: number, target: ComplexArray): ComplexArray {
    const { equation, fields, bench } = this.parts;
    const termOf = (values: ComplexArray): ComplexArray =>
      fields.nonlinearTerm(values, from + part / 2, bench.sample.borrow(u.length));
    flowUnder(termOf, { u, duration: part * equation.timeStep }, target);
    return target;
  }

  /** Sets W for a step. */
  private follow(values: BoxValues, step: number): void {
    const { mean, potential, parts } = this;
    if (step !== this.meanStep && timeDependentPotential(parts.equation))
      parts.fields.meanPotential(step, mean);
    this.meanStep = step;
    if (!this.hasTerm) return;
    const { nonlinear } = partsOf(values);
    for (let at = 0; at < mean.length; at++) potential[at] = mean[at] + nonlinear[at];
  }

  /** W₀ is part of the values, so that sweeps and resumed runs repeat their bits. */
  private *renew(values: BoxValues, step: number): Sliced {
    const { base } = partsOf(values);
    this.follow(values, step);
    const lag = (this.parts.equation.timeStep / 2) * largestDistance(this.potential, base);
    if (lag > LARGEST_LAG) base.set(this.potential);
    if (largestDistance(base, this.factored) > 0) yield* this.refactor(base);
  }

  private *refactor(potential: ComplexArray): Sliced {
    const { matrices, bench } = this.parts;
    this.factored.set(potential);
    yield* this.factor(
      matrices.fillStencil(this.rate, potential, bench.stencil.borrow(ENTRIES * potential.length)),
    );
  }

  /** c u + (W − W₀) ṽ/2, on which M acts. */
  private weightedSource(values: BoxValues, target: ComplexArray): ComplexArray {
    const {
      source,
      rate: { re, im },
    } = this;
    const { estimate, base } = partsOf(values);
    timesLag(this.potential, base, estimate, target);
    for (let at = 0; at < source.length; at += 2) {
      target[at] = target[at] / 2 + (re * source[at] - im * source[at + 1]);
      target[at + 1] = target[at + 1] / 2 + (re * source[at + 1] + im * source[at]);
    }
    return target;
  }

  /** (W − W₀) M ṽ/2. */
  private addOuterLag(values: BoxValues): void {
    const { matrices, system, bench } = this.parts;
    const { estimate, base } = partsOf(values);
    const product = matrices.applyMass(estimate, bench.product.borrow(estimate.length));
    timesLag(this.potential, base, product, product);
    for (let at = 0; at < product.length; at++) system.values[at] += product[at] / 2;
  }
}
