// W = V̄ + N on a batch of pieces, in the layout of the lanes. See `equations/nonlinear-step.ts`.

import type { Coefficients } from '../../equations/coefficients.js';
import type { Evaluator } from '../../equations/evaluator.js';
import { isComplex } from '../../equations/formula/analyse.js';
import { nodePosition } from '../../equations/grid.js';
import { LEAST_DENSITY } from '../../equations/nonlinear-step.js';
import { timeAt } from '../../equations/time-grid.js';
import type { CellKernel } from '../../numerics/cell-lanes.js';
import type { ComplexArray, Parts, Register } from '../../numerics/complex.js';
import type { LaneBlock, LaneLayout } from '../../numerics/lane-memory.js';
import type { Copy } from '../../numerics/lanes.js';
import type { Piece } from './pieces.js';

type ArrayName =
  | Copy
  | `${'linear' | 'kept' | 'tried' | 'fresh'}${'Re' | 'Im'}`
  | 'multipliers'
  | 'solution'
  | 'density'
  | 'zeros';

export type VaryingBlock = LaneBlock<ArrayName>;

/** A part that is always zero has no array of its own. */
export function varyingLayout({ equation, nonlinearity }: Coefficients): LaneLayout<ArrayName> {
  const { potential } = equation;
  const hasComplexPotential = !('expression' in potential) || isComplex(potential.expression);
  const [re, im] = [Number(nonlinearity !== undefined), Number(nonlinearity?.isComplex ?? false)];
  return {
    own: { state: 2, linearRe: 1, linearIm: Number(hasComplexPotential), keptRe: re, keptIm: im },
    scratch: {
      ...{ trial: 2, multipliers: 2, solution: 2, zeros: 1 },
      ...{ density: re, triedRe: re, triedIm: im, freshRe: re, freshIm: im },
    },
  };
}

/** The doubles for each node that lie outside the lanes: x, and what was hoisted from formulas. */
export function storedColumns({ meanPotential, nonlinearity }: Coefficients): number {
  return 1 + (meanPotential?.columns ?? 0) + (nonlinearity?.columns ?? 0);
}

function partsOf({ arrays }: VaryingBlock, name: 'linear' | 'kept' | 'tried' | 'fresh'): Parts {
  const orZeros = (values: Float64Array): Float64Array =>
    values.length > 0 ? values : arrays.zeros;
  return { re: orZeros(arrays[`${name}Re`]), im: orZeros(arrays[`${name}Im`]), stride: 1 };
}

/** Padding repeats a real node, so that no formula is asked about a point outside the domain. */
function positionsOf(
  { lanes, rows }: VaryingBlock,
  pieces: readonly Piece[],
  { equation }: Coefficients,
): Float64Array {
  const positions = new Float64Array(lanes * rows);
  for (let lane = 0; lane < lanes; lane++) {
    const { first, last } = (pieces.at(lane) ?? pieces[0]).nodes;
    for (let row = 0; row < rows; row++) {
      positions[lanes * row + lane] = nodePosition(equation.grid, Math.min(first + row, last));
    }
  }
  return positions;
}

export class LanePotential {
  /** V̄ of the step that was prepared last. */
  readonly linear: Parts;
  /** N for the coming step of each copy. */
  readonly nonlinear: Record<Copy, Parts>;
  /** f, as it was last worked out. */
  readonly fresh: Parts;
  /** The parts of N that have arrays. */
  private readonly parts: readonly ('re' | 'im')[];
  private readonly kernel: CellKernel;
  private meanPotential?: Evaluator;
  private f?: Evaluator;
  private preparedStep = NaN;

  constructor(
    private readonly block: VaryingBlock,
    private readonly coefficients: Coefficients,
  ) {
    const { nonlinearity } = coefficients;
    this.linear = partsOf(block, 'linear');
    this.nonlinear = { state: partsOf(block, 'kept'), trial: partsOf(block, 'tried') };
    this.fresh = partsOf(block, 'fresh');
    this.parts = nonlinearity ? (nonlinearity.isComplex ? ['re', 'im'] : ['re']) : [];
    this.kernel = block.kernel as CellKernel;
  }

  /** Takes V on one lane, for good unless it depends on t. */
  setPotential(lane: number, potential: ComplexArray): void {
    const { lanes, arrays } = this.block;
    for (let node = 0; node < potential.length / 2; node++) {
      arrays.linearRe[lanes * node + lane] = potential[2 * node];
      if (arrays.linearIm.length > 0)
        arrays.linearIm[lanes * node + lane] = potential[2 * node + 1];
    }
  }

  /** Once the lanes hold u⁰. */
  begin(pieces: readonly Piece[]): void {
    const { block, coefficients } = this;
    const positions = positionsOf(block, pieces, coefficients);
    this.meanPotential = coefficients.meanPotential?.at(positions);
    this.f = coefficients.nonlinearity?.at(positions);
    this.evaluate(block.arrays.state, 0);
    this.adoptAll();
  }

  prepare(step: number): void {
    if (this.preparedStep !== step)
      this.meanPotential?.(this.coefficients.spanOf(step), this.linear);
    this.preparedStep = step;
  }

  beginTrial(): void {
    for (const part of this.parts) this.nonlinear.trial[part].set(this.nonlinear.state[part]);
  }

  readNonlinear(copy: Copy, lane: number, node: number, target: Register): void {
    if (!this.f) return;
    const { re, im } = this.nonlinear[copy];
    const at = this.block.lanes * node + lane;
    target.set(re[at], im[at]);
  }

  /** Works out `density` and `fresh` from these values. */
  evaluate(values: Float64Array, level: number): void {
    const { density } = this.block.arrays;
    if (!this.f) return;
    this.kernel.square(values.byteOffset, density.byteOffset, density.byteLength, LEAST_DENSITY);
    this.f({ t: timeAt(this.coefficients.equation.time, level), rho: density }, this.fresh);
  }

  /** N ← 2f − N. */
  predict(copy: Copy): void {
    for (const part of this.parts) {
      const values = this.nonlinear[copy][part];
      this.kernel.reflect(values.byteOffset, this.fresh[part].byteOffset, values.byteLength);
    }
  }

  /** N ← f in the committed copy. */
  adoptAll(): void {
    for (const part of this.parts) this.nonlinear.state[part].set(this.fresh[part]);
  }

  /** N ← f on one lane. */
  adopt(copy: Copy, lane: number): void {
    const { lanes } = this.block;
    for (const part of this.parts) {
      const [target, source] = [this.nonlinear[copy][part], this.fresh[part]];
      for (let at = lane; at < target.length; at += lanes) target[at] = source[at];
    }
  }
}
