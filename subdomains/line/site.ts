// What a boundary operator sees of the equation at one node.

import type { Coefficients } from '../../equations/coefficients.js';
import type { Evaluator } from '../../equations/evaluator.js';
import { cellWidth, gridAt, nodePositions } from '../../equations/grid.js';
import {
  add,
  type Complex,
  type ComplexArray,
  complexAt,
  interleaved,
  multiply,
  scale,
  subtract,
  ZERO,
} from '../../numerics/complex.js';
import { outwardSlope, type Site, type Wave } from '../../transmission/boundary-operator.js';

/**
 * V is taken from the equation and not from a subdomain, so the two sides of an interface see the
 * same values, as they must for their fixed point to be the single-domain solution.
 */
export class LineSite implements Site {
  /** The step under way, and its nonlinear term at the node. */
  step = 0;
  nonlinear = ZERO;
  /** A `PlainPiece` sets it, for an operator that needs it. */
  wave?: Wave;
  /** V at t = 0. */
  readonly firstPotential: Complex;
  /** V̄ at the node and at its neighbours, of which an outer end has one. */
  private readonly values: ComplexArray;
  private readonly centre: number;
  /** From the first of those nodes to the last, and the cell on the side of the piece. */
  private readonly span: number;
  private readonly width: number;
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
    const widthAt = (cell: number): number => cellWidth(gridAt(grid, cell));
    this.centre = node - first;
    this.span = widthAt(first) + (last - first > 1 ? widthAt(first + 1) : 0);
    this.width = widthAt(normal > 0 ? node - 1 : node);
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
    const { wave } = this;
    const { re, im } = scale(this.normal / this.span, rise);
    // The velocity gauge has taken x E(t) out of V, but the wave still feels its force.
    const slope = {
      re: re + this.normal * (this.coefficients.carrier?.fieldIn(this.step) ?? 0),
      im,
    };
    return wave
      ? add(
          slope,
          outwardSlope((depth) => wave.nonlinear(depth), this.width),
        )
      : slope;
  }

  get isDriven(): boolean {
    return this.coefficients.equation.laser !== undefined;
  }

  get drift(): number {
    return this.normal * (this.coefficients.carrier?.overStep(this.step) ?? 0);
  }

  /** (∂n + i n K) v, from ∂n v. */
  withDrift(slope: Complex, v: Complex): Complex {
    return this.coefficients.carrier ? add(slope, multiply({ re: 0, im: this.drift }, v)) : slope;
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
