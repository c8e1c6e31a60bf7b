// V(t, x) and f(|u|², x, t) at the unknowns. Time goes by levels, which may be half ones.

import type { Coefficients } from '../../equations/coefficients.js';
import { type Evaluator, prepareField } from '../../equations/evaluator.js';
import type { NodeRange } from '../../equations/grid.js';
import { timeDependentPotential } from '../../equations/line.js';
import { densities } from '../../equations/nonlinear-step.js';
import { timeAt } from '../../equations/time-grid.js';
import {
  type ComplexArray,
  complexArray,
  interleaved,
  largestPart,
  type Parts,
  setComplex,
} from '../../numerics/complex.js';
import { hasFiniteSum } from '../../numerics/pointwise.js';
import { type Layout, nearestNode, positionsOf, withoutLayers } from './layout.js';

/** Beyond this |u|, an f that is not finite is put down to a state that has blown up. */
const OVERFLOWING = 1e15;

export class Potentials {
  readonly isMoving: boolean;
  readonly isNonlinear: boolean;
  private readonly nodes: NodeRange;
  private readonly moving?: Evaluator;
  private readonly nonlinearity?: Evaluator;
  /** V at `level`, f, and their sum. */
  private readonly linearValues: Parts;
  private readonly nonlinearValues: Parts;
  private readonly sum: ComplexArray;
  private readonly rho: Float64Array;
  private level = 0;

  constructor(
    private readonly coefficients: Coefficients,
    private readonly layout: Layout,
  ) {
    const { equation, nonlinearity } = coefficients;
    const moving = timeDependentPotential(equation);
    const positions = positionsOf(equation, layout);
    this.isMoving = moving !== undefined;
    this.isNonlinear = nonlinearity !== undefined;
    this.nodes = { first: 0, last: layout.nodes - 1 };
    this.moving = moving && prepareField(moving).at(positions);
    this.nonlinearity = nonlinearity?.at(positions);
    this.rho = new Float64Array(nonlinearity ? layout.size : 0);
    this.linearValues = interleaved(this.firstValues());
    this.nonlinearValues = interleaved(complexArray(this.rho.length));
    this.sum = complexArray(this.rho.length);
    this.moving?.({ t: 0 }, this.linearValues);
  }

  /** V. Each of these arrays is good until the next call, and is not to be changed. */
  linear(level: number): ComplexArray {
    const values = this.linearValues.re;
    if (!this.moving || level === this.level) return values;
    const instant = { t: this.timeAt(level) };
    this.level = level;
    this.moving(instant, this.linearValues);
    // The sampler throws an error that names the place.
    if (!hasFiniteSum(values)) this.coefficients.potential(this.nodes, instant);
    return values;
  }

  /** f(|u|²). It is empty if the equation is linear. */
  nonlinear(u: ComplexArray, level: number): ComplexArray {
    const { rho, coefficients } = this;
    const values = this.nonlinearValues.re;
    densities(u, rho);
    this.nonlinearity?.({ t: this.timeAt(level), rho }, this.nonlinearValues);
    if (!hasFiniteSum(values) && largestPart(u) < OVERFLOWING)
      coefficients.requireFiniteNonlinearity(this.nodes, withoutLayers(this.layout, u), level);
    return values;
  }

  /** W = V + f(|u|²). */
  total(u: ComplexArray, level: number): ComplexArray {
    const { sum } = this;
    const linear = this.linear(level);
    if (!this.isNonlinear) return linear;
    if (this.coefficients.cubic) return this.withCubic(this.coefficients.cubic, u, linear);
    const nonlinear = this.nonlinear(u, level);
    for (let at = 0; at < sum.length; at++) sum[at] = linear[at] + nonlinear[at];
    return sum;
  }

  /** One pass in place of four, which would cost an explicit step more than its stencil. */
  private withCubic(cubic: readonly number[], u: ComplexArray, linear: ComplexArray): ComplexArray {
    const { sum } = this;
    const [constant = 0, first = 0, second = 0, third = 0] = cubic;
    for (let at = 0; at < sum.length; at += 2) {
      const re = u[at];
      const im = u[at + 1];
      const rho = re * re + im * im;
      sum[at] = linear[at] + (constant + rho * (first + rho * (second + rho * third)));
      sum[at + 1] = linear[at + 1];
    }
    return sum;
  }

  private timeAt(level: number): number {
    return timeAt(this.coefficients.equation.time, level);
  }

  private firstValues(): ComplexArray {
    const { layout } = this;
    const inside = this.coefficients.potential(this.nodes);
    const values = complexArray(layout.size);
    for (let index = 0; index < layout.size; index++) {
      const node = nearestNode(layout, index);
      setComplex(values, index, inside[2 * node], inside[2 * node + 1]);
    }
    return values;
  }
}
