// The sum  Σ_{k<n} w_{n−k} x_k  for a sequence x that grows one value at a time.
//
// The binary digits of n cut the past into spans of 2^j values. One FFT product gives the share of
// such a span in all of the next 2^j sums, so n sums cost O(n log² n) (Hairer, Lubich and Schlichte,
// SIAM J. Sci. Stat. Comput. 6, 1985). Going back only forgets values, and costs nothing.

import { type Complex, type ComplexArray, complexArray, setComplex } from './complex.js';
import { addProduct, spectrumOf, transformOfSize } from './transforms.js';

/** Spans shorter than this are summed directly, which is as quick. */
const BLOCK = 32;

/** What a history and weights of its own hold, at most, for each value. */
export const HISTORY_BYTES_PER_VALUE = 200;

/** w₀, w₁, …, worked out as far as they are needed. Many histories may share them. */
export class Weights {
  readonly nearest: ComplexArray;
  private readonly spectra = new Map<number, ComplexArray>();

  constructor(private readonly first: (count: number) => ComplexArray) {
    this.nearest = first(BLOCK);
  }

  spectrum(size: number): ComplexArray {
    const spectrum =
      this.spectra.get(size) ?? spectrumOf(transformOfSize(size), this.first(size)).slice();
    this.spectra.set(size, spectrum);
    return spectrum;
  }
}

/** The share of the values before `start` in the sums from `start` on. */
interface Share {
  start: number;
  readonly sums: ComplexArray;
}

export class History {
  private values = complexArray(BLOCK);
  private count = 0;
  /** By the span, from `BLOCK` up. */
  private readonly shares: (Share | undefined)[] = [];
  private known?: Complex;

  constructor(private readonly weights: Weights) {}

  /** The sum at the coming value. */
  past(): Complex {
    return (this.known ??= this.sum());
  }

  push({ re, im }: Complex): void {
    this.reserve(this.count + 1);
    setComplex(this.values, this.count++, re, im);
    this.known = undefined;
  }

  /** A view of the values so far. It holds until an earlier one is restored. */
  save(): ComplexArray {
    return this.values.subarray(0, 2 * this.count);
  }

  restore(saved: ComplexArray): void {
    const isOwn = saved.buffer === this.values.buffer;
    this.count = saved.length / 2;
    this.known = undefined;
    if (!isOwn) {
      this.reserve(this.count);
      this.values.set(saved);
    }
    for (const share of this.shares) {
      if (share && (!isOwn || share.start > this.count)) share.start = NaN;
    }
  }

  private reserve(count: number): void {
    if (2 * count <= this.values.length) return;
    const larger = complexArray(2 ** Math.ceil(Math.log2(count)));
    larger.set(this.values);
    this.values = larger;
  }

  private sum(): Complex {
    const { count, values } = this;
    const { nearest } = this.weights;
    let re = 0;
    let im = 0;
    for (let lag = 2 * (count % BLOCK), at = 2 * count - lag; lag > 0; lag -= 2, at += 2) {
      re += nearest[lag] * values[at] - nearest[lag + 1] * values[at + 1];
      im += nearest[lag] * values[at + 1] + nearest[lag + 1] * values[at];
    }
    for (let level = 0, span = BLOCK; span <= count; level++, span *= 2) {
      if ((count & span) === 0) continue;
      const ahead = count % span;
      const { sums } = this.shareOf(level, span, count - ahead);
      re += sums[2 * ahead];
      im += sums[2 * ahead + 1];
    }
    return { re, im };
  }

  /** Only the first half of the circular product wraps round, and it is the second that is used. */
  private shareOf(level: number, span: number, start: number): Share {
    const share = (this.shares[level] ??= { start: NaN, sums: complexArray(span) });
    if (share.start === start) return share;
    const transform = transformOfSize(2 * span);
    const weights = this.weights.spectrum(2 * span);
    const values = spectrumOf(transform, this.values.subarray(2 * (start - span), 2 * start));
    addProduct(transform.input.fill(0), weights, values);
    transform.fft.inverseTransform(transform.output, transform.input);
    share.sums.set(transform.output.subarray(2 * span));
    share.start = start;
    return share;
  }
}
