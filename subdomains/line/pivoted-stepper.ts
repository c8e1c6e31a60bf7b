// The safe stepper, for one piece with a constant matrix that the lanes cannot take:
//
//     A v = c M u + loads,     u ← 2v − u

import { assembleMass, assembleSystem, type LineEquation } from '../../equations/line.js';
import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexAt,
  multiply,
  setComplex,
} from '../../numerics/complex.js';
import type { Copy } from '../../numerics/lanes.js';
import {
  applyTridiagonal,
  pinEnd,
  PivotedTridiagonal,
  type Tridiagonal,
} from '../../numerics/tridiagonal.js';
import type { Origin } from '../local-solver.js';
import type { End } from './end.js';
import type { SampledPiece } from './pieces.js';
import { closeFactored, type PieceState, type Stepper } from './stepper.js';

export class PivotedStepper implements Stepper {
  private readonly ends: readonly End[];
  /** Of the first and the last cell. Pivoting would undo a penalty, so pinned ends are lifted out. */
  private readonly couplings: readonly Complex[];
  private readonly solver: PivotedTridiagonal;
  private readonly mass: Tridiagonal;
  private readonly copies: Record<Copy, ComplexArray>;
  private readonly rightSide: ComplexArray;
  private readonly midpoint: ComplexArray;

  constructor({ piece, potential, initial }: SampledPiece, equation: LineEquation) {
    const system = assembleSystem(equation, potential);
    const cells = initial.length / 2 - 1;
    this.ends = piece.ends;
    this.couplings = [complexAt(system.couplings, 0), complexAt(system.couplings, cells - 1)];
    for (const end of piece.ends) {
      end.close();
      if (end.own.pinsValue) pinEnd(system, end.node);
      else addComplex(system.rowSums, end.node, end.diagonal.re, end.diagonal.im);
    }
    this.solver = new PivotedTridiagonal(system);
    this.mass = assembleMass(equation, cells);
    this.copies = { state: initial.slice(), trial: initial.slice() };
    this.rightSide = new Float64Array(initial.length);
    this.midpoint = new Float64Array(initial.length);
  }

  beginTrial(origin: Origin): void {
    if (origin === 'rest') this.copies.trial.fill(0);
    else this.copies.trial.set(this.copies.state);
  }

  step(copy: Copy): boolean {
    const { ends, rightSide, midpoint } = this;
    const u = this.copies[copy];
    applyTridiagonal(this.mass, u, rightSide);
    ends.forEach((end, side) => this.addLoad(end, side));
    this.solver.solve(rightSide, midpoint);
    for (const { own, node, given } of ends) {
      if (own.pinsValue) setComplex(midpoint, node, given.re, given.im);
    }
    for (const watch of ends.flatMap((end) => end.watches)) {
      const at = 2 * watch.node;
      watch.u.set(u[at], u[at + 1]);
      watch.v.set(midpoint[at], midpoint[at + 1]);
    }
    for (let at = 0; at < u.length; at++) u[at] = 2 * midpoint[at] - u[at];
    return true;
  }

  read(copy: Copy): ComplexArray {
    return this.copies[copy];
  }

  save(): PieceState {
    return { u: this.copies.state.slice() };
  }

  restore(_piece: number, { u }: PieceState): void {
    if (u) this.copies.state.set(u);
    else this.copies.state.fill(0);
  }

  private addLoad(end: End, side: number): void {
    closeFactored(end);
    if (!end.own.pinsValue) return addComplex(this.rightSide, end.node, end.load.re, end.load.im);
    const { re, im } = multiply(this.couplings[side], end.given);
    addComplex(this.rightSide, end.node - end.own.site.normal, -re, -im);
  }
}
