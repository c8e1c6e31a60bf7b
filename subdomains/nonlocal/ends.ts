// The past terms Σ_{m≥1} Wᵐ pⁿ⁻ᵐ of the exact ends of one subdomain; see `exterior.ts`.

import { addComplex, type ComplexArray, complexArray, complexAt } from '../../numerics/complex.js';
import { History, Weights } from '../../numerics/history.js';
import type { MatrixSeries } from '../../numerics/matrix-series.js';
import type { Origin } from '../local-solver.js';
import type { Memory } from '../staged/scheme.js';

/** Where q₀ stands among the unknowns, and the direction in which q goes on. p₀ is the unknown before it. */
export interface EndPlace {
  readonly ghost: number;
  readonly normal: number;
}

interface End extends EndPlace {
  readonly weights: readonly (readonly Weights[])[];
}

/** The run ends before any later weight is used. */
function weightsOf(terms: ComplexArray): Weights {
  return new Weights((count) => {
    const first = complexArray(count);
    first.set(terms.subarray(0, first.length));
    return first;
  });
}

export class ExactEnds implements Memory {
  private readonly ends: readonly End[];
  /** By end, then by the entry of W. */
  private histories: History[][][];

  constructor(ends: readonly (EndPlace & { readonly kernel: MatrixSeries })[]) {
    this.ends = ends.map((end) => ({
      ...end,
      weights: end.kernel.map((row) => row.map(weightsOf)),
    }));
    this.histories = this.emptyHistories();
  }

  /** Sets the right sides of the ghosts. */
  load(column: ComplexArray): void {
    this.ends.forEach(({ ghost, normal }, end) =>
      this.histories[end].forEach((ofRow, depth) => {
        const row = ghost + normal * depth;
        column.fill(0, 2 * row, 2 * row + 2);
        for (const history of ofRow) addComplex(column, row, history.past().re, history.past().im);
      }),
    );
  }

  record(solution: ComplexArray): void {
    this.ends.forEach(({ ghost, normal }, end) => {
      for (const ofRow of this.histories[end])
        ofRow.forEach((history, depth) =>
          history.push(complexAt(solution, ghost - normal * (depth + 1))),
        );
    });
  }

  /** From rest there is no past, and W is the same at all times. */
  branch(origin: Origin): () => void {
    const { histories } = this;
    const saved = histories.flat(2).map((history) => history.save());
    if (origin === 'rest') this.histories = this.emptyHistories();
    return () => {
      this.histories = histories;
      histories.flat(2).forEach((history, index) => history.restore(saved[index]));
    };
  }

  /** Every row has the same values. */
  save(): ComplexArray[][] {
    return this.histories.map(([ofRow]) => ofRow.map((history) => history.save().slice()));
  }

  restore(saved: readonly (readonly unknown[])[]): void {
    this.histories.forEach((rows, end) => {
      for (const ofRow of rows)
        ofRow.forEach((history, depth) => history.restore(saved[end][depth] as ComplexArray));
    });
  }

  private emptyHistories(): History[][][] {
    return this.ends.map(({ weights }) => weights.map((row) => row.map((one) => new History(one))));
  }
}
