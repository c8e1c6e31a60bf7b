import type { ComplexArray } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import type { Scratch } from '../../numerics/scratch.js';
import type { Origin } from '../local-solver.js';
import type { Survey } from '../survey.js';

/** Holds u on a few pieces of the line and takes midpoint steps on all of them together. */
export interface Stepper {
  /**
   * Solves A v = c M u + loads and sets u to 2v − u. `loads` and `traces` (the values of v) hold
   * each piece's left end, then its right. `loads` may be overwritten.
   */
  step(copy: Copy, loads: ComplexArray, traces: ComplexArray): void;
  beginTrial(origin: Origin): void;
  /** The committed u on one piece, in the scratch if it has to be copied. */
  read(piece: number, scratch: Scratch): ComplexArray;
  /** See `LocalSolver.begin`. */
  begin?(survey: Survey): void;
}
