// The fast stepper: pieces in SIMD lanes. An inner row of c M (see `equations/line.ts`) is
//
//     σ (u_j + ratio (u_{j−1} + u_{j+1})),     σ = c h (1 − 2μ),     ratio = μ/(1 − 2μ)
//
// so dividing the equation by σ gives the form of `numerics/lanes.ts`.

import { cellWidth } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import type { ComplexArray } from '../../numerics/complex.js';
import type { LaneBlock } from '../../numerics/lane-memory.js';
import { type Copy, LaneSystems } from '../../numerics/lanes.js';
import { factorInPlace } from '../../numerics/row-sum-factors.js';
import type { Scratch } from '../../numerics/scratch.js';
import type { Tridiagonal } from '../../numerics/tridiagonal.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';
import type { Stepper } from './stepper.js';

/**
 * Tails of packets and of impulse responses would decay into subnormal numbers, which are slow and
 * which WebAssembly cannot flush. A constant of this relative size, added to the data once, keeps
 * them out at no cost to a step. Zero data get none, and stay zero. Nor does a problem with
 * gain, which would amplify it.
 */
const FLOOR = 1e-100;

export class LaneStepper implements Stepper {
  private readonly lanes: LaneSystems;
  /** σ/i. */
  private readonly sigma: number;
  private floor = 0;

  constructor(block: LaneBlock, { grid, massCoupling, timeStep }: LineEquation) {
    const centre = 1 - 2 * massCoupling;
    this.lanes = new LaneSystems(block, massCoupling / centre);
    this.sigma = (2 * cellWidth(grid) * centre) / timeStep;
  }

  /** Takes a piece into the next lane, unless it needs pivoting. The matrix is used up. */
  tryAdd(system: Tridiagonal, u: ComplexArray): boolean {
    const factors = factorInPlace(system, { re: 0, im: 2 * this.sigma });
    if (factors) this.lanes.add(factors, u);
    return factors !== undefined;
  }

  begin({ amplitude, hasGain }: Survey): void {
    this.floor = hasGain ? 0 : FLOOR;
    this.lanes.shift('state', this.floor * amplitude);
  }

  beginTrial(origin: Origin): void {
    this.lanes.beginTrial(origin === 'rest');
    // Sweeps from rest measure responses to data of size 1.
    if (origin === 'rest') this.lanes.shift('trial', this.floor);
  }

  step(copy: Copy, loads: ComplexArray, traces: ComplexArray): void {
    for (let at = 0; at < loads.length; at += 2) {
      const re = loads[at];
      loads[at] = loads[at + 1] / this.sigma;
      loads[at + 1] = -re / this.sigma;
    }
    this.lanes.step(copy, loads, traces);
  }

  read(piece: number, scratch: Scratch): ComplexArray {
    return this.lanes.read(piece, scratch);
  }
}
