// The safe stepper, for one piece that the lanes cannot take:
//
//     A v = c M u + loads,     u ← 2v − u

import { assembleMass, type LineEquation } from '../../equations/line.js';
import { addComplex, type ComplexArray, setComplex } from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import {
  applyTridiagonal,
  PivotedTridiagonal,
  type Tridiagonal,
} from '../../numerics/tridiagonal.js';
import type { Origin } from '../local-solver.js';
import type { Stepper } from './stepper.js';

export class PivotedStepper implements Stepper {
  private readonly solver: PivotedTridiagonal;
  private readonly mass: Tridiagonal;
  private readonly copies: Record<Copy, ComplexArray>;
  private readonly rightSide: ComplexArray;
  private readonly midpoint: ComplexArray;

  constructor(
    { couplings, rowSums, pinned }: Tridiagonal,
    u: ComplexArray,
    equation: LineEquation,
  ) {
    this.solver = new PivotedTridiagonal({
      couplings: couplings.slice(),
      rowSums: rowSums.slice(),
      pinned,
    });
    this.mass = assembleMass(equation, u.length / 2 - 1);
    this.copies = { state: u.slice(), trial: u.slice() };
    this.rightSide = new Float64Array(u.length);
    this.midpoint = new Float64Array(u.length);
  }

  beginTrial(origin: Origin): void {
    if (origin === 'rest') this.copies.trial.fill(0);
    else this.copies.trial.set(this.copies.state);
  }

  step(copy: Copy, loads: ComplexArray, traces: ComplexArray): void {
    const { rightSide, midpoint } = this;
    const u = this.copies[copy];
    const last = u.length / 2 - 1;
    applyTridiagonal(this.mass, u, rightSide);
    addComplex(rightSide, 0, loads[0], loads[1]);
    addComplex(rightSide, last, loads[2], loads[3]);
    this.solver.solve(rightSide, midpoint);
    setComplex(traces, 0, midpoint[0], midpoint[1]);
    setComplex(traces, 1, midpoint[2 * last], midpoint[2 * last + 1]);
    for (let at = 0; at < u.length; at++) u[at] = 2 * midpoint[at] - u[at];
  }

  read(): ComplexArray {
    return this.copies.state;
  }
}
