// The term a ∮ S j of one inner side, where j = v − v* is the jump of `links.ts`. The integral is lumped.
//
// An operator of `transmission/` approximates −i √(i∂t − V) on a line. On a side the symbol is
// −i √(i∂t − V + a ∂s²), so each mode of V − a ∂s² along the side takes that operator, with its eigenvalue
// for V. That is Padé's condition with the tangential derivative (Besse and Xing, J. Sci. Comput. 72, 2017).

import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
  multiply,
  scale,
  setComplex,
  ZERO,
} from '../../numerics/complex.js';
import { type Modes, symmetricModes } from '../../numerics/symmetric-modes.js';
import type {
  BoundaryOperator,
  OperatorContext,
  Site,
} from '../../transmission/boundary-operator.js';
import { operatorOnMode } from '../../transmission/circle.js';

/** Its arrays have a value for each node of the side that is no wall. */
export interface SideCondition {
  /** The entry of the matrix that acts on the present jump. */
  present(row: number, column: number): Complex;
  /** The whole term, for this jump in the coming step. */
  apply(jump: ComplexArray, result: ComplexArray): void;
  record(jump: ComplexArray): void;
  save(): unknown[];
  restore(memories: readonly unknown[]): void;
}

export interface SideLine {
  /** Its `cellWidth` is that across the side. */
  readonly context: OperatorContext;
  /** That of `transmission/circle.ts`. */
  readonly curvature: number;
  /** The width of a cell along it. */
  readonly spacing: number;
  /** The length that each node stands for. */
  readonly lengths: Float64Array;
  /** Re V at t = 0. */
  readonly potential: Float64Array;
}

/** For an operator that is one number, whatever V is. */
export function pointwiseCondition(
  { context, lengths }: SideLine,
  operator: BoundaryOperator,
): SideCondition {
  const factor = scale(context.kinetic, operator.terms({ potential: ZERO, slope: ZERO }).present);
  return {
    present: (row, column) => (row === column ? scale(lengths[row], factor) : ZERO),
    apply(jump, result) {
      for (let at = 0; at < jump.length; at += 2) {
        result[at] = lengths[at / 2] * (factor.re * jump[at] - factor.im * jump[at + 1]);
        result[at + 1] = lengths[at / 2] * (factor.re * jump[at + 1] + factor.im * jump[at]);
      }
    },
    record: () => undefined,
    save: () => [],
    restore: () => undefined,
  };
}

/** Scaled by the root of each length. An end of half a length is free, and any other lies beside a wall. */
function modesOf({ context, spacing, lengths, potential }: SideLine): Modes {
  const rate = context.kinetic / spacing;
  const modes = symmetricModes(
    potential.map((value) => value + (2 * rate) / spacing),
    lengths.subarray(1).map((length, node) => -rate / Math.sqrt(length * lengths[node])),
  );
  modes.vectors.forEach(
    (value, at) => (modes.vectors[at] = value * Math.sqrt(lengths[at % lengths.length])),
  );
  return modes;
}

interface Channel {
  readonly operator: BoundaryOperator;
  readonly site: Site;
  /** a, times the mode's true mass over its lumped one. */
  readonly weight: number;
}

export class ModalCondition implements SideCondition {
  private readonly size: number;
  private readonly vectors: Float64Array;
  private readonly channels: readonly Channel[];
  private readonly matrix: ComplexArray;
  private readonly amplitudes: ComplexArray;

  constructor(line: SideLine, create: (potential: Complex) => BoundaryOperator) {
    const {
      context: { kinetic, massCoupling },
      curvature,
      spacing,
      lengths,
      potential,
    } = line;
    const { values, vectors } = modesOf(line);
    const size = (this.size = lengths.length);
    this.vectors = vectors;
    this.amplitudes = complexArray(size);
    this.channels = Array.from(values, (value, mode) => {
      const mean = potential.reduce(
        (sum, one, node) => sum + (one * vectors[mode * size + node] ** 2) / lengths[node],
        0,
      );
      const mass = 1 - (massCoupling * spacing ** 2 * (value - mean)) / kinetic;
      const along = { kinetic, curvature, potential: mean, tangential: (value - mean) / mass };
      return { ...operatorOnMode(along, create), weight: kinetic * mass };
    });
    this.matrix = this.presentMatrix();
  }

  present(row: number, column: number): Complex {
    return complexAt(this.matrix, Math.max(row, column) * this.size + Math.min(row, column));
  }

  apply(jump: ComplexArray, result: ComplexArray): void {
    this.analyse(jump);
    result.fill(0);
    this.channels.forEach(({ operator, site, weight }, mode) => {
      const { present, past } = operator.terms(site);
      const { re, im } = multiply(present, complexAt(this.amplitudes, mode));
      this.addMode(mode, { re: weight * (re + past.re), im: weight * (im + past.im) }, result);
    });
  }

  record(jump: ComplexArray): void {
    this.analyse(jump);
    this.channels.forEach(({ operator, site }, mode) =>
      operator.record?.(complexAt(this.amplitudes, mode), site),
    );
  }

  save(): unknown[] {
    return this.channels.map(({ operator }) => operator.save?.());
  }

  restore(memories: readonly unknown[]): void {
    this.channels.forEach(({ operator }, mode) => operator.restore?.(memories[mode]));
  }

  private analyse(values: ComplexArray): void {
    const { size, vectors } = this;
    for (let mode = 0, entry = 0; mode < size; mode++) {
      let re = 0;
      let im = 0;
      for (let at = 0; at < values.length; at += 2, entry++) {
        re += vectors[entry] * values[at];
        im += vectors[entry] * values[at + 1];
      }
      setComplex(this.amplitudes, mode, re, im);
    }
  }

  /** To as many nodes as the target has. */
  private addMode(mode: number, { re, im }: Complex, target: ComplexArray): void {
    const { size, vectors } = this;
    for (let node = 0; node < target.length / 2; node++)
      addComplex(target, node, re * vectors[mode * size + node], im * vectors[mode * size + node]);
  }

  /** Its lower triangle. */
  private presentMatrix(): ComplexArray {
    const { size, vectors } = this;
    const matrix = complexArray(size * size);
    const factors = this.channels.map(({ operator, site, weight }) =>
      scale(weight, operator.terms(site).present),
    );
    for (let row = 0; row < size; row++) {
      const target = matrix.subarray(2 * row * size, 2 * (row * size + row + 1));
      factors.forEach((factor, mode) =>
        this.addMode(mode, scale(vectors[mode * size + row], factor), target),
      );
    }
    return matrix;
  }
}
