// The potential and the start of a stationary problem, at the nodes of its finest grid.

import { compileField, createSampler, type Sampler } from '../../equations/field.js';
import type { CompiledFormula } from '../../equations/formula/compile.js';
import { cellWidth, nodePosition, nodePositions, type NodeRange } from '../../equations/grid.js';
import { InputError, tidy } from '../../equations/input-error.js';
import type { StationaryEquation } from '../../equations/stationary.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { Scratch } from '../../numerics/scratch.js';
import type { Level } from './workspace.js';

/** Values on the two sides of the centre count as equal within this, relative to the larger. */
const MIRRORED_WITHIN = 1e-9;

/** Near a zero they go by the largest nearby, since x itself is rounded. */
const ROUNDING = 1e-12;

export class Sampling {
  private readonly potential: Sampler;
  private readonly formula?: CompiledFormula;
  private readonly positions = new Scratch();
  private readonly start?: Sampler;
  private readonly nonlinearity?: Sampler;
  /** The node of the domain at which the part that is solved begins. */
  private readonly offset: number;

  constructor(private readonly equation: StationaryEquation) {
    const { domain, potential, start, nonlinearity, isMirrored } = equation;
    this.potential = createSampler(potential, domain);
    if (!('table' in potential)) this.formula = compileField(potential);
    this.start = start && createSampler(start, domain);
    this.nonlinearity = nonlinearity && createSampler(nonlinearity, domain);
    this.offset = isMirrored ? domain.cells / 2 : 0;
  }

  /**
   * Fills in V, and the modulus of any start as the first state. Returns the least V, or throws what
   * is wrong with them.
   */
  fill(
    { first, last }: NodeRange,
    { first: origin, potential, states: [state] }: Pick<Level, 'first' | 'potential' | 'states'>,
  ): number {
    const { start, equation } = this;
    const nodes = { first: first + this.offset, last: last + this.offset };
    const lowest = this.fillPotential(nodes, potential.subarray(first - origin, last - origin + 1));
    if (equation.isMirrored) this.requireSymmetry(nodes);
    if (!start) return lowest;
    const target = state.subarray(first - origin, last - origin + 1).fill(0);
    if (equation.isMirrored) this.addStart(start(this.mirror(nodes)), target);
    this.addStart(start(nodes), target.reverse());
    return lowest;
  }

  /** A formula writes straight into place, and the sampler is left to name a fault. */
  private fillPotential(nodes: NodeRange, target: Float64Array): number {
    const { formula, equation } = this;
    if (formula) {
      const points = nodePositions(
        equation.domain,
        nodes.first,
        this.positions.borrow(target.length),
      );
      formula(points, { t: 0 }, { re: target, im: points, stride: 1 });
    } else {
      const values = this.potential(nodes);
      for (let node = 0; node < target.length; node++) target[node] = values[2 * node];
    }
    let [lowest, zero] = [Infinity, 0];
    for (let node = 0; node < target.length; node++) {
      if (target[node] < lowest) lowest = target[node];
      zero += 0 * target[node];
    }
    if (zero !== 0) this.potential(nodes);
    return lowest;
  }

  private addStart(values: ComplexArray, target: Float64Array): void {
    for (let node = 0; node < target.length; node++) {
      const [re, im] = [values[2 * node], values[2 * node + 1]];
      target[node] += (im === 0 ? Math.abs(re) : Math.hypot(re, im)) / 2;
    }
  }

  private mirror({ first, last }: NodeRange): NodeRange {
    const { cells } = this.equation.domain;
    return { first: cells - last, last: cells - first };
  }

  private requireSymmetry(nodes: NodeRange): void {
    const { domain, mass, potential, nonlinearity } = this.equation;
    const rho = new Float64Array(nodes.last - nodes.first + 1);
    const instant = { t: 0, rho: rho.fill(mass / (domain.cells * cellWidth(domain))) };
    for (const [field, sample] of [
      [potential, this.potential],
      [nonlinearity, this.nonlinearity],
    ] as const) {
      if (!field || !sample) continue;
      const right = sample(nodes, instant).slice();
      const index = firstAsymmetry(right, sample(this.mirror(nodes), instant));
      if (index < 0) continue;
      const node = nodes.first + index;
      const [x, image] = [node, domain.cells - node].map((one) => tidy(nodePosition(domain, one)));
      const reason =
        `a state with a symmetry needs it to be even about the centre of the domain, and it ` +
        `differs between x = ${image} and x = ${x}.`;
      throw new InputError(field.key, field.given, reason);
    }
  }
}

/** By the real parts, with the second array read backwards. */
function firstAsymmetry(right: Float64Array, left: Float64Array): number {
  const largest = right.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  for (let at = 0; at < right.length; at += 2) {
    const allowed = MIRRORED_WITHIN * Math.abs(right[at]) + ROUNDING * largest;
    if (Math.abs(right[at] - left[left.length - 2 - at]) > allowed) return at / 2;
  }
  return -1;
}
