// Anderson acceleration (Walker and Ni, SIAM J. Numer. Anal. 49, 2011). With r = Φ(x) − x, and Δ for
// the differences between successive iterations:
//
//     x ← Φ(x) − Σ γ_k ΔΦ_k,     where γ minimises ‖r − Σ γ_k Δr_k‖
//
// |u|²u has no complex derivative, so γ is real unless the problem is affine.

import { type Complex, type ComplexArray, scale } from '../complex.js';
import { addMultiple, addScaled, dot, norm, setScaled } from '../vectors.js';
import type { Accelerator, FixedPointProblem } from './accelerator.js';
import { solveUpper } from './triangular.js';

/** A column is dropped if newer ones explain all but this much of it. */
const LEAST_INDEPENDENCE = 1e-7;

interface Pair {
  readonly residual: ComplexArray;
  readonly image: ComplexArray;
}

class Anderson {
  /** Newest first. */
  private differences: Pair[] = [];
  private last?: Pair;
  private readonly basis: ComplexArray[] = [];

  constructor(
    private readonly problem: FixedPointProblem,
    private readonly memory: number,
  ) {}

  improve(x: ComplexArray, residual: ComplexArray): void {
    this.remember({ residual: residual.slice(), image: addScaled(x, 1, residual).slice() });
    const columns: Complex[][] = [];
    this.differences = this.differences.filter((pair) => this.tryAppend(columns, pair.residual));
    const weights = solveUpper(columns, this.project(residual, columns.length));
    weights.forEach((weight, index) =>
      addMultiple(x, scale(-1, weight), this.differences[index].image),
    );
  }

  /** The differences point backwards in both arrays, which leaves γ ΔΦ as it is. */
  private remember(now: Pair): void {
    const { last } = this;
    this.last = now;
    if (!last) return;
    addScaled(last.residual, -1, now.residual);
    addScaled(last.image, -1, now.image);
    this.differences = [last, ...this.differences].slice(0, this.memory);
  }

  /** One step of a QR factorisation. */
  private tryAppend(columns: Complex[][], values: ComplexArray): boolean {
    const direction = (this.basis[columns.length] ??= new Float64Array(values.length));
    direction.set(values);
    const projections = this.project(direction, columns.length);
    const { across } = this.problem;
    const remainder = norm(direction, across);
    if (!(remainder > LEAST_INDEPENDENCE * norm(values, across))) return false;
    setScaled(direction, 1 / remainder, direction);
    columns.push([...projections, { re: remainder, im: 0 }]);
    return true;
  }

  /** Takes the first directions of the basis out of the values, and returns how much of each. */
  private project(values: ComplexArray, count: number): Complex[] {
    return this.basis.slice(0, count).map((direction) => {
      const { re, im } = dot(direction, values, this.problem.across);
      const projection = { re, im: this.problem.isAffine ? im : 0 };
      addMultiple(values, scale(-1, projection), direction);
      return projection;
    });
  }
}

export const anderson: Accelerator = {
  isKrylov: false,
  memory: 10,
  vectors: (memory) => 3 * memory + 4,
  start(problem, memory) {
    const state = new Anderson(problem, memory);
    return (x, residual) => state.improve(x, residual);
  },
};
