// The energy of the coupled equations is a ⟨U, B⁻¹H U⟩ and that of their local terms. It leaves out any
// steepening.

import { type Box, boxShape } from '../../equations/box.js';
import { Interaction, type LocalTerms } from '../../equations/local-terms.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { multiplyRows } from '../../numerics/rows.js';
import { changeLines, copyStrided } from '../../numerics/tensor-lines.js';
import {
  BoxView,
  roughnessDoubts,
  type State,
  sumOver,
  type View,
  weightedDot,
  weightedSum,
} from '../view.js';
import { inCells, type LegendreCells } from './legendre.js';
import { applyMass, type RieszLine, rieszProduct } from './riesz.js';

interface Terms {
  readonly kinetic: number;
  readonly terms: LocalTerms;
}

function operatorAlong(line: RieszLine): (values: ComplexArray) => void {
  const product = rieszProduct(line);
  const work = complexArray(line.nodes);
  return (values) => {
    applyMass(line, values, work, -1);
    product(work);
    values.set(work);
  };
}

export class NodalView extends BoxView {
  private readonly interaction: Interaction;
  private readonly operators: readonly ((values: ComplexArray) => void)[];

  constructor(
    box: Box,
    lines: readonly RieszLine[],
    private readonly equation: Terms,
  ) {
    super(box, equation.terms.potentials.length);
    this.interaction = new Interaction(equation.terms);
    this.operators = lines.map(operatorAlong);
  }

  energy(state: State, t: number): number {
    const { weights } = this;
    const squaredSlope = (u: ComplexArray): number =>
      sumOver(this.operators, (operator, axis) => {
        const image = u.slice();
        changeLines(image, boxShape(this.box), axis, operator);
        return weightedDot(weights, u, image);
      });
    const local = weightedSum(weights, this.interaction.energyDensity(state, t));
    return local + this.equation.kinetic * sumOver(state, squaredSlope);
  }
}

export class GalerkinView implements View {
  private readonly interaction: Interaction;
  /** Of the factors, and of the points. */
  private readonly masses: Float64Array;
  private readonly weights: Float64Array;

  constructor(
    private readonly cells: LegendreCells,
    private readonly equation: Terms,
  ) {
    const { size, rule, width } = cells;
    const { x } = equation.terms.points;
    this.interaction = new Interaction(equation.terms);
    this.masses = new Float64Array((x.length / rule.length) * size).map(
      (_, at) => width / (2 * (at % size) + 1),
    );
    this.weights = Float64Array.from(x, (_, at) => width * rule[at % rule.length].weight);
  }

  /** At a node u has two values. That on its right is the flux, and the more accurate. */
  components(state: State): ComplexArray[] {
    const count = this.masses.length / this.cells.size;
    return state.map((factors) => {
      const values = complexArray(count);
      copyStrided(
        values,
        2,
        inCells(this.cells.traces, factors, complexArray(2 * count)),
        4,
        count,
      );
      return values;
    });
  }

  mass(state: State): number {
    return sumOver(state, (factors) => weightedDot(this.masses, factors, factors));
  }

  energy(state: State, t: number): number {
    const { cells, weights } = this;
    const values = state.map((factors) =>
      inCells(cells.evaluation, factors, complexArray(weights.length)),
    );
    const slopes = state.map((factors) =>
      multiplyRows(cells.derivative(1), factors, factors.slice()),
    );
    const local = weightedSum(weights, this.interaction.energyDensity(values, t));
    return local + this.equation.kinetic * this.mass(slopes);
  }

  doubts(state: State): string[] {
    return roughnessDoubts(this.components(state));
  }
}
