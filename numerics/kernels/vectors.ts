// Complex arithmetic on a pair of lanes.

export function productRe(leftRe: v128, leftIm: v128, rightRe: v128, rightIm: v128): v128 {
  return f64x2.sub(f64x2.mul(leftRe, rightRe), f64x2.mul(leftIm, rightIm));
}

export function productIm(leftRe: v128, leftIm: v128, rightRe: v128, rightIm: v128): v128 {
  return f64x2.add(f64x2.mul(leftRe, rightIm), f64x2.mul(leftIm, rightRe));
}

export function squaredSize(re: v128, im: v128): v128 {
  return f64x2.add(f64x2.mul(re, re), f64x2.mul(im, im));
}
