// The discrete Fourier transform of any length N, in O(N log N):
//
//     X_l = Σ_j x_j e^(−2πi l j/N)
//
// A power of two goes to fft.js, and a product of small primes to `fft-passes.ts`. Any other length is
// a convolution with the chirp e^(iπ j²/N), since 2 l j = l² + j² − (l − j)² (Bluestein, 1970).
//
// fft.js takes powers of two only. The convolution, which it also does, costs two transforms of two to
// four times the length, and makes a whole step about three times as slow as our own passes. Round
// numbers of cells, such as 600 or 1350, are the usual case, and so have those passes.

import FFT from 'fft.js';
import { type ComplexArray, complexArray, setComplex } from './complex.js';
import { passOf } from './fft-passes.js';
import { conjugateAll, multiplyAll, phases } from './pointwise.js';

/** Writes X into `output`, which is another array. `input` is used as working space. */
export type Fft = (input: ComplexArray, output: ComplexArray) => void;

/** A pass costs in proportion to its radix, and beyond this one the convolution is quicker. */
const LARGEST_RADIX = 61;

/** Nothing, if the length has a large prime factor. */
function radicesOf(length: number): number[] | undefined {
  const radices: number[] = [];
  let rest = length;
  const odd = Array.from({ length: (LARGEST_RADIX - 1) / 2 }, (_, index) => 2 * index + 3);
  for (const radix of [4, 2, ...odd]) {
    for (; rest % radix === 0; rest /= radix) radices.push(radix);
  }
  return rest === 1 ? radices : undefined;
}

function powerOfTwo(length: number): Fft {
  const plan = new FFT(length);
  return (input, output) => plan.transform(output, input);
}

function mixedRadix(length: number, radices: readonly number[]): Fft {
  const roots = phases(length, (index) => (-2 * Math.PI * index) / length);
  const passes = radices.map(passOf);
  return (input, output) => {
    let stride = 2;
    for (let index = 0; index < passes.length; index++) {
      if (index % 2 === 0) passes[index](input, output, roots, stride);
      else passes[index](output, input, roots, stride);
      stride *= radices[index];
    }
    if (passes.length % 2 === 0) output.set(input);
  };
}

/** e^(−iπ j²/N). j² is kept modulo 2N, since a large angle would lose digits. */
function chirpOf(length: number): ComplexArray {
  let square = 0;
  return phases(length, (index) => {
    const angle = (-Math.PI * square) / length;
    square = (square + 2 * index + 1) % (2 * length);
    return angle;
  });
}

/** Multiplies the spectrum of `values` by `factors`, which include the 1/N. `work` is overwritten. */
export function filter(
  fft: Fft,
  values: ComplexArray,
  factors: ComplexArray,
  work: ComplexArray,
): void {
  fft(values, work);
  multiplyAll(work, factors);
  conjugateAll(work);
  fft(work, values);
  conjugateAll(values);
}

function bluestein(length: number): Fft {
  const size = 2 ** Math.ceil(Math.log2(2 * length - 1));
  const fft = powerOfTwo(size);
  const chirp = chirpOf(length);
  const padded = complexArray(size);
  const work = complexArray(size);
  const kernel = complexArray(size);
  for (let index = 1 - length; index < length; index++) {
    const at = 2 * Math.abs(index);
    setComplex(padded, (index + size) % size, chirp[at] / size, -chirp[at + 1] / size);
  }
  fft(padded, kernel);
  const head = padded.subarray(0, 2 * length);
  return (input, output) => {
    multiplyAll(input, chirp);
    padded.fill(0, input.length).set(input);
    filter(fft, padded, kernel, work);
    output.set(head);
    multiplyAll(output, chirp);
  };
}

export function createFft(length: number): Fft {
  if (length > 1 && Number.isInteger(Math.log2(length))) return powerOfTwo(length);
  const radices = radicesOf(length);
  return radices ? mixedRadix(length, radices) : bluestein(length);
}
