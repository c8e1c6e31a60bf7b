/** A complex number. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Complex values as re₀, im₀, re₁, im₁, …: the layout of NumPy's complex128 and of fft.js. */
export type ComplexArray = Float64Array;

export const COMPLEX_BYTES = 16;

export function complexArray(count: number): ComplexArray {
  return new Float64Array(2 * count);
}

/** A complex array that every thread sees. */
export function sharedComplexArray(count: number): ComplexArray {
  return new Float64Array(new SharedArrayBuffer(COMPLEX_BYTES * count));
}

export function complexAt(values: ComplexArray, index: number): Complex {
  return { re: values[2 * index], im: values[2 * index + 1] };
}

export function setComplex(values: ComplexArray, index: number, re: number, im: number): void {
  values[2 * index] = re;
  values[2 * index + 1] = im;
}

export function addComplex(values: ComplexArray, index: number, re: number, im: number): void {
  values[2 * index] += re;
  values[2 * index + 1] += im;
}

export function add(left: Complex, right: Complex): Complex {
  return { re: left.re + right.re, im: left.im + right.im };
}

export function subtract(left: Complex, right: Complex): Complex {
  return { re: left.re - right.re, im: left.im - right.im };
}

export function multiply(left: Complex, right: Complex): Complex {
  return {
    re: left.re * right.re - left.im * right.im,
    im: left.re * right.im + left.im * right.re,
  };
}

/** 1/z, scaled so that a value as large as a hard-wall potential does not overflow when squared. */
export function reciprocal({ re, im }: Complex): Complex {
  const scale = 1 / (Math.abs(re) + Math.abs(im));
  const scaledRe = re * scale;
  const scaledIm = im * scale;
  const factor = scale / (scaledRe * scaledRe + scaledIm * scaledIm);
  return { re: scaledRe * factor, im: -scaledIm * factor };
}

/** The largest real or imaginary part, in absolute value. */
export function largestPart(values: ComplexArray): number {
  let largest = 0;
  for (let index = 0; index < values.length; index++) {
    const size = Math.abs(values[index]);
    if (size > largest) largest = size;
  }
  return largest;
}
