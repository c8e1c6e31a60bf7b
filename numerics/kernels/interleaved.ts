// Complex arithmetic on vectors that hold one number each, as (re, im).

import { plus } from './vectors';

/**
 * Values below this become zero. Its product with the least multiplier that is kept is still far
 * from the subnormal numbers, on which some processors are a hundred times slower.
 */
export const LEAST_VALUE: f64 = 1e-200;

export function swapped(value: v128): v128 {
  return v128.shuffle<f64>(value, value, 1, 0);
}

/** (re, re). */
export function realTwice(value: v128): v128 {
  return f64x2.splat(f64x2.extract_lane(value, 0));
}

/** (im, −im). A product with this, once swapped, is the product with i · im. */
export function imaginaryTwice(value: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(value, value, 1, 1), f64x2(1, -1));
}

/** The product with a number given by `realTwice` and `imaginaryTwice`. */
export function timesParts(value: v128, re: v128, im: v128): v128 {
  return plus(swapped(f64x2.mul(value, im)), value, re);
}

export function times(left: v128, right: v128): v128 {
  return timesParts(left, realTwice(right), imaginaryTwice(right));
}

/** base − left · right. */
export function less(base: v128, left: v128, right: v128): v128 {
  return f64x2.sub(base, times(left, right));
}

/** With zero for each part that is smaller than the bound. NaN stays. */
export function flushed(value: v128, bound: f64): v128 {
  return v128.andnot(value, f64x2.lt(f64x2.abs(value), f64x2.splat(bound)));
}
