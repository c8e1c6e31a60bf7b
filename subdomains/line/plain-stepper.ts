// The stepper for one piece that the lanes cannot take for its scheme, its terms, its ends or its cells.

import type { Coefficients } from '../../equations/coefficients.js';
import { type ComplexArray, Register } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import { RowSumChain } from '../../numerics/row-sum-chain.js';
import type { Scratch } from '../../numerics/scratch.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';
import { Dormancy, type Sleeper } from './dormancy.js';
import type { Factoriser } from './frozen-step.js';
import type { Piece, SampledPiece } from './pieces.js';
import { type PieceValues, PlainPiece } from './plain-piece.js';
import type { PieceState, Stepper } from './stepper.js';

/** Beyond this, elimination without pivots loses too many digits. */
const LARGEST_MULTIPLIER = 1e4;

function chainFactoriser(cells: number): Factoriser {
  const chain = new RowSumChain(cells);
  return (system) => {
    if (!(chain.factor(system) > LARGEST_MULTIPLIER)) return chain;
    throw new Error('a step needs pivoting: shorten time.step, or use the method single-domain.');
  };
}

export class PlainStepper implements Stepper, Sleeper {
  private readonly piece: PlainPiece;
  private readonly copies: Record<Copy, PieceValues>;
  private trialOrigin: Origin = 'committed';
  private readonly described: Piece;
  /** An f that depends on t must be followed, and so must a wave that an end reads. */
  private readonly maySleep: boolean;
  private dormancy?: Dormancy;
  private readonly loads = [new Register(), new Register()];

  constructor({ piece, initial }: SampledPiece, coefficients: Coefficients) {
    const { nodes, ends } = piece;
    this.described = piece;
    this.maySleep = !coefficients.nonlinearity?.usesTime && !ends.some(({ own }) => own.readsWave);
    this.piece = new PlainPiece(
      coefficients,
      nodes,
      ends,
      chainFactoriser(nodes.last - nodes.first),
    );
    this.copies = { state: this.piece.start(initial), trial: this.piece.start(initial) };
  }

  begin(survey: Survey): void {
    this.piece.amplitude = survey.amplitude;
    if (this.maySleep) this.dormancy = new Dormancy(this, [this.described], survey);
  }

  beginTrial(origin: Origin): void {
    const { state, trial } = this.copies;
    this.trialOrigin = origin;
    trial.terms.set(state.terms);
    if (origin === 'rest') trial.u.fill(0);
    else trial.u.set(state.u);
    this.dormancy?.beginTrial(origin);
  }

  step(copy: Copy, step: number): boolean {
    const { piece, copies } = this;
    if (this.isIdle(copy)) return true;
    if (copy === 'state' || this.trialOrigin === 'committed') return piece.step(copies[copy], step);
    piece.respond(copies.state, step, copies.trial.u);
    return true;
  }

  probe(origin: Origin, step: number): void {
    const { piece, copies } = this;
    if (origin === 'rest') piece.respond(copies.state, step, copies.trial.u.fill(0));
    else if (!this.isIdle('state')) piece.probe(copies.state, step);
  }

  correct(step: number): number {
    return this.isIdle('state') ? 0 : this.piece.correct(this.copies.state, step);
  }

  read(copy: Copy, _piece: number, scratch: Scratch, level?: number): ComplexArray {
    const values = this.copies[copy];
    return level === undefined || this.dormancy?.sleeps(copy, 0)
      ? values.u
      : this.piece.physical(values, level, scratch);
  }

  sleeps(): boolean {
    return this.dormancy?.sleeps('state', 0) ?? false;
  }

  save(): PieceState {
    const { u, terms } = this.copies.state;
    return {
      u: this.sleeps() ? undefined : u.slice(),
      nonlinear: terms.length > 0 ? terms.slice() : undefined,
    };
  }

  restore(_piece: number, { u, nonlinear }: PieceState): void {
    const { state } = this.copies;
    if (nonlinear) state.terms.set(nonlinear);
    if (!u) return;
    this.dormancy?.wake(0);
    state.u.set(u);
  }

  shift(copy: Copy, _lane: number, amount: number): void {
    const { u } = this.copies[copy];
    const [left, right] = this.described.ends;
    const last = right.node - Number(right.isWall);
    for (let node = Number(left.isWall); node <= last; node++) u[2 * node] += amount;
  }

  clear(copy: Copy): void {
    this.copies[copy].u.fill(0);
  }

  /** Whether it sleeps through the step under way. If so, its ends are ready to send. */
  private isIdle(copy: Copy): boolean {
    const { dormancy, loads } = this;
    const { ends } = this.described;
    if (!dormancy?.sleeps(copy, 0)) return false;
    this.piece.closeEnds(this.copies[copy]);
    ends.forEach(({ own, given, load }, side) => {
      // The load of a pinned value is scaled by its penalty.
      const { re, im } = own.pinsValue ? given : load;
      loads[side].set(re, im);
    });
    dormancy.admit(copy, loads);
    dormancy.silence(copy, ends);
    return dormancy.sleeps(copy, 0);
  }
}
