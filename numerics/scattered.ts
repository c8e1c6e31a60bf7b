// Lagrange's polynomial through the nearest few of some values at rising positions:
//
//     p(x) = Σ_j v_j Π_{k ≠ j} (x − x_k)/(x_j − x_k)

import { addComplex, type ComplexArray } from './complex.js';

/** A position this near to a given one, for the spacing there, is that one but for rounding. */
const SAME_POSITION = 1e-9;

export class ScatteredInterpolant {
  private readonly count: number;
  private interval = 0;

  /** `order` is the count of values in each polynomial. */
  constructor(
    private readonly positions: Float64Array,
    private readonly values: ComplexArray,
    order: number,
  ) {
    this.count = Math.min(order, positions.length);
  }

  /** Fastest if calls come in the order of x. Beyond an end, the value is that of the end. */
  addTo(target: ComplexArray, index: number, given: number): void {
    const { positions, values, count } = this;
    const x = this.moveTo(given);
    const first = Math.max(0, Math.min(this.interval + 1 - (count >> 1), positions.length - count));
    for (let point = first; point < first + count; point++) {
      let weight = 1;
      for (let other = first; other < first + count; other++) {
        if (other !== point)
          weight *= (x - positions[other]) / (positions[point] - positions[other]);
      }
      addComplex(target, index, weight * values[2 * point], weight * values[2 * point + 1]);
    }
  }

  /** Finds the interval of x, and returns the position to use. */
  private moveTo(x: number): number {
    const { positions } = this;
    while (this.interval > 0 && positions[this.interval] > x) this.interval--;
    while (this.interval < positions.length - 2 && positions[this.interval + 1] <= x)
      this.interval++;
    const left = positions[this.interval];
    const right = positions[this.interval + 1];
    const margin = SAME_POSITION * (right - left);
    if (x < left + margin) return left;
    return x > right - margin ? right : x;
  }
}
