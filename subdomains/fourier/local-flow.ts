// The flow of i u_t = W u at each node, with W = V(t, x) + f(ρ, x, t) and ρ = |u|²:
//
//     u(t + τ) = u(t) exp(−i ∫W dt),     ρ(s) = ρ(t) exp(2 ∫ₜˢ Im W dt)
//
// If W is constant along the way this is exact. Otherwise the integrals are those of Gauss collocation,
// of the order of the splitting. Each correction of ρ at its points gains one order.

import { InputError } from '../../equations/input-error.js';
import { densities, LEAST_DENSITY } from '../../equations/nonlinear-step.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { multiplyAll, phases, rotateAll } from '../../numerics/pointwise.js';
import type { Splitting } from './splittings.js';
import { hasImaginaryPart, type Term, type Terms } from './terms.js';

/** A point in (0, 1), and the weights of all points in the integral up to it. */
interface Collocation {
  readonly point: number;
  readonly upTo: readonly number[];
}

const SPREAD = Math.sqrt(3) / 6;

/** In the whole integral, the points of each rule weigh the same. */
const MIDPOINT: readonly Collocation[] = [{ point: 0.5, upTo: [0.5] }];
const TWO_POINTS: readonly Collocation[] = [
  { point: 0.5 - SPREAD, upTo: [0.25, 0.25 - SPREAD] },
  { point: 0.5 + SPREAD, upTo: [0.25 + SPREAD, 0.25] },
];

/**
 * Of −Im W · Δt, for a splitting that steps back. Those steps amplify what W absorbs, and from about
 * twice this value the whole step has eigenvalues outside the unit circle.
 */
const MOST_LOSS_IN_STEP = 2;

interface Stage extends Collocation {
  potential: ComplexArray;
  readonly nonlinear: ComplexArray;
}

function isConstantInFlow({ potential, nonlinearity }: Terms): boolean {
  if (!nonlinearity) return !potential.usesTime;
  return [potential, nonlinearity].every(({ usesTime, isComplex }) => !usesTime && !isComplex);
}

function largestLoss(values: ComplexArray): number {
  let largest = 0;
  for (let at = 1; at < values.length; at += 2) if (-values[at] > largest) largest = -values[at];
  return largest;
}

export class LocalFlow {
  private readonly stages: readonly Stage[];
  private readonly rho: Float64Array;
  /** The sum of W over the stages. */
  private readonly total: ComplexArray;
  /** By duration, if W never changes. */
  private readonly factors?: Map<number, ComplexArray>;
  private readonly stepsBack: boolean;

  constructor(
    private readonly terms: Terms,
    private readonly nodes: number,
    splitting: Splitting,
    private readonly timeStep: number,
  ) {
    const isConstant = isConstantInFlow(terms);
    const rule = splitting.order > 2 && !isConstant ? TWO_POINTS : MIDPOINT;
    this.stepsBack = splitting.local.some((part) => part < 0);
    this.stages = rule.map((collocation) => ({
      ...collocation,
      potential: this.checked(terms.potential, terms.potential.at({ t: 0 }, complexArray(nodes))),
      nonlinear: complexArray(nodes),
    }));
    this.rho = new Float64Array(nodes);
    this.total = complexArray(nodes);
    if (isConstant && !terms.nonlinearity) this.factors = new Map();
  }

  /** The duration may be negative. */
  advance(u: ComplexArray, start: number, duration: number): void {
    if (duration === 0) return;
    if (this.factors) return multiplyAll(u, this.factorsFor(this.factors, duration));
    const { potential, nonlinearity } = this.terms;
    for (const stage of potential.usesTime ? this.stages : []) {
      const t = start + stage.point * duration;
      stage.potential = this.checked(potential, potential.at({ t }, stage.potential));
    }
    if (nonlinearity) this.collocate(nonlinearity, u, start, duration);
    rotateAll(u, this.sumStages(), duration / this.stages.length);
  }

  private factorsFor(known: Map<number, ComplexArray>, duration: number): ComplexArray {
    let factors = known.get(duration);
    if (factors) return factors;
    factors = phases(this.nodes, () => 0);
    rotateAll(factors, this.stages[0].potential, duration);
    known.set(duration, factors);
    return factors;
  }

  /** Finds f at each stage. */
  private collocate(f: Term, u: ComplexArray, start: number, duration: number): void {
    const { stages, rho } = this;
    const evaluate = ({ point, nonlinear }: Stage): void =>
      void this.checked(f, f.at({ t: start + point * duration, rho }, nonlinear));
    densities(u, rho);
    stages.forEach(evaluate);
    for (let left = this.countCorrections(f); left > 0; left--) {
      for (const stage of stages) {
        densities(u, rho);
        this.scaleDensity(stage, duration);
        evaluate(stage);
      }
    }
  }

  /** If V alone changes ρ, one correction is final. */
  private countCorrections(f: Term): number {
    const { stages } = this;
    if (f.isComplex && stages.some(({ nonlinear }) => hasImaginaryPart(nonlinear)))
      return 2 * stages.length - 1;
    if (!this.terms.potential.isComplex) return 0;
    return stages.some(({ potential }) => hasImaginaryPart(potential)) ? 1 : 0;
  }

  /** From the start of the flow to a stage. */
  private scaleDensity({ upTo }: Stage, duration: number): void {
    const { rho, stages } = this;
    for (let node = 0, at = 1; node < rho.length; node++, at += 2) {
      let gain = 0;
      for (let index = 0; index < stages.length; index++)
        gain += upTo[index] * (stages[index].potential[at] + stages[index].nonlinear[at]);
      if (gain !== 0) rho[node] = rho[node] * Math.exp(2 * duration * gain) + LEAST_DENSITY;
    }
  }

  private sumStages(): ComplexArray {
    const total = this.total.fill(0);
    for (const { potential, nonlinear } of this.stages) {
      for (let at = 0; at < total.length; at++) total[at] += potential[at] + nonlinear[at];
    }
    return total;
  }

  private checked({ key, isComplex }: Term, values: ComplexArray): ComplexArray {
    const loss = this.stepsBack && isComplex ? largestLoss(values) : 0;
    // An infinite loss comes from a state that has overflowed, which is reported when seen.
    if (loss * this.timeStep <= MOST_LOSS_IN_STEP || loss === Infinity) return values;
    const safeStep = Number(((0.9 * MOST_LOSS_IN_STEP) / loss).toPrecision(2));
    const reason =
      `its backward steps amplify what ${key} absorbs, whose imaginary part reaches ` +
      `${Number((-loss).toPrecision(3))}. Use strang, or a time.step of at most ${safeStep}.`;
    throw new InputError('scheme.time', 'yoshida', reason);
  }
}
