// The stationary state of an inflow under central differences: (K + V − E) φ = 0 at the nodes of the
// grid. With the α of `lead-wave.ts`, a stencil that reaches j nodes past an open end finds there
//
//     φ_j = I α⁻ʲ + (φ₀ − I) αʲ
//
// I is the amplitude at the entry, and 0 at the other end. So the state owes nothing to the layers.

import type { Coefficients } from '../../equations/coefficients.js';
import { allNodes } from '../../equations/grid.js';
import { entryNormal, type Inflow, type ScatteringState } from '../../equations/inflow.js';
import { BandedSolver, chainOrdering, type Entries } from '../../numerics/banded.js';
import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
  magnitude,
  multiply,
  subtract,
  ONE,
} from '../../numerics/complex.js';
import type { OuterEnds } from '../line/decomposition.js';
import { type Term, termsAt } from './ghosts.js';
import { type Layout, layoutOf, type Side } from './layout.js';
import { currentOf, outgoingRatio, waveAt } from './lead-wave.js';
import { plainStencil } from './rows.js';

/** The equations for an incoming wave of amplitude 1. */
class OpenLine {
  private readonly layout: Layout;
  private readonly stencil: readonly Complex[];
  private readonly reach: number;
  private readonly potential: ComplexArray;
  /** α on the left and on the right. */
  private readonly ratios: readonly Complex[];
  private readonly entry: Side;
  private readonly exit: Side;

  constructor(
    private readonly coefficients: Coefficients,
    private readonly inflow: Inflow,
    ends: OuterEnds,
  ) {
    const { equation } = coefficients;
    this.layout = layoutOf(equation, ends);
    const { sides } = this.layout;
    this.stencil = plainStencil(equation);
    this.reach = this.stencil.length >> 1;
    this.potential = coefficients.potential(allNodes(equation.grid));
    this.ratios = sides.map(({ node }) =>
      outgoingRatio(equation, inflow.energy, complexAt(this.potential, node)),
    );
    [this.entry, this.exit] = entryNormal(inflow) < 0 ? sides : sides.toReversed();
  }

  solve(): ComplexArray {
    const values = this.rightSide();
    new BandedSolver(this.layout.nodes, this.entries, chainOrdering).solve(values);
    return values;
  }

  shares(state: ComplexArray): ScatteringState['shares'] {
    const { entry, exit } = this;
    const current = (side: Side): number =>
      side.layer ? currentOf(this.coefficients.equation, this.ratioAt(side)) : 0;
    return {
      transmission: (magnitude(complexAt(state, exit.node)) ** 2 * current(exit)) / current(entry),
      reflection: magnitude(subtract(complexAt(state, entry.node), ONE)) ** 2,
    };
  }

  private readonly entries: Entries = (add) => {
    const { layout, potential, inflow } = this;
    for (let row = 0; row < layout.nodes; row++) {
      if (this.isWall(row)) add(row, row, 1, 0);
      else {
        add(row, row, potential[2 * row] - inflow.energy, potential[2 * row + 1]);
        for (const { column, weight } of this.rowOf(row)) add(row, column, weight.re, weight.im);
      }
    }
  };

  private rightSide(): ComplexArray {
    const { entry, reach, stencil } = this;
    const ratio = this.ratioAt(entry);
    const values = complexArray(this.layout.nodes);
    for (let inward = 0; inward < reach; inward++) {
      for (let depth = 1; inward + depth <= reach; depth++) {
        const known = subtract(waveAt(ratio, depth), waveAt(ratio, -depth));
        const { re, im } = multiply(stencil[reach + inward + depth], known);
        addComplex(values, entry.node - entry.normal * inward, re, im);
      }
    }
    return values;
  }

  private rowOf(row: number): Term[] {
    return this.stencil.flatMap((factor, index) =>
      this.valueAt(row + index - this.reach).map(({ column, weight }) => ({
        column,
        weight: multiply(factor, weight),
      })),
    );
  }

  /** Without the part that I gives. */
  private valueAt(node: number): Term[] {
    const { layout } = this;
    const side = layout.sides[node < 0 ? 0 : 1];
    const depth = side.normal * (node - side.node);
    if (side.layer && depth > 0)
      return [{ column: side.node, weight: waveAt(this.ratioAt(side), depth) }];
    return termsAt(this.coefficients.equation, layout, layout.first + node).map(
      ({ column, weight }) => ({ column: column - layout.first, weight }),
    );
  }

  private isWall(node: number): boolean {
    const { exit } = this;
    return node === exit.node && !exit.layer && exit.closure.kind === 'wall';
  }

  private ratioAt({ normal }: Side): Complex {
    return this.ratios[normal < 0 ? 0 : 1];
  }
}

export function stencilScatteringState(
  coefficients: Coefficients,
  inflow: Inflow,
  ends: OuterEnds,
): ScatteringState {
  const line = new OpenLine(coefficients, inflow, ends);
  const unit = line.solve();
  const shares = line.shares(unit);
  if (!inflow.isSettled) return { shares };
  return { shares, state: { first: 0, values: unit.map((value) => inflow.amplitude * value) } };
}
