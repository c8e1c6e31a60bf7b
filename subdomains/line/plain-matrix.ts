// The matrices of `equations/line.ts` on any piece, with the terms that the lanes do not have: cells of
// two widths, and the first derivatives of a carrier K and of an advection d. On one cell, with the
// rise r = v₁ − v₀, these add to the two rows of A v
//
//     carrier:     i a K (v₁, −v₀)
//     advection:   −r ((½ − μ) d₀ + μ d₁,  (½ − μ) d₁ + μ d₀)
//
// The first is Hermitian, so it keeps the mass, and its natural condition is (∂n + i n K) v = 0.

import { type NodeRange, uniformRuns } from '../../equations/grid.js';
import {
  assembleMass,
  assembleSystem,
  equationAt,
  type LineEquation,
} from '../../equations/line.js';
import { addComplex, type ComplexArray, complexArray } from '../../numerics/complex.js';
import { Scratch } from '../../numerics/scratch.js';
import type { Tridiagonal } from '../../numerics/tridiagonal.js';

/** What varies in A. The potential has the nonlinear term and a K² in it. */
export interface StepTerms {
  readonly potential: ComplexArray;
  readonly carrier?: number;
  readonly advection?: ComplexArray;
}

export class PlainMatrix {
  private readonly cells: number;
  private readonly storage = { system: new Scratch(), drifts: new Scratch() };

  constructor(
    private readonly equation: LineEquation,
    private readonly nodes: NodeRange,
  ) {
    this.cells = nodes.last - nodes.first;
  }

  /** c M. */
  mass(): Tridiagonal {
    return this.joined((equation, from, to) => assembleMass(equation, to - from));
  }

  /** A with natural ends. It is good until the next call. */
  system({ potential, carrier, advection }: StepTerms): Tridiagonal {
    const { storage, cells } = this;
    const symmetric = this.joined((equation, from, to) =>
      assembleSystem(equation, potential.subarray(2 * from, 2 * to + 2), storage.system),
    );
    if (carrier === undefined && !advection) return symmetric;
    const drifts = storage.drifts.borrow(4 * cells).fill(0);
    if (advection) this.addAdvection(drifts, advection);
    const flux = this.equation.kinetic * (carrier ?? 0);
    for (let at = 1; at < drifts.length; at += 2) drifts[at] += flux;
    addComplex(symmetric.rowSums, 0, 0, flux);
    addComplex(symmetric.rowSums, cells, 0, -flux);
    return { ...symmetric, drifts };
  }

  private addAdvection(drifts: ComplexArray, advection: ComplexArray): void {
    const far = this.equation.massCoupling;
    const near = 0.5 - far;
    for (let at = 0; at < 2 * this.cells; at++) {
      const first = 2 * at - (at % 2);
      drifts[first] -= near * advection[at] + far * advection[at + 2];
      drifts[first + 2] -= near * advection[at + 2] + far * advection[at];
    }
  }

  /** `assemble` gets each uniform run, as its first and last node within the piece. */
  private joined(
    assemble: (equation: LineEquation, from: number, to: number) => Tridiagonal,
  ): Tridiagonal {
    const { equation, nodes, cells } = this;
    const runs = uniformRuns(equation.grid, nodes);
    if (runs.length === 1) return assemble(equationAt(equation, nodes.first), 0, cells);
    const whole = { couplings: complexArray(cells), rowSums: complexArray(cells + 1), pinned: [] };
    for (const { first, last } of runs) {
      const from = first - nodes.first;
      const part = assemble(equationAt(equation, first), from, last - nodes.first);
      whole.couplings.set(part.couplings, 2 * from);
      part.rowSums.forEach((value, at) => (whole.rowSums[2 * from + at] += value));
    }
    return whole;
  }
}
