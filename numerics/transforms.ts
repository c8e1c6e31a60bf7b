// Circular convolution by fft.js, whose plans take long enough to make that they are shared.

import FFT from 'fft.js';
import { type ComplexArray, complexArray } from './complex.js';

/** A plan, and two arrays of its size that are free between calls. */
export interface Transform {
  readonly fft: FFT;
  readonly input: ComplexArray;
  readonly output: ComplexArray;
}

const transforms = new Map<number, Transform>();

/** `size` is a power of two. */
export function transformOfSize(size: number): Transform {
  const transform = transforms.get(size) ?? {
    fft: new FFT(size),
    input: complexArray(size),
    output: complexArray(size),
  };
  transforms.set(size, transform);
  return transform;
}

/** The spectrum of these values, padded with zeros. It is the transform's own `output`. */
export function spectrumOf({ fft, input, output }: Transform, values: ComplexArray): ComplexArray {
  input.fill(0, values.length).set(values);
  fft.transform(output, input);
  return output;
}

/** sum += left · right, value by value. */
export function addProduct(sum: ComplexArray, left: ComplexArray, right: ComplexArray): void {
  for (let at = 0; at < sum.length; at += 2) {
    sum[at] += left[at] * right[at] - left[at + 1] * right[at + 1];
    sum[at + 1] += left[at] * right[at + 1] + left[at + 1] * right[at];
  }
}
