import { type Complex, type ComplexArray, complexAt, ZERO } from '../../numerics/complex.js';
import type { Wave } from '../../transmission/boundary-operator.js';

/** Enough for a one-sided difference of second order. */
const DEPTHS = [0, 1, 2];

/** The terms are copied, since those of the next step are in place before this one is recorded. */
export class EndWave implements Wave {
  step = 0;
  private u: ComplexArray = new Float64Array();
  private estimates: readonly Complex[] = [];
  private terms: readonly Complex[] = [];

  /** The end's node within its piece. */
  constructor(
    private readonly node: number,
    private readonly normal: number,
  ) {}

  look(step: number, u: ComplexArray, nonlinear?: ComplexArray, estimate?: ComplexArray): void {
    const near = (values?: ComplexArray): Complex[] =>
      DEPTHS.map((depth) => (values ? this.valueAt(values, depth) : ZERO));
    this.step = step;
    this.u = u;
    this.estimates = near(estimate);
    this.terms = near(nonlinear);
  }

  state(depth: number): Complex {
    return this.valueAt(this.u, depth);
  }

  estimate(depth: number): Complex {
    return this.estimates[depth];
  }

  nonlinear(depth: number): Complex {
    return this.terms[depth];
  }

  /** The piece of a coarse level may be shorter than the plan has made sure of. */
  private valueAt(values: ComplexArray, depth: number): Complex {
    return complexAt(values, this.node - this.normal * Math.min(depth, values.length / 2 - 1));
  }
}
