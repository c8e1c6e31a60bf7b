// The stepper for a matrix that changes: V depends on t, or the equation is nonlinear. Dividing
// A v = c M u (see `equations/line.ts`) by c h gives the form of `numerics/cell-lanes.ts`, with
//
//     τ = Δt/2,     κ = τ a/h²,     and a factor −iτ/h on what the ends add.
//
// A lane that has settled keeps its N while the others go on, and solving it again gives the same
// bits. So the result does not depend on which pieces share a batch.

import type { Coefficients } from '../../equations/coefficients.js';
import { cellWidth } from '../../equations/grid.js';
import { tidy } from '../../equations/input-error.js';
import { characterOf } from '../../equations/line.js';
import { hasSettled, MOST_CORRECTIONS } from '../../equations/nonlinear-step.js';
import { timeAt } from '../../equations/time-grid.js';
import { type CellData, CellLanes, type Condensed, endValues } from '../../numerics/cell-lanes.js';
import { type ComplexArray, Register, ZERO } from '../../numerics/complex.js';
import { gather, IMAGINARY, placeOf, scatter } from '../../numerics/lane-memory.js';
import type { Copy } from '../../numerics/lanes.js';
import { Scratch } from '../../numerics/scratch.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';
import type { End } from './end.js';
import { LanePotential, type VaryingBlock } from './lane-potential.js';
import type { Piece, SampledPiece } from './pieces.js';
import { floorOf, type Stepper } from './stepper.js';

export class VaryingStepper implements Stepper {
  private readonly pieces: Piece[] = [];
  private readonly cells: number[] = [];
  /** Two for each lane. */
  private readonly ends: End[] = [];
  private readonly lanes: CellLanes;
  private readonly potential: LanePotential;
  /** What the ends add, times −iτ/h. */
  private readonly diagonals: Register[] = [];
  private readonly loads: Register[] = [];
  /** τ/h. */
  private readonly endFactor: number;
  private readonly isImplicit: boolean;
  private condensed: Condensed[] = [];
  private trialOrigin: Origin = 'committed';
  private amplitude = 0;
  private floor = 0;

  constructor(
    private readonly block: VaryingBlock,
    private readonly coefficients: Coefficients,
  ) {
    const { grid, kinetic, massCoupling, timeStep } = coefficients.equation;
    const [width, tau] = [cellWidth(grid), timeStep / 2];
    const kappa = (tau * kinetic) / (width * width);
    this.lanes = new CellLanes(block, this.cells, { tau, mu: massCoupling, kappa });
    this.potential = new LanePotential(block, coefficients);
    this.endFactor = tau / width;
    this.isImplicit = characterOf(coefficients.equation).isImplicit;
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
    this.shift('state', this.floor * survey.amplitude);
  }

  beginTrial(origin: Origin): void {
    const { state, trial } = this.block.arrays;
    this.trialOrigin = origin;
    this.potential.beginTrial();
    if (origin === 'committed') return trial.set(state);
    trial.fill(0);
    this.shift('trial', this.floor);
  }

  step(copy: Copy, step: number): boolean {
    const u = this.block.arrays[copy];
    const isFrozen = copy === 'trial' && this.trialOrigin === 'rest';
    this.solve(copy, step);
    const isSettled = !this.isImplicit || isFrozen || this.settle(copy, step);
    this.lanes.kernel.reflect(u.byteOffset, this.block.arrays.solution.byteOffset, u.byteLength);
    if (!isFrozen) {
      this.potential.evaluate(u, step + 1);
      this.potential.predict(copy);
    }
    return isSettled;
  }

  /** If only the end nodes are watched, one pass gives their values for any loads. */
  probe(origin: Origin, step: number): void {
    const { ends, diagonals, loads } = this;
    if (ends.some(({ watches }) => watches.length > 1)) {
      this.beginTrial(origin);
      return this.solve('trial', step);
    }
    this.closeEnds('state');
    if (origin === 'committed') {
      this.condensed = this.lanes.condense(this.dataOf('state', step), diagonals, this.floor);
    }
    this.condensed.forEach((condensed, lane) => {
      const values = endValues(condensed, loads.slice(2 * lane), origin === 'committed');
      values.forEach(({ re, im }, side) => ends[2 * lane + side].watches[0].v.set(re, im));
    });
  }

  correct(step: number): number {
    this.solve('state', step);
    const changes = this.changes('state', step);
    this.potential.adoptAll();
    return Math.max(...changes);
  }

  read(copy: Copy, lane: number, scratch: Scratch): ComplexArray {
    return this.gather(this.block.arrays[copy], lane, scratch);
  }

  private gather(source: Float64Array, lane: number, scratch = new Scratch()): ComplexArray {
    const values = scratch.borrow(2 * (this.cells[lane] + 1));
    return gather(this.block, source, placeOf(this.block, lane, 0), values);
  }

  private shift(copy: Copy, amount: number): void {
    const values = this.block.arrays[copy];
    this.pieces.forEach(({ ends: [left, right] }, lane) => {
      for (let node = Number(left.isWall); node <= right.node - Number(right.isWall); node++) {
        values[placeOf(this.block, lane, node)] += amount;
      }
    });
  }

  private dataOf(copy: Copy, step: number): CellData {
    const { potential } = this;
    potential.prepare(step);
    return {
      u: this.block.arrays[copy],
      first: potential.linear,
      second: potential.nonlinear[copy],
    };
  }

  private closeEnds(copy: Copy): void {
    const { ends, endFactor } = this;
    for (let slot = 0; slot < ends.length; slot++) {
      const { watches, diagonal, load } = ends[slot];
      for (const { node, nonlinear } of watches)
        this.potential.readNonlinear(copy, slot >> 1, node, nonlinear);
      ends[slot].close();
      this.diagonals[slot].set(endFactor * diagonal.im, -endFactor * diagonal.re);
      this.loads[slot].set(endFactor * load.im, -endFactor * load.re);
    }
  }

  private solve(copy: Copy, step: number): void {
    const { diagonals, loads } = this;
    this.closeEnds(copy);
    const data = this.dataOf(copy, step);
    for (const lane of this.lanes.solve(data, diagonals, loads)) this.explain(copy, lane, step);
    this.ends.forEach(({ isWall, node, watches }, slot) => {
      if (isWall) this.lanes.set(slot >> 1, node, ZERO);
      for (const watch of watches) {
        const at = placeOf(this.block, slot >> 1, watch.node);
        const { solution } = this.block.arrays;
        watch.u.set(data.u[at], data.u[at + IMAGINARY]);
        watch.v.set(solution[at], solution[at + IMAGINARY]);
      }
    });
  }

  /** Corrects N until N = f(|v|²) on every lane. */
  private settle(copy: Copy, step: number): boolean {
    let previous = this.pieces.map(() => Infinity);
    let open = this.pieces.map((_piece, lane) => lane);
    for (let count = 0; count < MOST_CORRECTIONS; count++) {
      const changes = this.changes(copy, step);
      open = open.filter((lane) => !hasSettled(changes[lane], previous[lane]));
      previous = changes;
      if (open.length === 0) return true;
      for (const lane of open) this.potential.adopt(copy, lane);
      this.solve(copy, step);
    }
    return false;
  }

  /** Works out f(|v|²), and for each lane the change that taking it for N would be. */
  private changes(copy: Copy, step: number): number[] {
    const { coefficients, potential, amplitude } = this;
    const { solution, density } = this.block.arrays;
    potential.evaluate(solution, step + 0.5);
    const lanes = this.lanes.compare(potential.fresh, potential.nonlinear[copy], density);
    return lanes.map(({ gap, weight }, lane) => {
      if (!Number.isFinite(gap) && copy === 'state') {
        coefficients.requireFiniteNonlinearity(
          this.pieces[lane].nodes,
          this.gather(solution, lane),
          step + 0.5,
        );
      }
      return (
        coefficients.equation.timeStep * Math.sqrt(gap / Math.max(weight, amplitude * amplitude))
      );
    });
  }

  /**
   * Throws the reason why a lane was not sound. Wild
   * interface data may spoil a trial, and a state that has overflowed is reported when it is seen.
   */
  private explain(copy: Copy, lane: number, step: number): void {
    const { coefficients } = this;
    const { nodes } = this.pieces[lane];
    const { time } = coefficients.equation;
    coefficients.requireFinitePotential(nodes, step);
    const u = this.gather(this.block.arrays[copy], lane);
    if (copy === 'trial' || !u.every((value) => Number.isFinite(value * value))) return;
    coefficients.requireFiniteNonlinearity(nodes, u, step);
    throw new Error(
      `the potential or the nonlinear term is too large for a step of this length at t = ` +
        `${tidy(timeAt(time, step))}. Shorten time.step, or use the method single-domain, ` +
        `which pivots.`,
    );
  }
}
