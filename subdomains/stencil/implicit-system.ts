// (I + iτ (K + W)) v = b, by a banded factorisation. It pivots only if it has to.

import { BandedSolver, chainOrdering, type Entries, ringOrdering } from '../../numerics/banded.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { ShiftedBand } from '../../numerics/shifted-band.js';
import type { Hamiltonian } from './hamiltonian.js';

const LARGEST_MULTIPLIER = 100;

/** Of τW. A pivot that is larger would overflow when squared. */
const LARGEST_SHIFT = 1e100;

export class ImplicitSystem {
  private readonly ordering: typeof chainOrdering;
  /** Of iτK. */
  private readonly entries: Entries;
  private readonly quick: ShiftedBand;
  private readonly diagonal: ComplexArray;
  private solver?: ShiftedBand | BandedSolver;

  constructor(
    hamiltonian: Hamiltonian,
    /** τ. */
    private readonly span: number,
  ) {
    this.ordering = hamiltonian.isRing ? ringOrdering : chainOrdering;
    this.entries = (add) =>
      hamiltonian.entries((row, column, re, im) => add(row, column, -span * im, span * re));
    this.quick = new ShiftedBand(hamiltonian.size, this.entries, this.ordering);
    this.diagonal = complexArray(hamiltonian.size);
  }

  get isFactored(): boolean {
    return this.solver !== undefined;
  }

  factor(potential: ComplexArray): void {
    const { diagonal, span, quick } = this;
    let total = 0;
    for (let at = 0; at < diagonal.length; at += 2) {
      diagonal[at] = 1 - span * potential[at + 1];
      diagonal[at + 1] = span * potential[at];
      total += Math.abs(diagonal[at]) + Math.abs(diagonal[at + 1]);
    }
    const isSound = total <= LARGEST_SHIFT && quick.factor(diagonal) <= LARGEST_MULTIPLIER;
    this.solver = isSound ? quick : this.pivoted();
  }

  /** Replaces b by v. */
  solve(values: ComplexArray): void {
    this.solver?.solve(values);
  }

  private pivoted(): BandedSolver {
    const { diagonal } = this;
    const size = diagonal.length / 2;
    const entries: Entries = (add) => {
      this.entries(add);
      for (let row = 0; row < size; row++) add(row, row, diagonal[2 * row], diagonal[2 * row + 1]);
    };
    return new BandedSolver(size, entries, this.ordering);
  }
}
