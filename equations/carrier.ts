// The unknown may be an envelope φ, with u = e^{iK(t)x} φ. A constant K = k takes out the carrier of a
// background (Bao, Tang and Xu, J. Comput. Phys. 235, 2013). K = A(t) = −∫E takes the term x E(t) of a
// laser out of the potential, which is the velocity gauge. Either way
//
//     i φ_t = −a (∂x + iK)² φ + …  =  −a φ_xx − 2iaK φ_x + aK² φ + …
//
// A is summed by the trapezoidal rule, and a step takes the mean of K at its two ends.

import { type ComplexArray, complexArray, interleaved } from '../numerics/complex.js';
import { compileField, type LiveField } from './field.js';
import { type Grid, nodePosition } from './grid.js';
import { timeAt, type TimeGrid, timeStep } from './time-grid.js';

export interface Carrier {
  readonly wavenumber: number;
  /** E(t), in the velocity gauge. */
  readonly field?: LiveField;
}

/** A field in t alone, at every time level. */
export function overTime(field: LiveField, time: TimeGrid): Float64Array {
  const formula = compileField(field);
  const [anywhere, value] = [new Float64Array(1), interleaved(complexArray(1))];
  return Float64Array.from({ length: time.steps + 1 }, (_, level) => {
    formula(anywhere, { t: timeAt(time, level) }, value);
    return value.re[0];
  });
}

export class CarrierPath {
  private known?: Float64Array;
  private strengths?: Float64Array;

  constructor(
    private readonly carrier: Carrier,
    private readonly grid: Grid,
    private readonly time: TimeGrid,
  ) {}

  /** K at a time level. */
  at(level: number): number {
    const { wavenumber, field } = this.carrier;
    return wavenumber + (field ? (this.known ??= this.vectorPotential(field))[level] : 0);
  }

  overStep(step: number): number {
    return (this.at(step) + this.at(step + 1)) / 2;
  }

  /** The mean of E over a step. */
  fieldIn(step: number): number {
    return (this.at(step) - this.at(step + 1)) / timeStep(this.time);
  }

  /** Adds the x E(t) that the velocity gauge has taken out, to values of V from this node on. */
  addLaserTerm(potential: ComplexArray, first: number, level: number): void {
    const { field } = this.carrier;
    if (!field) return;
    this.strengths ??= overTime(field, this.time);
    for (let at = 0; at < potential.length; at += 2)
      potential[at] += this.strengths[level] * nodePosition(this.grid, first + at / 2);
  }

  /** In place, for values from this node on. The sign is 1 from φ to u, and −1 back. */
  turn(values: ComplexArray, first: number, level: number, sign: number): ComplexArray {
    const wavenumber = sign * this.at(level);
    for (let at = 0; at < values.length; at += 2) {
      const angle = wavenumber * nodePosition(this.grid, first + at / 2);
      const cosine = Math.cos(angle);
      const sine = Math.sin(angle);
      const re = values[at] * cosine - values[at + 1] * sine;
      values[at + 1] = values[at] * sine + values[at + 1] * cosine;
      values[at] = re;
    }
    return values;
  }

  private vectorPotential(field: LiveField): Float64Array {
    const strengths = overTime(field, this.time);
    const half = timeStep(this.time) / 2;
    let sum = 0;
    return strengths.map((strength, level) =>
      level === 0 ? 0 : (sum -= half * (strengths[level - 1] + strength)),
    );
  }
}
