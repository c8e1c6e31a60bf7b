// An inflow under central differences (Mennemann and Jüngel, J. Comput. Phys. 275, 2014). The domain
// holds the whole wave. A layer holds only what differs from the wave that its lead had at t = 0, so
// the rows that reach across an end have a source:
//
//     i u_t = H u + b z,     b = (E − H) y,     i z′ = (E + V(t) − V(0)) z,     z(0) = 1
//
// y is that wave in the domain, and 0 in the layers. V is taken at the end.

import type { Coefficients } from '../../equations/coefficients.js';
import { differencesOf } from '../../equations/differences.js';
import { fillsLead, type Inflow } from '../../equations/inflow.js';
import { timeAt } from '../../equations/time-grid.js';
import {
  add,
  addComplex,
  type Complex,
  type ComplexArray,
  complexAt,
  magnitude,
  multiply,
  reciprocal,
  scale,
  subtract,
  ZERO,
  ONE,
} from '../../numerics/complex.js';
import type { Layout, Side } from './layout.js';
import { outgoingRatio, waveAt } from './lead-wave.js';
import { rowOf } from './rows.js';

interface Start {
  readonly coefficients: Coefficients;
  readonly layout: Layout;
  readonly u: ComplexArray;
}

/** y, and V under it, at an unknown of the domain. */
interface Filling {
  wave(index: number): Complex;
  potential(index: number): Complex;
}

/** Of rk4: the part of the step at which each stage is taken, and its weight. */
const STAGES = [
  { part: 0, weight: 1 / 6 },
  { part: 0.5, weight: 1 / 3 },
  { part: 0.5, weight: 1 / 3 },
  { part: 1, weight: 1 / 6 },
];

function potentialAt({ coefficients }: Start, node: number, level: number): Complex {
  const t = timeAt(coefficients.equation.time, level);
  return complexAt(coefficients.potential({ first: node, last: node }, { t }), 0);
}

function fillingOf(start: Start, inflow: Inflow, { node, edge }: Side): Filling {
  const { coefficients, layout, u } = start;
  if (inflow.isSettled) {
    return {
      wave: (index) => complexAt(u, index),
      potential: (index) => potentialAt(start, index - layout.first, 0),
    };
  }
  const potential = potentialAt(start, node, 0);
  const ratio = outgoingRatio(coefficients.equation, inflow.energy, potential);
  return {
    wave: (index) => scale(inflow.amplitude, waveAt(ratio, Math.abs(index - edge))),
    potential: () => potential,
  };
}

/** b, by the row. */
function sourceOf(start: Start, inflow: Inflow, side: Side): Map<number, Complex> {
  const { layout } = start;
  const { equation } = start.coefficients;
  const { reach } = differencesOf(equation.spaceScheme);
  const filling = fillingOf(start, inflow, side);
  const isInside = (index: number): boolean =>
    index >= layout.first && index < layout.first + layout.nodes;
  const sourceAt = (row: number): Complex => {
    const ofKinetic = rowOf(equation, layout, row)
      .filter(({ column }) => isInside(column))
      .map(({ column, weight }) => multiply(weight, filling.wave(column)))
      .reduce(add, ZERO);
    if (!isInside(row)) return scale(-1, ofKinetic);
    const excess = subtract({ re: inflow.energy, im: 0 }, filling.potential(row));
    return subtract(multiply(excess, filling.wave(row)), ofKinetic);
  };
  const rows = Array.from({ length: 2 * reach }, (_, at) => side.edge + side.normal * (reach - at));
  return new Map(
    rows.filter((row) => row >= 0 && row < layout.size).map((row) => [row, sourceAt(row)]),
  );
}

/** The source at one end. */
export class Beam {
  /** z, between two steps. */
  wave: Complex = ONE;
  /** z at the stages of the last step that was opened. The midpoint rule has one. */
  private stages: Complex[] = [];
  private readonly source: ReadonlyMap<number, Complex>;
  /** E − V(0). */
  private readonly excess: Complex;

  constructor(
    private readonly start: Start,
    inflow: Inflow,
    private readonly side: Side,
  ) {
    this.source = sourceOf(start, inflow, side);
    this.excess = subtract({ re: inflow.energy, im: 0 }, potentialAt(start, side.node, 0));
  }

  /** Moves z on from this level by the run's own scheme, so that a scattering state stays one. */
  open(level: number): void {
    if (this.start.coefficients.equation.timeScheme === 'rk4') this.stepExplicitly(level);
    else this.stepByMidpoint(level);
  }

  /** Adds factor · b z, with z at one of the stages. */
  addTo(values: ComplexArray, stage: number, factor: Complex = ONE): void {
    const strength = multiply(factor, this.stages[stage]);
    for (const [row, weight] of this.source) {
      const { re, im } = multiply(weight, strength);
      addComplex(values, row, re, im);
    }
  }

  /** A bound on the rate at which it has raised Σ |u|² in the last step. */
  supply(): number {
    const { u, coefficients } = this.start;
    let rate = 0;
    for (const [row, weight] of this.source) {
      const size = magnitude(multiply(weight, this.wave));
      rate += 2 * size * (magnitude(complexAt(u, row)) + coefficients.equation.timeStep * size);
    }
    return rate;
  }

  /** Δt z′/z. */
  private growthAt(level: number): Complex {
    const { start, side, excess } = this;
    const frequency = add(excess, potentialAt(start, side.node, level));
    return multiply({ re: 0, im: -start.coefficients.equation.timeStep }, frequency);
  }

  private stepByMidpoint(level: number): void {
    const { re, im } = scale(1 / 4, add(this.growthAt(level), this.growthAt(level + 1)));
    const middle = multiply(this.wave, reciprocal({ re: 1 - re, im: -im }));
    this.stages = [middle];
    this.wave = subtract(scale(2, middle), this.wave);
  }

  private stepExplicitly(level: number): void {
    const before = this.wave;
    let change = ZERO;
    this.stages = [];
    for (const { part, weight } of STAGES) {
      const stage = add(before, scale(part, change));
      change = multiply(this.growthAt(level + part), stage);
      this.stages.push(stage);
      this.wave = add(this.wave, scale(weight, change));
    }
  }
}

/** On the left and on the right, where a lead holds a wave. */
export function beamsOf(start: Start): (Beam | undefined)[] {
  const { inflow } = start.coefficients.equation;
  return start.layout.sides.map((side) =>
    inflow && side.layer && fillsLead(inflow, side.normal)
      ? new Beam(start, inflow, side)
      : undefined,
  );
}
