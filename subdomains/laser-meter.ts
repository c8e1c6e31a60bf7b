// The integrals of `equations/laser.ts` over one piece of the line, as sums over its cells. With the
// weights of M in `equations/line.ts`, a cell holds the mass
//
//     m = near (|u₀|² + |u₁|²) + 2 far Re ū₀u₁
//
// which counts at its middle, under the slope of V across it. The overlap is u(0)*M u.

import { createSampler, type Sampler } from '../equations/field.js';
import { type NodeRange, nodePositions } from '../equations/grid.js';
import { type Laser, READING } from '../equations/laser.js';
import { type LineEquation, timeDependentPotential } from '../equations/line.js';
import { timeAt } from '../equations/time-grid.js';
import type { ComplexArray } from '../numerics/complex.js';

/** The positions, V, and the initial state. */
export const METER_BYTES_PER_NODE = 32;

/** V without the laser. The meters of a thread share one. */
export interface Binding {
  readonly sample: Sampler;
  readonly varies: boolean;
}

export function bindingOf(equation: LineEquation, laser: Laser): Binding {
  const potential = laser.binding ?? equation.potential;
  return {
    sample: createSampler(potential, equation.grid),
    varies: timeDependentPotential({ ...equation, potential }) !== undefined,
  };
}

export class LaserMeter {
  private readonly x: Float64Array;
  private readonly potential: Float64Array;
  private readonly initial: ComplexArray;

  constructor(
    private readonly equation: LineEquation,
    private readonly binding: Binding,
    private readonly nodes: NodeRange,
    initial: ComplexArray,
  ) {
    this.initial = initial.slice();
    this.x = nodePositions(equation.grid, nodes.first, new Float64Array(initial.length / 2));
    this.potential = new Float64Array(this.x.length);
    this.samplePotential(0);
  }

  /** From u at its nodes, at this time level. */
  read(u: ComplexArray, level: number, reading: Float64Array): void {
    if (this.binding.varies) this.samplePotential(level);
    this.readMoments(u, reading);
    this.readOverlap(u, reading);
  }

  private samplePotential(level: number): void {
    const { potential } = this;
    const values = this.binding.sample(this.nodes, { t: timeAt(this.equation.time, level) });
    for (let node = 0; node < potential.length; node++) potential[node] = values[2 * node];
  }

  private readMoments(u: ComplexArray, reading: Float64Array): void {
    const { x, potential } = this;
    const { massCoupling, laser } = this.equation;
    const radius = laser?.ionisationRadius ?? Infinity;
    let [mass, far, moment, slope] = [0, 0, 0, 0];
    for (let cell = 0, at = 0; cell < x.length - 1; cell++, at += 2) {
      const left = x[cell];
      const right = x[cell + 1];
      const squares = u[at] * u[at] + u[at + 1] * u[at + 1];
      const nextSquares = u[at + 2] * u[at + 2] + u[at + 3] * u[at + 3];
      const product = u[at] * u[at + 2] + u[at + 1] * u[at + 3];
      const density = (0.5 - massCoupling) * (squares + nextSquares) + 2 * massCoupling * product;
      const near = Math.max(0, Math.min(right, radius) - Math.max(left, -radius));
      mass += (right - left) * density;
      far += (right - left - near) * density;
      moment += ((right - left) * density * (left + right)) / 2;
      slope += (potential[cell + 1] - potential[cell]) * density;
    }
    reading[READING.mass] = mass;
    reading[READING.far] = far;
    reading[READING.moment] = moment;
    reading[READING.slope] = slope;
  }

  private readOverlap(u: ComplexArray, reading: Float64Array): void {
    const { x, initial } = this;
    const far = this.equation.massCoupling;
    const near = 0.5 - far;
    let [re, im] = [0, 0];
    for (let cell = 0, at = 0; cell < x.length - 1; cell++, at += 2) {
      const width = x[cell + 1] - x[cell];
      const leftRe = near * initial[at] + far * initial[at + 2];
      const leftIm = near * initial[at + 1] + far * initial[at + 3];
      const rightRe = far * initial[at] + near * initial[at + 2];
      const rightIm = far * initial[at + 1] + near * initial[at + 3];
      re +=
        width * (leftRe * u[at] + leftIm * u[at + 1] + rightRe * u[at + 2] + rightIm * u[at + 3]);
      im +=
        width * (leftRe * u[at + 1] - leftIm * u[at] + rightRe * u[at + 3] - rightIm * u[at + 2]);
    }
    reading[READING.overlapRe] = re;
    reading[READING.overlapIm] = im;
  }
}
