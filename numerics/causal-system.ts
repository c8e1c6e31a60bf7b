// (I − L) g = d, where L is causal and does not change in time:
//
//     (L g)ⁿ = Σ_{k ≤ n} L_{n−k} gᵏ
//
// March in n: add what earlier steps contribute, then solve with the banded I − L₀. Steps within
// a short block are summed directly. When 2^j blocks are complete, one FFT product adds their
// share to the next 2^j, so that all steps cost O(steps log² steps) for each entry of L.

import FFT from 'fft.js';
import { BandedSolver, type Ordering } from './banded.js';
import { COMPLEX_BYTES, type ComplexArray, complexArray } from './complex.js';
import type { Sliced } from './sliced.js';

/** L as a list of entries, each a sequence in the lag n − k. */
export interface CausalMatrix {
  readonly size: number;
  readonly lags: number;
  /** Entries of one row are best kept together: they then share an inverse transform. */
  readonly rows: readonly number[];
  readonly columns: readonly number[];
  /** Entry by entry, `lags` values each. */
  readonly values: ComplexArray;
}

/** Below this many steps the direct sum is as quick as the transforms. */
const BLOCK = 32;

/** Sequences transformed between two chances to pause. */
const SLICE = 64;

/** An upper bound on the memory of a system and its matrix. */
export function causalSystemBytes(size: number, entries: number, lags: number): number {
  const longestTransform = lags > BLOCK ? 2 ** Math.ceil(Math.log2(lags)) : 0;
  const spectra = 2 * longestTransform * (entries + size);
  const band = 16 * size;
  return COMPLEX_BYTES * ((entries + size) * lags + spectra + band);
}

/** Adds the share of `span` solved steps to the `span` steps after them, by circular convolution. */
class BlockProduct {
  private readonly fft: FFT;
  /** Doubles in one transform. */
  private readonly length: number;
  private readonly entrySpectra: ComplexArray;
  private readonly columnSpectra: ComplexArray;
  private readonly input: ComplexArray;
  private readonly output: ComplexArray;

  private constructor(
    private readonly matrix: CausalMatrix,
    private readonly span: number,
  ) {
    this.fft = new FFT(2 * span);
    this.length = 4 * span;
    this.entrySpectra = complexArray(2 * span * matrix.rows.length);
    this.columnSpectra = complexArray(2 * span * matrix.size);
    this.input = complexArray(2 * span);
    this.output = complexArray(2 * span);
  }

  static *create(matrix: CausalMatrix, span: number): Sliced<BlockProduct> {
    const product = new BlockProduct(matrix, span);
    const count = Math.min(matrix.lags, 2 * span);
    yield* product.transformEach(matrix.values, 0, count, product.entrySpectra);
    return product;
  }

  /** `history` holds the solved steps unknown by unknown, and `g` all steps in time order. */
  *addShare(history: ComplexArray, g: ComplexArray, step: number, steps: number): Sliced {
    const { rows, columns } = this.matrix;
    yield* this.transformEach(history, step - this.span, this.span, this.columnSpectra);
    this.input.fill(0);
    for (let entry = 0; entry < rows.length; entry++) {
      this.addSpectrum(entry, columns[entry]);
      if (rows[entry + 1] !== rows[entry]) this.flushRow(rows[entry], g, step, steps);
      if (entry % SLICE === 0) yield;
    }
  }

  private *transformEach(
    sequences: ComplexArray,
    first: number,
    count: number,
    spectra: ComplexArray,
  ): Sliced {
    this.input.fill(0);
    for (let index = 0; index * this.length < spectra.length; index++) {
      const start = 2 * (index * this.matrix.lags + first);
      this.input.set(sequences.subarray(start, start + 2 * count));
      this.fft.transform(this.output, this.input);
      spectra.set(this.output, index * this.length);
      if (index % SLICE === 0) yield;
    }
  }

  private addSpectrum(entry: number, column: number): void {
    const { input, entrySpectra, columnSpectra, length } = this;
    for (let at = 0; at < length; at += 2) {
      const entryRe = entrySpectra[entry * length + at];
      const entryIm = entrySpectra[entry * length + at + 1];
      const columnRe = columnSpectra[column * length + at];
      const columnIm = columnSpectra[column * length + at + 1];
      input[at] += entryRe * columnRe - entryIm * columnIm;
      input[at + 1] += entryRe * columnIm + entryIm * columnRe;
    }
  }

  /** Only the first half of the circular product wraps round, and it is the second that is used. */
  private flushRow(row: number, g: ComplexArray, step: number, steps: number): void {
    const { output, span } = this;
    this.fft.inverseTransform(output, this.input);
    this.input.fill(0);
    for (let ahead = 0; ahead < Math.min(span, steps - step); ahead++) {
      const at = 2 * ((step + ahead) * this.matrix.size + row);
      g[at] += output[2 * (span + ahead)];
      g[at + 1] += output[2 * (span + ahead) + 1];
    }
  }
}

export class CausalSystem {
  private readonly block: number;
  private readonly present: BandedSolver;
  private readonly history: ComplexArray;
  private readonly products = new Map<number, BlockProduct>();

  /**
   * The ordering must bring the entries of L near the diagonal. If g `grows`, the rounding of a
   * transform, which goes by its largest value, would swamp the early steps: all sums are then direct.
   */
  constructor(
    private readonly matrix: CausalMatrix,
    ordering: Ordering,
    { grows = false } = {},
  ) {
    const { size, lags, rows, columns, values } = matrix;
    this.block = grows ? lags : BLOCK;
    this.history = complexArray(size * lags);
    this.present = new BandedSolver(
      size,
      (add) => {
        for (let row = 0; row < size; row++) add(row, row, 1, 0);
        rows.forEach((row, entry) => {
          add(row, columns[entry], -values[2 * entry * lags], -values[2 * entry * lags + 1]);
        });
      },
      ordering,
    );
  }

  /** Replaces d by g. The array holds one step after another, and `steps` is at most `lags`. */
  *solve(g: ComplexArray, steps: number): Sliced {
    const { size } = this.matrix;
    for (let step = 0; step < steps; step++) {
      if (step > 0 && step % this.block === 0) yield* this.addEarlierBlocks(g, step, steps);
      const now = g.subarray(2 * size * step, 2 * size * (step + 1));
      this.addOwnBlock(now, step);
      this.present.solve(now);
      this.remember(now, step);
      yield;
    }
  }

  private *addEarlierBlocks(g: ComplexArray, step: number, steps: number): Sliced {
    // The largest power of two that divides the step.
    const span = step & -step;
    const product = this.products.get(span) ?? (yield* BlockProduct.create(this.matrix, span));
    this.products.set(span, product);
    yield* product.addShare(this.history, g, step, steps);
  }

  private addOwnBlock(now: ComplexArray, step: number): void {
    const { lags, rows, columns, values } = this.matrix;
    const { history } = this;
    const earlier = step % this.block;
    for (let entry = 0; entry < rows.length; entry++) {
      let valueAt = 2 * entry * lags;
      let historyAt = 2 * (columns[entry] * lags + step);
      let re = 0;
      let im = 0;
      for (let lag = 1; lag <= earlier; lag++) {
        valueAt += 2;
        historyAt -= 2;
        re += values[valueAt] * history[historyAt] - values[valueAt + 1] * history[historyAt + 1];
        im += values[valueAt] * history[historyAt + 1] + values[valueAt + 1] * history[historyAt];
      }
      now[2 * rows[entry]] += re;
      now[2 * rows[entry] + 1] += im;
    }
  }

  private remember(now: ComplexArray, step: number): void {
    const { size, lags } = this.matrix;
    for (let unknown = 0; unknown < size; unknown++) {
      this.history[2 * (unknown * lags + step)] = now[2 * unknown];
      this.history[2 * (unknown * lags + step) + 1] = now[2 * unknown + 1];
    }
  }
}
