import type { ComplexArray } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import type { Bins, LaneSpan } from '../../numerics/peaks.js';
import type { Scratch } from '../../numerics/scratch.js';
import type { Origin, SubdomainState } from '../local-solver.js';
import type { Survey } from '../survey.js';
import type { End } from './end.js';

export type PieceState = Pick<SubdomainState, 'u' | 'nonlinear'>;

/**
 * Holds u on a few pieces of the line and takes midpoint steps on all of them together. The ends
 * have received their data before each call. The stepper closes them, and fills their watches.
 */
export interface Stepper {
  /** Solves A v = c M u + loads and sets u to 2v − u. Returns whether the nonlinear term settled. */
  step(copy: Copy, step: number): boolean;
  beginTrial(origin: Origin): void;
  /** u on one piece, in the scratch if it has to be copied. Without its time level, only |u| is sure. */
  read(copy: Copy, piece: number, scratch: Scratch, level?: number): ComplexArray;
  save(piece: number): PieceState;
  restore(piece: number, state: PieceState): void;
  /** Whether the committed state of a piece is zero, as in `dormancy.ts`. */
  sleeps?(piece: number): boolean;
  /** Takes in the state of all pieces, faster than reading each. A span's lane is its piece. */
  raisePeaks?(bins: Bins, spans: readonly LaneSpan[]): void;
  /** See `LocalSolver.begin`. */
  begin?(survey: Survey): void;
  /**
   * Solves the step with the nonlinear term frozen, and moves nothing on. Calls from `rest` follow
   * one from `committed`. For a linear equation a trial step does the same.
   */
  probe?(origin: Origin, step: number): void;
  /** See `LocalSolver.correct`. */
  correct?(step: number): number;
}

/**
 * Tails of packets and of impulse responses would decay into subnormal numbers, which are slow and
 * which WebAssembly cannot flush. A constant of this relative size, added to the data once, keeps
 * them out at no cost to a step. Zero data get none, and stay zero. Nor does a problem with
 * gain, which would amplify it.
 */
export function floorOf({ hasGain }: Survey): number {
  return hasGain ? 0 : 1e-100;
}

/** Closes an end whose diagonal has been factored into a matrix for good. */
export function closeFactored(end: End): void {
  const { re, im } = end.diagonal;
  end.close();
  if (end.diagonal.re === re && end.diagonal.im === im) return;
  throw new Error('the present term of a transmission condition changed, though its site did not.');
}
