// The exact end of `dufort-frankel.ts` for a constant V beyond it (Zisowsky and Ehrhardt, Discrete
// artificial boundary conditions for nonlinear Schrödinger equations, 2007). At the end node J,
//
//     Σ_p m_p u_Jⁿ⁻²ᵖ = u_{J−1}ⁿ⁻¹,     m² − (A − Bζ) m + ζ = 0
//
// where m is the series in ζ, A = (1 + c)/b, B = (1 − c)/b, b = 2iaΔt/h² and c = b + iΔt V. So
//
//     m = (A − Bζ + A √(1 − sζ + qζ²))/2,     s = (2AB + 4)/A²,     q = (B/A)²
//
// and the root's series has a three-term recurrence. An exterior that is `rebuilt` takes V + f at the
// end in each step, and applies the new weights to the whole past.

import { cellWidth } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import {
  add,
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
  multiply,
  reciprocal,
  scale,
  setComplex,
  subtract,
} from '../../numerics/complex.js';
import { History, Weights } from '../../numerics/history.js';
import { Scratch } from '../../numerics/scratch.js';
import type { Side } from './layout.js';
import type { System } from './stepper.js';

/** `leading` · √(1 − sζ + qζ²). */
function fillRoot(leading: Complex, s: Complex, q: Complex, values: ComplexArray): void {
  let { re, im } = leading;
  let earlierRe = 0;
  let earlierIm = 0;
  for (let power = 0; 2 * power < values.length; power++) {
    setComplex(values, power, re, im);
    const near = (power - 0.5) / (power + 1);
    const far = (power - 2) / (power + 1);
    const nextRe = near * (s.re * re - s.im * im) - far * (q.re * earlierRe - q.im * earlierIm);
    const nextIm = near * (s.re * im + s.im * re) - far * (q.re * earlierIm + q.im * earlierRe);
    earlierRe = re;
    earlierIm = im;
    re = nextRe;
    im = nextIm;
  }
}

/** Fills the array, of two values or more, with m₀, m₁, … */
function fillSeries(
  equation: LineEquation,
  potential: Complex,
  values: ComplexArray,
): ComplexArray {
  const { kinetic, timeStep, grid } = equation;
  const b = { re: 0, im: (2 * kinetic * timeStep) / cellWidth(grid) ** 2 };
  // Gain beyond the end would make the weights grow without bound.
  const c = { re: -timeStep * Math.min(potential.im, 0), im: b.im + timeStep * potential.re };
  const later = multiply({ re: 1 + c.re, im: c.im }, reciprocal(b));
  const earlier = multiply({ re: 1 - c.re, im: -c.im }, reciprocal(b));
  const inverse = reciprocal(later);
  const ratio = multiply(earlier, inverse);
  const s = add(scale(2, ratio), scale(4, multiply(inverse, inverse)));
  fillRoot(scale(0.5, later), s, multiply(ratio, ratio), values);
  addComplex(values, 0, later.re / 2, later.im / 2);
  addComplex(values, 1, -earlier.re / 2, -earlier.im / 2);
  return values;
}

/** The series by the lag in steps, so with zeros between its terms. */
function weightsOf(equation: LineEquation, potential: Complex): Weights {
  return new Weights((count) => {
    const series = fillSeries(equation, potential, complexArray(count));
    const weights = complexArray(count);
    for (let lag = 0; lag < count; lag += 2) setComplex(weights, lag, series[lag], series[lag + 1]);
    return weights;
  });
}

export class TransparentEnd {
  /** u at the end, from level 1. */
  readonly history: History;
  private readonly equation: LineEquation;
  private readonly firstPotential: Complex;
  private readonly weights: Weights;
  private readonly scratch = new Scratch();

  constructor(
    { coefficients, potentials }: System,
    readonly side: Side,
  ) {
    this.equation = coefficients.equation;
    this.firstPotential = complexAt(potentials.linear(0), side.edge);
    this.weights = weightsOf(this.equation, this.firstPotential);
    this.history = new History(this.weights);
  }

  /** u at the end, from u at its neighbour and V + f at the end, both one level before. */
  next(neighbour: Complex, potential: Complex): Complex {
    const { firstPotential, history } = this;
    const isSame = potential.re === firstPotential.re && potential.im === firstPotential.im;
    const [present, past] =
      isSame || this.side.choice.exterior === 'constant'
        ? [complexAt(this.weights.nearest, 0), history.past()]
        : this.rebuild(potential);
    const value = multiply(subtract(neighbour, past), reciprocal(present));
    history.push(value);
    return value;
  }

  private rebuild(potential: Complex): [present: Complex, past: Complex] {
    const values = this.history.save();
    const storage = this.scratch.borrow(2 * (2 + (values.length >> 2)));
    const series = fillSeries(this.equation, potential, storage);
    let re = 0;
    let im = 0;
    for (let term = 2, at = values.length - 4; at >= 0; term += 2, at -= 4) {
      re += series[term] * values[at] - series[term + 1] * values[at + 1];
      im += series[term] * values[at + 1] + series[term + 1] * values[at];
    }
    return [complexAt(series, 0), { re, im }];
  }
}
