// One linear solve  A v = c M u + loads  on a piece, with its nonlinear terms frozen. The factors are
// kept until something in A changes.

import type { Coefficients } from '../../equations/coefficients.js';
import { cellWidth, type NodeRange } from '../../equations/grid.js';
import { carrierShift, equationAt } from '../../equations/line.js';
import { timeAt } from '../../equations/time-grid.js';
import {
  addComplex,
  type ComplexArray,
  complexArray,
  complexAt,
  setComplex,
} from '../../numerics/complex.js';
import {
  applyTridiagonal,
  closeRing,
  pinEnd,
  type Tridiagonal,
} from '../../numerics/tridiagonal.js';
import type { End } from './end.js';
import { PlainMatrix } from './plain-matrix.js';

/** The solver that it gives may overwrite b. */
export type Factoriser = (system: Tridiagonal) => { solve(b: ComplexArray, x: ComplexArray): void };

/** At the nodes. */
export interface FrozenTerms {
  readonly nonlinear?: ComplexArray;
  readonly advection?: ComplexArray;
}

/** Takes the values, and returns whether they were new. */
function adopt(held: Float64Array, values: ArrayLike<number> | undefined): boolean {
  let at = 0;
  while (values && at < held.length && held[at] === values[at]) at++;
  if (!values || at === held.length) return false;
  held.set(values);
  return true;
}

export class FrozenStep {
  readonly v: ComplexArray;
  private readonly matrix: PlainMatrix;
  private readonly mass: Tridiagonal;
  private readonly rightSide: ComplexArray;
  private readonly potential: ComplexArray;
  /** What the factors are of. */
  private readonly held: Record<'mean' | 'nonlinear' | 'advection' | 'diagonals', ComplexArray>;
  private heldStep = NaN;
  private factors?: ReturnType<Factoriser>;

  /** A piece with no ends is a ring, and its arrays end with its repeated node. */
  constructor(
    private readonly coefficients: Coefficients,
    private readonly nodes: NodeRange,
    private readonly ends: readonly End[],
    private readonly factorise: Factoriser,
  ) {
    const { equation } = coefficients;
    const count = nodes.last - nodes.first + 1;
    this.matrix = new PlainMatrix(equation, nodes);
    this.mass = this.closed(this.matrix.mass());
    this.v = complexArray(count);
    this.rightSide = new Float64Array(this.mass.rowSums.length);
    this.potential = complexArray(count);
    this.held = {
      mean: complexArray(count),
      nonlinear: complexArray(equation.nonlinearity ? count : 0),
      advection: complexArray(equation.advection ? count : 0),
      diagonals: complexArray(ends.length),
    };
  }

  /** The ends have been closed. It fills u and v in their watches. */
  solve(step: number, u: ComplexArray, terms: FrozenTerms): void {
    const { v, rightSide, ends } = this;
    if (this.follow(step, terms) || !this.factors)
      this.factors = this.factorise(this.assemble(step));
    applyTridiagonal(this.mass, u.subarray(0, rightSide.length), rightSide);
    for (const { node, load, isWall } of ends) {
      if (isWall) setComplex(rightSide, node, 0, 0);
      else addComplex(rightSide, node, load.re, load.im);
    }
    this.factors.solve(rightSide, v.subarray(0, rightSide.length));
    if (ends.length === 0) v.copyWithin(rightSide.length, 0, 2);
    for (const watch of ends.flatMap((end) => end.watches)) {
      watch.u.set(u[2 * watch.node], u[2 * watch.node + 1]);
      watch.v.set(v[2 * watch.node], v[2 * watch.node + 1]);
    }
  }

  private closed(chain: Tridiagonal): Tridiagonal {
    return this.ends.length === 0 ? closeRing(chain) : chain;
  }

  /** Returns whether A has changed. */
  private follow(step: number, { nonlinear, advection }: FrozenTerms): boolean {
    const { coefficients, held } = this;
    const moves = coefficients.meanPotential ?? coefficients.equation.carrier?.field;
    const isFirst = Number.isNaN(this.heldStep);
    const isNewStep = moves ? step !== this.heldStep : isFirst;
    if (coefficients.meanPotential ? isNewStep : isFirst) this.samplePotential(step);
    this.heldStep = step;
    const diagonals = this.ends.flatMap(({ diagonal }) => [diagonal.re, diagonal.im]);
    return [
      isNewStep,
      adopt(held.nonlinear, nonlinear),
      adopt(held.advection, advection),
      adopt(held.diagonals, diagonals),
    ].includes(true);
  }

  private samplePotential(step: number): void {
    const { coefficients, nodes } = this;
    const { time } = coefficients.equation;
    const mean = this.held.mean.fill(0);
    for (const level of [step, step + 1]) {
      const values = coefficients.potential(nodes, { t: timeAt(time, level) });
      for (let at = 0; at < values.length; at++) mean[at] += values[at] / 2;
    }
  }

  private assemble(step: number): Tridiagonal {
    const { coefficients, held, potential } = this;
    const { nonlinear } = held;
    potential.set(held.mean);
    const carrier = coefficients.carrier?.overStep(step);
    const { equation } = coefficients;
    const shift = carrierShift(equation, carrier ?? 0);
    for (let at = 0; shift && at < potential.length; at += 2) potential[at] += shift;
    for (let at = 0; at < nonlinear.length; at++) potential[at] += nonlinear[at];
    const advection = equation.advection && held.advection;
    const system = this.matrix.system({ potential, carrier, advection });
    for (const end of this.ends) {
      if (end.isWall) pinEnd(system, end.node);
      else addComplex(system.rowSums, end.node, end.diagonal.re, end.diagonal.im);
      if (carrier && end.own.hasGhost) this.useGhost(system, end, carrier);
    }
    return this.closed(system);
  }

  /** Differences take the carrier's v_x at such an end from its condition, and not from the last cell. */
  private useGhost({ rowSums, drifts }: Tridiagonal, { node, own }: End, carrier: number): void {
    const { equation } = this.coefficients;
    if (!drifts || equation.massCoupling !== 0) return;
    const side = Number(node > 0);
    const width = cellWidth(equationAt(equation, this.nodes.first + node - side).grid);
    const slopeOverI = -(own.site.normal * own.terms().present.im + carrier);
    const entry = 2 * (node - side) + side;
    const { re, im } = complexAt(drifts, entry);
    setComplex(drifts, entry, re, im - equation.kinetic * carrier);
    addComplex(rowSums, node, -equation.kinetic * carrier * width * slopeOverI, 0);
  }
}
