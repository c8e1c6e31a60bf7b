// The stepper for one piece that the lanes cannot take for its scheme, its terms, its ends or its cells.

import type { Coefficients } from '../../equations/coefficients.js';
import type { ComplexArray } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import { RowSumChain } from '../../numerics/row-sum-chain.js';
import type { Scratch } from '../../numerics/scratch.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';
import type { Factoriser } from './frozen-step.js';
import type { SampledPiece } from './pieces.js';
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

export class PlainStepper implements Stepper {
  private readonly piece: PlainPiece;
  private readonly copies: Record<Copy, PieceValues>;
  private trialOrigin: Origin = 'committed';

  constructor({ piece: { nodes, ends }, initial }: SampledPiece, coefficients: Coefficients) {
    this.piece = new PlainPiece(
      coefficients,
      nodes,
      ends,
      chainFactoriser(nodes.last - nodes.first),
    );
    this.copies = { state: this.piece.start(initial), trial: this.piece.start(initial) };
  }

  begin({ amplitude }: Survey): void {
    this.piece.amplitude = amplitude;
  }

  beginTrial(origin: Origin): void {
    const { state, trial } = this.copies;
    this.trialOrigin = origin;
    trial.terms.set(state.terms);
    if (origin === 'rest') trial.u.fill(0);
    else trial.u.set(state.u);
  }

  step(copy: Copy, step: number): boolean {
    const { piece, copies } = this;
    if (copy === 'state' || this.trialOrigin === 'committed') return piece.step(copies[copy], step);
    piece.respond(copies.state, step, copies.trial.u);
    return true;
  }

  probe(origin: Origin, step: number): void {
    const { piece, copies } = this;
    if (origin === 'committed') piece.probe(copies.state, step);
    else piece.respond(copies.state, step, copies.trial.u.fill(0));
  }

  correct(step: number): number {
    return this.piece.correct(this.copies.state, step);
  }

  read(copy: Copy, _piece: number, scratch: Scratch, level?: number): ComplexArray {
    const values = this.copies[copy];
    return level === undefined ? values.u : this.piece.physical(values, level, scratch);
  }

  save(): PieceState {
    const { u, terms } = this.copies.state;
    return { u: u.slice(), nonlinear: terms.length > 0 ? terms.slice() : undefined };
  }

  restore(_piece: number, { u, nonlinear }: PieceState): void {
    const { state } = this.copies;
    if (u) state.u.set(u);
    if (nonlinear) state.terms.set(nonlinear);
  }
}
