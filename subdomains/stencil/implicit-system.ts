// (I + iτ (K + W)) v = b, by a banded factorisation with pivoting.

import { BandedSolver, chainOrdering, type Entries, ringOrdering } from '../../numerics/banded.js';
import type { ComplexArray } from '../../numerics/complex.js';
import type { Hamiltonian } from './hamiltonian.js';

export class ImplicitSystem {
  private solver?: BandedSolver;

  constructor(
    private readonly hamiltonian: Hamiltonian,
    /** τ. */
    private readonly span: number,
  ) {}

  get isFactored(): boolean {
    return this.solver !== undefined;
  }

  factor(potential: ComplexArray): void {
    const { hamiltonian, span } = this;
    const { size, isRing } = hamiltonian;
    const entries: Entries = (add) => {
      hamiltonian.entries((row, column, re, im) => add(row, column, -span * im, span * re));
      for (let row = 0; row < size; row++)
        add(row, row, 1 - span * potential[2 * row + 1], span * potential[2 * row]);
    };
    if (this.solver) this.solver.factor(entries);
    else this.solver = new BandedSolver(size, entries, isRing ? ringOrdering : chainOrdering);
  }

  /** Replaces b by v. */
  solve(values: ComplexArray): void {
    (this.solver as BandedSolver).solve(values);
  }
}
