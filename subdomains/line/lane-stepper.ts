// The fast stepper for a matrix that never changes: pieces in SIMD lanes, factored once. An inner
// row of c M (see `equations/line.ts`) is
//
//     σ (u_j + ratio (u_{j−1} + u_{j+1})),     σ = c h (1 − 2μ),     ratio = μ/(1 − 2μ)
//
// so dividing the equation by σ gives the form of `numerics/lanes.ts`.

import { cellWidth } from '../../equations/grid.js';
import { assembleSystem, type LineEquation } from '../../equations/line.js';
import { addComplex, type ComplexArray, complexArray, setComplex } from '../../numerics/complex.js';
import { type Copy, type FactoredBlock, LaneSystems } from '../../numerics/lanes.js';
import { factorInPlace } from '../../numerics/row-sum-factors.js';
import type { Scratch } from '../../numerics/scratch.js';
import { pinEnd } from '../../numerics/tridiagonal.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';
import type { End } from './end.js';
import type { SampledPiece } from './pieces.js';
import { closeFactored, floorOf, type Stepper } from './stepper.js';

export class LaneStepper implements Stepper {
  private readonly lanes: LaneSystems;
  /** Two for each lane. */
  private readonly ends: End[] = [];
  private readonly loads: ComplexArray;
  /** σ/i. */
  private readonly sigma: number;
  private floor = 0;

  constructor(
    block: FactoredBlock,
    private readonly equation: LineEquation,
  ) {
    const { grid, massCoupling, timeStep } = equation;
    const centre = 1 - 2 * massCoupling;
    this.lanes = new LaneSystems(block, massCoupling / centre);
    this.loads = complexArray(2 * block.lanes);
    this.sigma = (2 * cellWidth(grid) * centre) / timeStep;
  }

  /** Takes a piece into the next lane, unless it needs pivoting. */
  tryAdd({ piece, potential, initial }: SampledPiece, scratch: Scratch): boolean {
    const system = assembleSystem(this.equation, potential, scratch);
    for (const end of piece.ends) {
      end.close();
      if (end.isWall) pinEnd(system, end.node);
      else addComplex(system.rowSums, end.node, end.diagonal.re, end.diagonal.im);
    }
    const factors = factorInPlace(system, { re: 0, im: 2 * this.sigma });
    if (!factors) return false;
    this.lanes.add(factors, initial);
    this.ends.push(...piece.ends);
    return true;
  }

  begin(survey: Survey): void {
    this.floor = floorOf(survey);
    this.lanes.shift('state', this.floor * survey.amplitude);
  }

  beginTrial(origin: Origin): void {
    this.lanes.beginTrial(origin === 'rest');
    // Sweeps from rest measure responses to data of size 1.
    if (origin === 'rest') this.lanes.shift('trial', this.floor);
  }

  step(copy: Copy): boolean {
    const { ends, lanes, loads, sigma } = this;
    for (let slot = 0; slot < ends.length; slot++) {
      const end = ends[slot];
      closeFactored(end);
      setComplex(loads, slot, end.load.im / sigma, -end.load.re / sigma);
      for (const { node, u } of end.watches) lanes.readOne(copy, slot >> 1, node, u);
    }
    lanes.step(copy, loads);
    for (let slot = 0; slot < ends.length; slot++) {
      for (const { node, u, v } of ends[slot].watches) {
        lanes.readOne(copy, slot >> 1, node, v);
        v.set((u.re + v.re) / 2, (u.im + v.im) / 2);
      }
    }
    return true;
  }

  read(copy: Copy, piece: number, scratch: Scratch): ComplexArray {
    return this.lanes.read(copy, piece, scratch);
  }
}
