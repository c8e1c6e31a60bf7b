// The stepper for a matrix that changes: V depends on t, or the equation is nonlinear. Dividing
// A v = c M u (see `equations/line.ts`) by c h ν, where ν = 1 − 2μ, gives the form of
// `numerics/cell-lanes.ts`, with
//
//     τ = Δt/2,   ratio = μ/ν,   κ = τ a/(ν h²),   and a factor −iτ/(ν h) on what the ends add.
//
// A lane that has settled keeps its N while the others go on, and solving it again gives the same
// bits. So the result does not depend on which pieces share a batch.

import type { Coefficients } from '../../equations/coefficients.js';
import { cellWidth } from '../../equations/grid.js';
import { characterOf } from '../../equations/line.js';
import { hasSettled, LEAST_DENSITY, MOST_CORRECTIONS } from '../../equations/nonlinear-step.js';
import { type CellKernel, load } from '../../numerics/cell-kernel.js';
import { CellLanes, type Sequel } from '../../numerics/cell-lanes.js';
import { type ComplexArray, Register, ZERO } from '../../numerics/complex.js';
import { clearLane, gather, placeOf, scatter } from '../../numerics/lane-memory.js';
import type { Copy } from '../../numerics/lanes.js';
import { type Bins, type LaneSpan, raiseLanePeaks } from '../../numerics/peaks.js';
import { Scratch } from '../../numerics/scratch.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';
import { Dormancy, type Sleeper } from './dormancy.js';
import type { End } from './end.js';
import { LanePotential, type VaryingBlock } from './lane-potential.js';
import type { Piece, SampledPiece } from './pieces.js';
import { floorOf, type PieceState, type Stepper } from './stepper.js';
import { explainUnsound } from './unsound.js';

export class VaryingStepper implements Stepper, Sleeper {
  private readonly pieces: Piece[] = [];
  private readonly cells: number[] = [];
  /** Two for each lane. */
  private readonly ends: End[] = [];
  private readonly lanes: CellLanes;
  private readonly potential: LanePotential;
  /** What the ends add, times −iτ/(ν h). */
  private readonly diagonals: Register[] = [];
  private readonly loads: Register[] = [];
  /** τ/(ν h). */
  private readonly endFactor: number;
  private readonly isImplicit: boolean;
  /** For a solve that gives v and |v|². */
  private readonly inPlace: Sequel;
  /** From `begin` on. */
  private dormancy!: Dormancy;
  private trialOrigin: Origin = 'committed';
  /** Whether the condensed lanes are those of an empty batch, and of the present matrix. */
  private isCondensedAsleep = false;
  private amplitude = 0;
  private floor = 0;

  constructor(
    private readonly block: VaryingBlock,
    private readonly coefficients: Coefficients,
    { grid, kinetic, massCoupling, timeStep } = coefficients.equation,
  ) {
    const [width, tau, centre] = [cellWidth(grid), timeStep / 2, 1 - 2 * massCoupling];
    this.endFactor = tau / (centre * width);
    const kappa = (this.endFactor * kinetic) / width;
    this.lanes = new CellLanes(block, this.cells, { tau, ratio: massCoupling / centre, kappa });
    this.potential = new LanePotential(block, coefficients);
    this.isImplicit = characterOf(coefficients.equation).isImplicit;
    const squares = coefficients.nonlinearity && block.arrays.density;
    this.inPlace = { u: undefined, squares, terms: undefined, least: LEAST_DENSITY };
  }

  /** Takes a piece into the next lane. It is no longer than the one before. */
  add({ piece, potential, initial }: SampledPiece): void {
    const { block } = this;
    const lane = this.pieces.push(piece) - 1;
    this.cells.push(piece.nodes.last - piece.nodes.first);
    this.ends.push(...piece.ends);
    for (const values of [this.diagonals, this.loads]) values.push(new Register(), new Register());
    this.potential.setPotential(lane, potential);
    scatter(block, initial, block.arrays.state, placeOf(block, lane, 0));
  }

  begin(survey: Survey): void {
    this.amplitude = survey.amplitude;
    this.floor = floorOf(survey);
    this.potential.begin(this.pieces);
    this.dormancy = new Dormancy(this, this.pieces, survey);
  }

  beginTrial(origin: Origin): void {
    const { state, trial } = this.block.arrays;
    this.trialOrigin = origin;
    this.potential.beginTrial();
    if (origin === 'committed') trial.set(state);
    else trial.fill(0);
    this.dormancy.beginTrial(origin);
  }

  step(copy: Copy, step: number): boolean {
    const { potential } = this;
    const u = this.block.arrays[copy];
    const isFrozen = copy === 'trial' && this.trialOrigin === 'rest';
    if (this.isImplicit && !isFrozen) return this.implicitStep(copy, step);
    const { squares, least } = this.inPlace;
    const terms = isFrozen ? undefined : potential.cubicTerms(copy);
    const hasMoved = this.solve(copy, step, { u, squares, terms, least });
    if (hasMoved && squares && !terms && !isFrozen) potential.predict(copy, step + 1);
    return true;
  }

  /** If only the end nodes are watched, one pass gives their values for any loads. */
  probe(origin: Origin, step: number): void {
    const { ends, loads } = this;
    if (ends.some(({ watches }) => watches.length > 1)) {
      this.beginTrial(origin);
      this.solve('trial', step, this.inPlace);
      return;
    }
    const hasData = origin === 'committed';
    this.closeEnds('state');
    if (hasData) this.condense(step);
    for (let slot = 0; slot < ends.length; slot += 2) {
      const start = ends[slot].watches[0].v;
      const last = ends[slot + 1].watches[0].v;
      this.lanes.condensed[slot >> 1].solve(loads[slot], loads[slot + 1], hasData, start, last);
    }
    if (hasData) this.dormancy.silence('state', ends);
  }

  correct(step: number): number {
    if (!this.solve('state', step, this.inPlace)) return 0;
    return Math.max(...this.changes('state', step, true));
  }

  read(copy: Copy, lane: number, scratch: Scratch): ComplexArray {
    const values = this.gather(this.block.arrays[copy], lane, scratch);
    return this.dormancy.sleeps(copy, lane) ? values.fill(0) : values;
  }

  sleeps(lane: number): boolean {
    return this.dormancy.sleeps('state', lane);
  }

  save(lane: number): PieceState {
    const isAsleep = this.dormancy.sleeps('state', lane);
    return {
      u: isAsleep ? undefined : this.gather(this.block.arrays.state, lane),
      nonlinear: this.potential.saveNonlinear(lane, this.cells[lane] + 1),
    };
  }

  restore(lane: number, { u, nonlinear }: PieceState): void {
    const { block } = this;
    if (nonlinear) this.potential.restoreNonlinear(lane, nonlinear);
    if (!u) return;
    this.dormancy.wake(lane);
    scatter(block, u, block.arrays.state, placeOf(block, lane, 0));
  }

  raisePeaks(bins: Bins, spans: readonly LaneSpan[]): void {
    const { block } = this;
    raiseLanePeaks(bins, block, block.arrays.state.byteOffset, this.dormancy.awake(spans));
  }

  shift(copy: Copy, lane: number, amount: number): void {
    const { block } = this;
    const values = block.arrays[copy];
    const [left, right] = this.pieces[lane].ends;
    const last = placeOf(block, lane, right.node - Number(right.isWall));
    for (let at = placeOf(block, lane, Number(left.isWall)); at <= last; at += 2 * block.lanes) {
      values[at] += amount;
    }
  }

  clear(copy: Copy, lane: number): void {
    clearLane(this.block, this.block.arrays[copy], lane);
  }

  private gather(source: Float64Array, lane: number, scratch = new Scratch()): ComplexArray {
    const values = scratch.borrow(2 * (this.cells[lane] + 1));
    return gather(this.block, source, placeOf(this.block, lane, 0), values);
  }

  private closeEnds(copy: Copy): void {
    const { ends, endFactor } = this;
    for (let slot = 0; slot < ends.length; slot++) {
      const { watches, diagonal, load } = ends[slot];
      for (const { node, nonlinear } of watches)
        this.potential.readNonlinear(copy, slot >> 1, node, nonlinear);
      ends[slot].close();
      const scaled = this.diagonals[slot];
      const re = endFactor * diagonal.im;
      const im = -endFactor * diagonal.re;
      if (scaled.re !== re || scaled.im !== im) this.isCondensedAsleep = false;
      scaled.set(re, im);
      this.loads[slot].set(endFactor * load.im, -endFactor * load.re);
    }
  }

  /** Whether the batch is empty, and so is its step. An f that depends on t must be followed. */
  private isIdle(copy: Copy): boolean {
    this.dormancy.admit(copy, this.loads);
    return this.dormancy.allSleep(copy) && !this.coefficients.nonlinearity?.usesTime;
  }

  private condense(step: number): void {
    const isUnchanging = this.isIdle('state') && !this.coefficients.meanPotential;
    if (isUnchanging && this.isCondensedAsleep) return;
    this.lanes.condense(this.potential.dataOf('state', step), this.diagonals, this.floor);
    this.isCondensedAsleep = isUnchanging;
  }

  /** Returns whether there was anything to solve. */
  private solve(copy: Copy, step: number, sequel: Sequel): boolean {
    this.closeEnds(copy);
    const isIdle = this.isIdle(copy);
    if (!isIdle) {
      this.eliminate(copy, step);
      this.watchBefore(this.block.arrays[copy]);
      this.lanes.substitute(sequel);
      this.watchAfter(sequel.u);
    }
    this.dormancy.silence(copy, this.ends);
    return !isIdle;
  }

  private eliminate(copy: Copy, step: number): void {
    const { lanes, ends } = this;
    const data = this.potential.dataOf(copy, step);
    for (const lane of lanes.eliminate(data, this.diagonals, this.loads)) {
      const u = copy === 'state' ? this.gather(data.u, lane) : undefined;
      explainUnsound(this.coefficients, this.pieces[lane].nodes, step, u);
    }
    for (let slot = 0; slot < ends.length; slot++) {
      if (ends[slot].isWall) lanes.pin(slot >> 1, ends[slot].node, ZERO);
    }
  }

  private watchBefore(values: Float64Array): void {
    const { ends, block } = this;
    for (let slot = 0; slot < ends.length; slot++) {
      for (const { node, u } of ends[slot].watches)
        load(values, placeOf(block, slot >> 1, node), u);
    }
  }

  private watchAfter(advanced: Float64Array | undefined): void {
    const { ends, block } = this;
    for (let slot = 0; slot < ends.length; slot++) {
      for (const { node, u, v } of ends[slot].watches) {
        load(advanced ?? block.arrays.solution, placeOf(block, slot >> 1, node), v);
        if (advanced) v.set((u.re + v.re) / 2, (u.im + v.im) / 2);
      }
    }
  }

  private implicitStep(copy: Copy, step: number): boolean {
    if (!this.solve(copy, step, this.inPlace)) return true;
    const { arrays, kernel } = this.block;
    const u = arrays[copy];
    const isSettled = this.settle(copy, step);
    (kernel as CellKernel).reflect(u.byteOffset, arrays.solution.byteOffset, u.byteLength);
    this.potential.square(u);
    this.potential.predict(copy, step + 1);
    return isSettled;
  }

  /** Corrects N until N = f(|v|²) on every lane. */
  private settle(copy: Copy, step: number): boolean {
    let previous = this.pieces.map(() => Infinity);
    let open = this.pieces.map((_piece, lane) => lane);
    for (let count = 0; count < MOST_CORRECTIONS; count++) {
      const changes = this.changes(copy, step, false);
      open = open.filter((lane) => !hasSettled(changes[lane], previous[lane]));
      previous = changes;
      if (open.length === 0) return true;
      for (const lane of open) this.potential.adopt(copy, lane);
      this.solve(copy, step, this.inPlace);
    }
    return false;
  }

  /** Works out f(|v|²), and for each lane the change that taking it for N would be. */
  private changes(copy: Copy, step: number, adopts: boolean): number[] {
    const { coefficients, potential, amplitude } = this;
    const { solution } = this.block.arrays;
    potential.evaluate(step + 0.5);
    const lanes = potential.compare(copy, this.cells, adopts);
    return lanes.map(({ gap, density }, lane) => {
      if (!Number.isFinite(gap) && copy === 'state') {
        coefficients.requireFiniteNonlinearity(
          this.pieces[lane].nodes,
          this.gather(solution, lane),
          step + 0.5,
        );
      }
      return (
        coefficients.equation.timeStep * Math.sqrt(gap / Math.max(density, amplitude * amplitude))
      );
    });
  }
}
