// The reference that every decomposed run must equal: the whole line, one pivoted solve a step.
//
//     A v = c M uⁿ⁻¹,     uⁿ = 2v − uⁿ⁻¹          (see `equations/line.ts`)
//
// It is meant to be plain, and it shares no solver with the fast path.

import { createSampler } from '../../equations/field.js';
import { nodeCount } from '../../equations/grid.js';
import {
  assembleMass,
  assembleSystem,
  type LineEquation,
  measure,
  type Observables,
} from '../../equations/line.js';
import { addComplex, type ComplexArray } from '../../numerics/complex.js';
import {
  applyTridiagonal,
  closeRing,
  PivotedTridiagonal,
  type Tridiagonal,
} from '../../numerics/tridiagonal.js';
import type { BoundaryOperator } from '../../transmission/boundary-operator.js';
import { createOperator } from '../../transmission/registry.js';
import { closeEnd } from './end.js';
import type { OuterEnds } from './pieces.js';

export class SingleDomain {
  /** The state at the distinct nodes. */
  readonly u: ComplexArray;
  /** The same values, with a periodic grid's repeated node after them. */
  private readonly everyNode: ComplexArray;
  private readonly potential: ComplexArray;
  private readonly ends: readonly { node: number; operator: BoundaryOperator }[];
  private readonly mass: Tridiagonal;
  private readonly solver: PivotedTridiagonal;
  private readonly rightSide: ComplexArray;
  private readonly v: ComplexArray;

  constructor(
    private readonly equation: LineEquation,
    outerEnds: OuterEnds,
  ) {
    const { grid, kinetic } = equation;
    const wholeLine = { first: 0, last: grid.cells };
    this.potential = createSampler(equation.potential, grid)(wholeLine);
    this.everyNode = createSampler(equation.initial, grid)(wholeLine);
    this.u = this.everyNode.subarray(0, 2 * nodeCount(grid));
    this.ends = outerEnds.map((choice, side) => ({
      node: side * grid.cells,
      operator: createOperator(choice, equation),
    }));

    const system = assembleSystem(equation, this.potential);
    const mass = assembleMass(equation, grid.cells);
    for (const { node, operator } of this.ends) closeEnd(system, this.u, node, operator, kinetic);
    this.solver = new PivotedTridiagonal(grid.periodic ? closeRing(system) : system);
    this.mass = grid.periodic ? closeRing(mass) : mass;
    this.rightSide = new Float64Array(this.u.length);
    this.v = new Float64Array(this.u.length);
  }

  step(): void {
    const { u, v, rightSide } = this;
    const { kinetic } = this.equation;
    applyTridiagonal(this.mass, u, rightSide);
    for (const { node, operator } of this.ends) {
      const past = operator.past();
      addComplex(rightSide, node, kinetic * past.re, kinetic * past.im);
    }
    this.solver.solve(rightSide, v);
    for (const { node, operator } of this.ends) operator.record(v[2 * node], v[2 * node + 1]);
    for (let at = 0; at < u.length; at++) u[at] = 2 * v[at] - u[at];
  }

  measure(): Observables {
    if (this.equation.grid.periodic) this.everyNode.copyWithin(this.u.length, 0, 2);
    return measure(this.equation, this.everyNode, this.potential);
  }
}
