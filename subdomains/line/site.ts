// What a boundary operator sees of the equation at one node.

import type { Coefficients } from '../../equations/coefficients.js';
import type { Evaluator } from '../../equations/evaluator.js';
import { cellWidth, nodePositions } from '../../equations/grid.js';
import {
  add,
  type Complex,
  type ComplexArray,
  complexAt,
  interleaved,
  scale,
  subtract,
  ZERO,
} from '../../numerics/complex.js';
import type { Site } from '../../transmission/boundary-operator.js';

/**
 * V is taken from the equation and not from a subdomain, so the two sides of an interface see the
 * same values, as they must for their fixed point to be the single-domain solution.
 */
export class LineSite implements Site {
  /** The step under way, and its nonlinear term at the node. */
  step = 0;
  nonlinear = ZERO;
  /** V at t = 0. */
  readonly firstPotential: Complex;
  /** V̄ at the node and at its neighbours, of which an outer end has one. */
  private readonly values: ComplexArray;
  private readonly centre: number;
  private readonly evaluate?: Evaluator;
  private evaluatedStep = NaN;

  constructor(
    private readonly coefficients: Coefficients,
    node: number,
    /** The direction of n: −1 or 1. */
    readonly normal: number,
  ) {
    const { grid } = coefficients.equation;
    const first = grid.periodic ? node - 1 : Math.max(node - 1, 0);
    const last = grid.periodic ? node + 1 : Math.min(node + 1, grid.cells);
    this.centre = node - first;
    this.values = coefficients.potential({ first, last }).slice();
    this.firstPotential = complexAt(this.values, this.centre);
    this.evaluate = coefficients.meanPotential?.at(
      nodePositions(grid, first, new Float64Array(last - first + 1)),
    );
  }

  get potential(): Complex {
    return add(this.meanPotential(0), this.nonlinear);
  }

  get slope(): Complex {
    const cells = this.values.length / 2 - 1;
    const rise = subtract(
      this.meanPotential(cells - this.centre),
      this.meanPotential(-this.centre),
    );
    return scale(this.normal / (cells * cellWidth(this.coefficients.equation.grid)), rise);
  }

  /** V̄ so many nodes to the right. */
  meanPotential(offset: number): Complex {
    if (this.evaluate && this.evaluatedStep !== this.step) {
      this.evaluate(this.coefficients.spanOf(this.step), interleaved(this.values));
      this.evaluatedStep = this.step;
    }
    return complexAt(this.values, this.centre + offset);
  }
}
