// The fast stepper for a matrix that never changes: pieces in SIMD lanes, factored once. An inner
// row of c M (see `equations/line.ts`) is
//
//     σ (u_j + ratio (u_{j−1} + u_{j+1})),     σ = c h (1 − 2μ),     ratio = μ/(1 − 2μ)
//
// so dividing the equation by σ gives the form of `numerics/lanes.ts`.

import { cellWidth } from '../../equations/grid.js';
import { assembleSystem, type LineEquation } from '../../equations/line.js';
import { addComplex, type ComplexArray, Register } from '../../numerics/complex.js';
import { type Copy, type FactoredBlock, LaneSystems } from '../../numerics/lanes.js';
import type { Bins, LaneSpan } from '../../numerics/peaks.js';
import { factorInPlace } from '../../numerics/row-sum-factors.js';
import { Scratch } from '../../numerics/scratch.js';
import { pinEnd } from '../../numerics/tridiagonal.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';
import { Dormancy } from './dormancy.js';
import type { End } from './end.js';
import type { Piece, SampledPiece } from './pieces.js';
import { closeFactored, type PieceState, type Stepper } from './stepper.js';

export class LaneStepper implements Stepper {
  private readonly lanes: LaneSystems;
  private readonly pieces: Piece[] = [];
  /** Two for each lane. */
  private readonly ends: End[] = [];
  private readonly loads: Register[] = [];
  /** σ/i. */
  private readonly sigma: number;
  /** From `begin` on. */
  private dormancy!: Dormancy;

  constructor(
    block: FactoredBlock,
    private readonly equation: LineEquation,
  ) {
    const { grid, massCoupling, timeStep } = equation;
    const centre = 1 - 2 * massCoupling;
    this.lanes = new LaneSystems(block, massCoupling / centre);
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
    this.pieces.push(piece);
    this.ends.push(...piece.ends);
    this.loads.push(new Register(), new Register());
    return true;
  }

  begin(survey: Survey): void {
    this.dormancy = new Dormancy(this.lanes, this.pieces, survey);
  }

  beginTrial(origin: Origin): void {
    this.lanes.beginTrial(origin === 'rest' || this.dormancy.allSleep('state'));
    this.dormancy.beginTrial(origin);
  }

  step(copy: Copy): boolean {
    const { ends, loads, sigma, dormancy } = this;
    for (let slot = 0; slot < ends.length; slot++) {
      const end = ends[slot];
      closeFactored(end);
      loads[slot].set(end.load.im / sigma, -end.load.re / sigma);
    }
    dormancy.admit(copy, loads);
    if (!dormancy.allSleep(copy)) this.solve(copy);
    dormancy.silence(copy, ends);
    return true;
  }

  read(copy: Copy, piece: number, scratch: Scratch): ComplexArray {
    const values = this.lanes.read(copy, piece, scratch);
    return this.dormancy.sleeps(copy, piece) ? values.fill(0) : values;
  }

  sleeps(piece: number): boolean {
    return this.dormancy.sleeps('state', piece);
  }

  save(piece: number): PieceState {
    return this.dormancy.sleeps('state', piece)
      ? {}
      : { u: this.read('state', piece, new Scratch()) };
  }

  restore(piece: number, { u }: PieceState): void {
    if (!u) return;
    this.dormancy.wake(piece);
    this.lanes.write(piece, u);
  }

  raisePeaks(bins: Bins, spans: readonly LaneSpan[]): void {
    this.lanes.raisePeaks(bins, this.dormancy.awake(spans));
  }

  private solve(copy: Copy): void {
    const { ends, lanes } = this;
    for (let slot = 0; slot < ends.length; slot++) {
      for (const { node, u } of ends[slot].watches) lanes.readOne(copy, slot >> 1, node, u);
    }
    lanes.step(copy, this.loads);
    for (let slot = 0; slot < ends.length; slot++) {
      for (const { node, u, v } of ends[slot].watches) {
        lanes.readOne(copy, slot >> 1, node, v);
        v.set((u.re + v.re) / 2, (u.im + v.im) / 2);
      }
    }
  }
}
