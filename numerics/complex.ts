/** A complex number. */
export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** A complex number that is overwritten at every step, where new ones would keep the collector busy. */
export class Register implements Complex {
  // The engine stores a field that starts as an integer in a slower way.
  re = -0;
  im = -0;

  set(re: number, im: number): void {
    this.re = re;
    this.im = im;
  }

  /** Becomes base + left · right. Any of the three may be this register. */
  setSum(base: Complex, left: Complex, right: Complex): void {
    const re = base.re + (left.re * right.re - left.im * right.im);
    this.im = base.im + (left.re * right.im + left.im * right.re);
    this.re = re;
  }
}

/** Complex values as re₀, im₀, re₁, im₁, …: the layout of NumPy's complex128 and of fft.js. */
export type ComplexArray = Float64Array;

/** Complex values in two arrays: value k is `re[k · stride]` and `im[k · stride]`. */
export interface Parts {
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly stride: number;
}

export const COMPLEX_BYTES = 16;

export const ZERO: Complex = { re: 0, im: 0 };

export const ONE: Complex = { re: 1, im: 0 };

export const MINUS_I: Complex = { re: 0, im: -1 };

export function interleaved(values: ComplexArray): Parts {
  return { re: values, im: values.subarray(1), stride: 2 };
}

export function complexArray(count: number): ComplexArray {
  return new Float64Array(2 * count);
}

/** An array that every thread sees. */
export function sharedDoubles(length: number): Float64Array {
  return new Float64Array(new SharedArrayBuffer(Float64Array.BYTES_PER_ELEMENT * length));
}

export function sharedComplexArray(count: number): ComplexArray {
  return sharedDoubles(2 * count);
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

export function scale(factor: number, { re, im }: Complex): Complex {
  return { re: factor * re, im: factor * im };
}

export function conjugate({ re, im }: Complex): Complex {
  return { re, im: -im };
}

export function magnitude({ re, im }: Complex): number {
  return Math.hypot(re, im);
}

export function polar(size: number, angle: number): Complex {
  return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
}

/** On the principal branch. */
export function squareRoot({ re, im }: Complex): Complex {
  const larger = Math.sqrt((Math.hypot(re, im) + Math.abs(re)) / 2);
  const smaller = larger === 0 ? 0 : Math.abs(im) / (2 * larger);
  const sign = im < 0 ? -1 : 1;
  return re >= 0 ? { re: larger, im: sign * smaller } : { re: smaller, im: sign * larger };
}

/** 1/z, scaled so that a value as large as a hard-wall potential does not overflow when squared. */
export function reciprocal({ re, im }: Complex): Complex {
  const unit = 1 / (Math.abs(re) + Math.abs(im));
  const scaledRe = re * unit;
  const scaledIm = im * unit;
  const factor = unit / (scaledRe * scaledRe + scaledIm * scaledIm);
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
