import ndarray from 'ndarray';
import { InputError } from '../../equations/input-error.js';
import type { CausalMatrix } from '../../numerics/causal-matrix.js';

import { addComplex, complexArray } from '../../numerics/complex.js';
import { finish } from '../../numerics/sliced.js';
import type { Sweeper } from '../../workers/executor.js';
import type { State } from '../run/result.js';
import {
  type InterfaceProduct,
  type InterfaceSystem,
  productOf,
  systemOf,
} from '../schwarz/system.js';
import type { Layout } from './layout.js';

/** (L g)ⁿ = Σ_{k ≤ n} L_{n−k} gᵏ. No call solves a subdomain. */
export interface InterfaceMatrix {
  /** L g. */
  apply(g: Float64Array): Float64Array;
  /** (I − L)⁻¹ b. */
  solve(b: Float64Array): Float64Array;
  /** The `width` × `width` block that joins steps so far apart. Read it with `get(row, column)`. */
  block(lag: number): State;
}

export class ExplicitMatrix implements InterfaceMatrix {
  private product?: InterfaceProduct;
  private system?: InterfaceSystem;

  constructor(
    readonly matrix: CausalMatrix,
    private readonly sweeper: Sweeper,
    private readonly layout: Layout,
  ) {}

  apply(g: Float64Array): Float64Array {
    const waveforms = this.layout.toWaveforms(g);
    const result = new Float64Array(waveforms.length);
    this.product ??= productOf(this.matrix, this.sweeper);
    finish(this.product.addTo(result, waveforms, this.layout.steps()));
    return this.layout.toVector(result);
  }

  solve(b: Float64Array): Float64Array {
    const waveforms = this.layout.toWaveforms(b);
    this.system ??= systemOf(this.matrix, this.sweeper);
    finish(this.system.solve(waveforms, this.layout.steps()));
    return this.layout.toVector(waveforms);
  }

  block(lag: number): State {
    const { lags, rows, columns, values } = this.matrix;
    const { width, first } = this.layout;
    if (!Number.isInteger(lag) || lag < 0 || lag >= lags) {
      throw new InputError('lag', lag, `must be a whole number from 0 to ${lags - 1}.`);
    }
    const entries = complexArray(width * width);
    rows.forEach((row, entry) => {
      const at = 2 * (entry * lags + lag);
      addComplex(
        entries,
        (row - first) * width + columns[entry] - first,
        values[at],
        values[at + 1],
      );
    });
    const part = (offset: number): State['re'] =>
      ndarray(entries, [width, width], [2 * width, 2], offset);
    return { re: part(0), im: part(1) };
  }
}
