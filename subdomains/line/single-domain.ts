// The reference that every decomposed run must equal: the whole line, and pivoted solves.
//
//     A v = c M uⁿ⁻¹,     uⁿ = 2v − uⁿ⁻¹          (see `equations/line.ts`)
//
// It is meant to be plain, and it shares no solver with the fast path.

import { Coefficients } from '../../equations/coefficients.js';
import { nodeCount, type NodeRange } from '../../equations/grid.js';
import {
  assembleMass,
  assembleSystem,
  characterOf,
  type LineEquation,
  type Observables,
} from '../../equations/line.js';
import { hasSettled, MOST_CORRECTIONS } from '../../equations/nonlinear-step.js';
import { timeAt } from '../../equations/time-grid.js';
import {
  addComplex,
  type ComplexArray,
  complexAt,
  largestPart,
  setComplex,
} from '../../numerics/complex.js';
import { Scratch } from '../../numerics/scratch.js';
import {
  applyTridiagonal,
  closeRing,
  pinEnd,
  PivotedTridiagonal,
  type Tridiagonal,
} from '../../numerics/tridiagonal.js';
import type { OperatorTable } from '../../transmission/registry.js';
import type { SubdomainState } from '../local-solver.js';
import { conditionAt } from './condition.js';
import type { OuterEnds } from './decomposition.js';
import { End } from './end.js';

export class SingleDomain {
  /** The state at the distinct nodes. */
  readonly field: ComplexArray;
  /** These two end with a periodic grid's repeated node. */
  private readonly u: ComplexArray;
  private readonly v: ComplexArray;
  /** N of `equations/nonlinear-step.ts`, for the coming step. */
  private readonly nonlinear?: ComplexArray;
  private readonly coefficients: Coefficients;
  private readonly nodes: NodeRange;
  private readonly ends: readonly End[];
  private readonly mass: Tridiagonal;
  private readonly rightSide: ComplexArray;
  private readonly amplitude: number;
  private readonly storage = { potential: new Scratch(), system: new Scratch() };
  private solver?: PivotedTridiagonal;
  private level = 0;

  constructor(
    readonly equation: LineEquation,
    outerEnds: OuterEnds,
    operators: OperatorTable,
  ) {
    const { grid } = equation;
    const coefficients = new Coefficients(equation);
    this.coefficients = coefficients;
    this.nodes = { first: 0, last: grid.cells };
    this.ends = outerEnds.map((choice, side) => {
      const place = { node: side * grid.cells, normal: 2 * side - 1 };
      return new End(equation, place.node, conditionAt(coefficients, operators, choice, place));
    });
    this.u = coefficients.initial(this.nodes);
    for (const { isWall, node } of this.ends) if (isWall) setComplex(this.u, node, 0, 0);
    this.field = this.u.subarray(0, 2 * nodeCount(grid));
    this.v = new Float64Array(this.u.length);
    this.nonlinear = coefficients.nonlinearTerm(this.nodes, this.u, 0)?.slice();
    this.amplitude = largestPart(this.u);
    const mass = assembleMass(equation, grid.cells);
    this.mass = grid.periodic ? closeRing(mass) : mass;
    this.rightSide = new Float64Array(this.field.length);
  }

  /** Returns whether the nonlinear term settled. */
  step(): boolean {
    const { u, v, nonlinear } = this;
    this.solve();
    const isSettled =
      !nonlinear || !characterOf(this.equation).isImplicit || this.settle(nonlinear);
    for (const { own, node } of this.ends) own.record(complexAt(v, node));
    for (let at = 0; at < u.length; at++) u[at] = 2 * v[at] - u[at];
    const fresh = this.coefficients.nonlinearTerm(this.nodes, u, ++this.level);
    if (fresh) nonlinear?.forEach((value, at) => (nonlinear[at] = 2 * fresh[at] - value));
    return isSettled;
  }

  measure(): Observables {
    return this.coefficients.measure(this.nodes, this.u, this.level);
  }

  /** Its arrays are good until the next step. N is complex, node by node. */
  save(): SubdomainState {
    const { u, nonlinear, ends } = this;
    for (const end of ends) end.keep();
    return { subdomain: 0, u, nonlinear, memories: ends.map((end) => end.save()) };
  }

  restore({ u = new Float64Array(), nonlinear, memories }: SubdomainState, level: number): void {
    this.level = level;
    this.u.set(u);
    if (nonlinear) this.nonlinear?.set(nonlinear);
    this.ends.forEach((end, side) => end.restore(memories[side]));
  }

  private solve(): void {
    const { field, v, rightSide, nonlinear } = this;
    applyTridiagonal(this.mass, field, rightSide);
    for (const end of this.ends) {
      end.receive(undefined, 0, this.level);
      if (nonlinear)
        end.watches[0].nonlinear.set(nonlinear[2 * end.node], nonlinear[2 * end.node + 1]);
      end.close();
      addComplex(rightSide, end.node, end.load.re, end.load.im);
    }
    if (!this.solver || characterOf(this.equation).varies) this.solver = this.factor();
    this.solver.solve(rightSide, v.subarray(0, field.length));
    if (this.equation.grid.periodic) v.copyWithin(field.length, 0, 2);
  }

  private factor(): PivotedTridiagonal {
    const { equation, storage } = this;
    const potential = storage.potential.borrow(this.u.length);
    if (this.nonlinear) potential.set(this.nonlinear);
    else potential.fill(0);
    for (const level of [this.level, this.level + 1]) {
      const values = this.coefficients.potential(this.nodes, { t: timeAt(equation.time, level) });
      for (let at = 0; at < values.length; at++) potential[at] += values[at] / 2;
    }
    const system = assembleSystem(equation, potential, storage.system);
    for (const { isWall, node, diagonal } of this.ends) {
      if (isWall) pinEnd(system, node);
      else addComplex(system.rowSums, node, diagonal.re, diagonal.im);
    }
    return new PivotedTridiagonal(equation.grid.periodic ? closeRing(system) : system);
  }

  /** Corrects N until N = f(|v|²). */
  private settle(nonlinear: ComplexArray): boolean {
    const { v } = this;
    let previous = Infinity;
    for (let count = 0; count < MOST_CORRECTIONS; count++) {
      const fresh = this.coefficients.nonlinearTerm(this.nodes, v, this.level + 0.5) ?? nonlinear;
      let largest = 0;
      for (let at = 0; at < v.length; at += 2) {
        const squared = (fresh[at] - nonlinear[at]) ** 2 + (fresh[at + 1] - nonlinear[at + 1]) ** 2;
        largest = Math.max(largest, Math.sqrt(squared * (v[at] ** 2 + v[at + 1] ** 2)));
      }
      const change = (this.equation.timeStep * largest) / Math.max(this.amplitude, largestPart(v));
      if (hasSettled(change, previous)) return true;
      previous = change;
      nonlinear.set(fresh);
      this.solve();
    }
    return false;
  }
}
