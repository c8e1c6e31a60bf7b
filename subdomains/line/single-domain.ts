// The reference that every decomposed run must equal: the whole line as one `PlainPiece`, with pivoted
// solves. It shares no solver with the lanes.

import { Coefficients } from '../../equations/coefficients.js';
import { allNodes, nodeCount } from '../../equations/grid.js';
import type { LineEquation, Observables } from '../../equations/line.js';
import { type ComplexArray, largestPart, setComplex } from '../../numerics/complex.js';
import { Scratch } from '../../numerics/scratch.js';
import { PivotedTridiagonal } from '../../numerics/tridiagonal.js';
import type { OperatorTable } from '../../transmission/registry.js';
import type { SubdomainState } from '../local-solver.js';
import type { WholeLine } from '../whole-line.js';
import { outerConditionAt } from './condition.js';
import type { OuterEnds } from './decomposition.js';
import { End } from './end.js';
import { type PieceValues, PlainPiece } from './plain-piece.js';

export class SingleDomain implements WholeLine {
  private readonly coefficients: Coefficients;
  private readonly ends: readonly End[];
  private readonly piece: PlainPiece;
  private readonly values: PieceValues;
  private readonly scratch = new Scratch();
  private level = 0;

  constructor(
    readonly equation: LineEquation,
    outerEnds: OuterEnds,
    operators: OperatorTable,
  ) {
    const nodes = allNodes(equation.grid);
    const coefficients = new Coefficients(equation);
    this.coefficients = coefficients;
    this.ends = outerEnds.map((choice, side) => {
      const place = { node: side * nodes.last, normal: 2 * side - 1 };
      return new End(
        equation,
        place.node,
        outerConditionAt(coefficients, operators, choice, place),
      );
    });
    const initial = coefficients.initial(nodes);
    for (const { isWall, node } of this.ends) if (isWall) setComplex(initial, node, 0, 0);
    this.piece = new PlainPiece(
      coefficients,
      nodes,
      this.ends,
      (system) => new PivotedTridiagonal(system),
    );
    this.piece.amplitude = largestPart(initial);
    this.values = this.piece.start(initial);
  }

  get field(): ComplexArray {
    return this.physical().subarray(0, 2 * nodeCount(this.equation.grid));
  }

  step(): boolean {
    for (const end of this.ends) end.receive(undefined, 0, this.level);
    const isSettled = this.piece.step(this.values, this.level++);
    for (const end of this.ends) end.record();
    return isSettled;
  }

  measure(): Observables {
    return this.coefficients.measure(allNodes(this.equation.grid), this.physical(), this.level);
  }

  save(): SubdomainState {
    const { u, terms } = this.values;
    for (const end of this.ends) end.keep();
    const memories = this.ends.map((end) => end.save());
    return { subdomain: 0, u, nonlinear: terms.length > 0 ? terms : undefined, memories };
  }

  restore({ u, nonlinear, memories }: SubdomainState, level: number): void {
    this.level = level;
    if (u) this.values.u.set(u);
    if (nonlinear) this.values.terms.set(nonlinear);
    this.ends.forEach((end, side) => end.restore(memories[side]));
  }

  /** With a ring's repeated node. */
  private physical(): ComplexArray {
    return this.piece.physical(this.values, this.level, this.scratch);
  }
}
