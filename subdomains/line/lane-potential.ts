// W = V̄ + N on a batch of pieces, in the layout of the lanes. See `equations/nonlinear-step.ts`.

import type { Coefficients } from '../../equations/coefficients.js';
import type { Evaluator } from '../../equations/evaluator.js';
import { isComplex } from '../../equations/formula/analyse.js';
import { nodePosition } from '../../equations/grid.js';
import { LEAST_DENSITY } from '../../equations/nonlinear-step.js';
import { timeAt } from '../../equations/time-grid.js';
import { carriedAt, type CellKernel, COMPARED } from '../../numerics/cell-kernel.js';
import type { CellData } from '../../numerics/cell-lanes.js';
import type { ComplexArray, Parts, Register } from '../../numerics/complex.js';
import type { LaneBlock, LaneLayout } from '../../numerics/lane-memory.js';
import type { Copy } from '../../numerics/lanes.js';
import type { Piece } from './pieces.js';

type ArrayName =
  | Copy
  | `${'linear' | 'kept' | 'tried' | 'fresh'}${'Re' | 'Im'}`
  | 'shape'
  | 'multipliers'
  | 'solution'
  | 'density'
  | 'zeros';

export type VaryingBlock = LaneBlock<ArrayName>;

interface Comparison {
  readonly gap: number;
  readonly density: number;
}

/** A part that is always zero has no array of its own. */
export function varyingLayout({
  equation,
  drive,
  nonlinearity,
}: Coefficients): LaneLayout<ArrayName> {
  const { potential } = equation;
  const expression = 'expression' in potential ? potential.expression : undefined;
  const linearIm = Number(drive?.isComplex ?? (!expression || isComplex(expression)));
  const isZero = drive ? !drive.still : expression?.kind === 'number' && expression.re === 0;
  const [re, im] = [Number(nonlinearity !== undefined), Number(nonlinearity?.isComplex ?? false)];
  return {
    own: {
      ...{ state: 2, linearRe: Number(!isZero), linearIm },
      ...{ shape: Number(drive !== undefined), keptRe: re, keptIm: im },
    },
    scratch: {
      ...{ trial: 2, multipliers: 2, solution: 2, zeros: 1 },
      ...{ density: re, triedRe: re, triedIm: im, freshRe: re, freshIm: im },
    },
  };
}

/** The doubles for each node that lie outside the lanes: x, and what was hoisted from formulas. */
export function storedColumns(coefficients: Coefficients): number {
  const { meanPotential, nonlinearity } = coefficients;
  if (!needsPoints(coefficients)) return 0;
  return 1 + (meanPotential?.columns ?? 0) + (nonlinearity?.columns ?? 0);
}

function needsPoints({ meanPotential, drive, nonlinearity }: Coefficients): boolean {
  return !drive && (meanPotential !== undefined || (nonlinearity?.usesPoints ?? false));
}

function partsOf({ arrays }: VaryingBlock, name: 'linear' | 'kept' | 'tried' | 'fresh'): Parts {
  const orZeros = (values: Float64Array): Float64Array =>
    values.length > 0 ? values : arrays.zeros;
  return { re: orZeros(arrays[`${name}Re`]), im: orZeros(arrays[`${name}Im`]), stride: 1 };
}

/** Padding repeats a real node, so that no formula is asked about a point outside the domain. */
function layPositions(
  { lanes, rows }: VaryingBlock,
  pieces: readonly Piece[],
  { equation }: Coefficients,
  positions: Float64Array,
): void {
  for (let lane = 0; lane < lanes; lane++) {
    const { first, last } = (pieces.at(lane) ?? pieces[0]).nodes;
    for (let row = 0; row < rows; row++) {
      positions[lanes * row + lane] = nodePosition(equation.grid, Math.min(first + row, last));
    }
  }
}

export class LanePotential {
  /** V̄ of the step that was prepared last, or V₀ of a drive. */
  private readonly linear: Parts;
  /** N for the coming step of each copy. */
  private readonly nonlinear: Record<Copy, Parts>;
  /** f, as it was last worked out. */
  private readonly fresh: Parts;
  /** The parts of N that have arrays. */
  private readonly parts: readonly ('re' | 'im')[];
  private readonly kernel: CellKernel;
  private readonly data: Record<Copy, CellData & { weight: number }>;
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
    const { arrays } = block;
    const shape = coefficients.drive && { re: arrays.shape, im: arrays.zeros, stride: 1 };
    const dataOf = (copy: Copy): CellData => ({
      u: arrays[copy],
      first: this.linear,
      second: shape ?? this.nonlinear[copy],
      weight: 1,
      isComplex: arrays.linearIm.length + arrays.keptIm.length > 0,
    });
    this.data = { state: dataOf('state'), trial: dataOf('trial') };
  }

  /** Takes V on one lane, unless it depends on t. */
  setPotential(lane: number, potential: ComplexArray): void {
    const { lanes, arrays } = this.block;
    if (this.coefficients.meanPotential) return;
    [arrays.linearRe, arrays.linearIm].forEach((values, part) => {
      if (values.length === 0) return;
      for (let at = part, to = lane; at < potential.length; at += 2, to += lanes)
        values[to] = potential[at];
    });
  }

  /** Once the lanes hold u⁰. */
  begin(pieces: readonly Piece[]): void {
    const { block, coefficients } = this;
    const { drive, cubic } = coefficients;
    if (cubic) this.kernel.setCubic(...cubic);
    const count = block.lanes * block.rows;
    // A formula with no x in it reads only the length of its points.
    const positions = needsPoints(coefficients)
      ? new Float64Array(count)
      : block.arrays.solution.subarray(0, count);
    if (drive || needsPoints(coefficients)) layPositions(block, pieces, coefficients, positions);
    drive?.still?.(positions, { t: 0 }, this.linear);
    drive?.shape(positions, { t: 0 }, this.data.state.second);
    this.meanPotential = drive ? undefined : coefficients.meanPotential?.at(positions);
    this.f = coefficients.nonlinearity?.at(positions);
    this.square(block.arrays.state);
    this.evaluate(0);
    for (const part of this.parts) this.nonlinear.state[part].set(this.fresh[part]);
  }

  /** u and W of a copy, for this step. */
  dataOf(copy: Copy, step: number): CellData {
    const { coefficients, data } = this;
    if (this.preparedStep === step) return data[copy];
    const span = coefficients.spanOf(step);
    this.meanPotential?.(span, this.linear);
    data.state.weight = data.trial.weight = coefficients.drive?.strength(span) ?? 1;
    this.preparedStep = step;
    return data[copy];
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

  /** N of the committed state on one lane, part after part. */
  saveNonlinear(lane: number, nodes: number): Float64Array | undefined {
    if (!this.f) return undefined;
    const { lanes } = this.block;
    const saved = new Float64Array(this.parts.length * nodes);
    this.parts.forEach((part, index) => {
      const values = this.nonlinear.state[part];
      for (let node = 0; node < nodes; node++)
        saved[index * nodes + node] = values[lanes * node + lane];
    });
    return saved;
  }

  restoreNonlinear(lane: number, saved: Float64Array): void {
    const { lanes } = this.block;
    const nodes = saved.length / this.parts.length;
    this.parts.forEach((part, index) => {
      const values = this.nonlinear.state[part];
      for (let node = 0; node < nodes; node++)
        values[lanes * node + lane] = saved[index * nodes + node];
    });
  }

  /** Works out `density` from these values. */
  square(values: Float64Array): void {
    const { density } = this.block.arrays;
    if (!this.f) return;
    this.kernel.square(values.byteOffset, density.byteOffset, density.byteLength, LEAST_DENSITY);
  }

  /** Works out `fresh` from `density`. */
  evaluate(level: number): void {
    const { equation, cubic } = this.coefficients;
    const { density: rho, freshRe } = this.block.arrays;
    if (cubic) this.kernel.cubic(rho.byteOffset, freshRe.byteOffset, rho.byteLength);
    else this.f?.({ t: timeAt(equation.time, level), rho }, this.fresh);
  }

  /**
   * For each lane, the largest |f − N|² ρ, or NaN if any is, and the largest ρ. If it `adopts`,
   * N ← f. Lanes come longest first, with these counts of cells.
   */
  compare(copy: Copy, cells: readonly number[], adopts: boolean): Comparison[] {
    const { fresh } = this;
    const { carried, arrays } = this.block;
    const old = this.nonlinear[copy];
    const lanes = new Array<Comparison>(cells.length);
    carried.fill(0);
    for (let lane = cells.length - 1; lane >= 0; lane--) {
      const from = (cells.at(lane + 1) ?? -1) + 1;
      if (from <= cells[lane]) {
        this.kernel.compare(
          fresh.re.byteOffset,
          fresh.im.byteOffset,
          old.re.byteOffset,
          old.im.byteOffset,
          arrays.density.byteOffset,
          from,
          cells[lane] + 1,
          this.parts.length > 1,
          adopts,
        );
      }
      const hasNaN = Number.isNaN(carried[carriedAt(lane, COMPARED.total)]);
      const gap = hasNaN ? NaN : carried[carriedAt(lane, COMPARED.gap)];
      lanes[lane] = { gap, density: carried[carriedAt(lane, COMPARED.weight)] };
    }
    return lanes;
  }

  /** N of a copy, if the kernel can predict it on its own. */
  cubicTerms(copy: Copy): Float64Array | undefined {
    return this.coefficients.cubic && this.nonlinear[copy].re;
  }

  /** N ← 2f − N, from the `density` at this level. */
  predict(copy: Copy, level: number): void {
    this.evaluate(level);
    for (const part of this.parts) {
      const values = this.nonlinear[copy][part];
      this.kernel.reflect(values.byteOffset, this.fresh[part].byteOffset, values.byteLength);
    }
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
