// A v = b for matrices that are used once: assembly, elimination and the right side in one pass.
// `numerics/cell-lanes.ts` gives the equation. Cell j joins nodes j and j + 1. It adds its share to
// the row sum s and the right side y of node j, eliminates that node, and starts node j + 1:
//
//     q = 1/(s − e),     m = −e q,     p = q y,     s′ = m s + …,     y′ = m y + …
//
// and then v_j = p_j + m_j v_{j+1}. The layout is that of `tridiagonal.ts`, with no ghost rows. A
// real array has one vector where a complex one has two.
//
// What passes from cell to cell lies at the start of the memory, where the caller sets and reads
// it. The pairs take turns, so one runs while the other waits for its division.

import { productIm, productRe, squaredSize } from './vectors';

const IM: usize = 16;
const REAL_ROW: usize = 16 * PAIRS;
const ROW: usize = 32 * PAIRS;

// Byte offsets in the 256 that a pair carries.
const SUM: usize = 0;
const SIDE: usize = 32;
const REACH: usize = 64;
const FIRST: usize = 96;
const ECHO: usize = 128;
const WORST: usize = 160;

/** Turns a pivot that is about to overflow when squared into a large value of WORST. */
const OVERFLOW_ALARM: f64 = 1e-296;

function sumAt(first: usize, second: usize, at: usize): v128 {
  return f64x2.add(v128.load(first + at), v128.load(second + at));
}

/**
 * Eliminates the nodes `from` to `to` − 1, for W = first + second. With `condense`, it stores nothing
 * and carries what gives v₀ from the last node: REACH z = Π m, FIRST Σ z p, and ECHO Σ z² q.
 */
export function eliminate(
  u: usize,
  firstRe: usize,
  firstIm: usize,
  secondRe: usize,
  secondIm: usize,
  m: usize,
  p: usize,
  from: usize,
  to: usize,
  tau: f64,
  mu: f64,
  kappa: f64,
  condense: bool,
  reachFloor: f64,
): void {
  const half = f64x2.splat(0.5);
  const halfTau = f64x2.splat(tau / 2);
  const once = f64x2.splat(mu);
  const twice = f64x2.splat(2 * mu);
  const stiffness = f64x2.splat(kappa);
  const floor = f64x2.splat(reachFloor);
  for (let real = from * REAL_ROW; real < to * REAL_ROW; real += 16) {
    const at = 2 * real;
    const carry = (real % REAL_ROW) * 16;

    // H = (1 + iτW)/2 at the two nodes.
    const leftRe = f64x2.sub(half, f64x2.mul(halfTau, sumAt(firstIm, secondIm, real)));
    const leftIm = f64x2.mul(halfTau, sumAt(firstRe, secondRe, real));
    const rightRe = f64x2.sub(half, f64x2.mul(halfTau, sumAt(firstIm, secondIm, real + REAL_ROW)));
    const rightIm = f64x2.mul(halfTau, sumAt(firstRe, secondRe, real + REAL_ROW));
    const tiltRe = f64x2.mul(twice, f64x2.sub(rightRe, leftRe));
    const tiltIm = f64x2.mul(twice, f64x2.sub(rightIm, leftIm));
    const minusERe = f64x2.neg(f64x2.mul(once, f64x2.add(leftRe, rightRe)));
    const minusEIm = f64x2.sub(stiffness, f64x2.mul(once, f64x2.add(leftIm, rightIm)));

    const sRe = f64x2.add(v128.load(carry, SUM), f64x2.add(leftRe, tiltRe));
    const sIm = f64x2.add(v128.load(carry, SUM + IM), f64x2.add(leftIm, tiltIm));
    const pivotRe = f64x2.add(sRe, minusERe);
    const pivotIm = f64x2.add(sIm, minusEIm);
    const squared = squaredSize(pivotRe, pivotIm);
    const inverse = f64x2.div(f64x2.splat(1), squared);
    const qRe = f64x2.mul(pivotRe, inverse);
    const qIm = f64x2.mul(f64x2.neg(pivotIm), inverse);
    const mRe = productRe(minusERe, minusEIm, qRe, qIm);
    const mIm = productIm(minusERe, minusEIm, qRe, qIm);
    v128.store(carry, f64x2.add(productRe(mRe, mIm, sRe, sIm), f64x2.sub(rightRe, tiltRe)), SUM);
    v128.store(
      carry,
      f64x2.add(productIm(mRe, mIm, sRe, sIm), f64x2.sub(rightIm, tiltIm)),
      SUM + IM,
    );

    const uRe = v128.load(u + at);
    const uIm = v128.load(u + at, IM);
    const nextRe = v128.load(u + at, ROW);
    const nextIm = v128.load(u + at, ROW + IM);
    const riseRe = f64x2.mul(once, f64x2.sub(nextRe, uRe));
    const riseIm = f64x2.mul(once, f64x2.sub(nextIm, uIm));
    const yRe = f64x2.add(v128.load(carry, SIDE), f64x2.add(f64x2.mul(half, uRe), riseRe));
    const yIm = f64x2.add(v128.load(carry, SIDE + IM), f64x2.add(f64x2.mul(half, uIm), riseIm));
    const restRe = f64x2.sub(f64x2.mul(half, nextRe), riseRe);
    const restIm = f64x2.sub(f64x2.mul(half, nextIm), riseIm);
    v128.store(carry, f64x2.add(productRe(mRe, mIm, yRe, yIm), restRe), SIDE);
    v128.store(carry, f64x2.add(productIm(mRe, mIm, yRe, yIm), restIm), SIDE + IM);

    if (condense) {
      const zRe = v128.load(carry, REACH);
      const zIm = v128.load(carry, REACH + IM);
      const zqRe = productRe(zRe, zIm, qRe, qIm);
      const zqIm = productIm(zRe, zIm, qRe, qIm);
      accumulate(carry + FIRST, productRe(zqRe, zqIm, yRe, yIm), productIm(zqRe, zqIm, yRe, yIm));
      accumulate(carry + ECHO, productRe(zqRe, zqIm, zRe, zIm), productIm(zqRe, zqIm, zRe, zIm));
      v128.store(carry, f64x2.add(productRe(mRe, mIm, zRe, zIm), floor), REACH);
      v128.store(carry, productIm(mRe, mIm, zRe, zIm), REACH + IM);
    } else {
      v128.store(m + at, mRe);
      v128.store(m + at, mIm, IM);
      v128.store(p + at, productRe(qRe, qIm, yRe, yIm));
      v128.store(p + at, productIm(qRe, qIm, yRe, yIm), IM);
      const size = f64x2.add(f64x2.abs(mRe), f64x2.abs(mIm));
      const alarm = f64x2.mul(squared, f64x2.splat(OVERFLOW_ALARM));
      v128.store(carry, f64x2.pmax(v128.load(carry, WORST), f64x2.pmax(size, alarm)), WORST);
    }
  }
}

function accumulate(address: usize, re: v128, im: v128): void {
  v128.store(address, f64x2.add(v128.load(address), re));
  v128.store(address, f64x2.add(v128.load(address, IM), im), IM);
}

/** Turns p into v on the nodes `to` − 1 down to `from`. Node `to` holds its v already. */
export function substitute(m: usize, p: usize, from: usize, to: usize): void {
  for (let at = to * ROW; at > from * ROW;) {
    at -= 32;
    const mRe = v128.load(m + at);
    const mIm = v128.load(m + at, IM);
    const vRe = v128.load(p + at, ROW);
    const vIm = v128.load(p + at, ROW + IM);
    accumulate(p + at, productRe(mRe, mIm, vRe, vIm), productIm(mRe, mIm, vRe, vIm));
  }
}

/** values ← 2 middle − values. */
export function reflect(values: usize, middle: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    const centre = v128.load(middle + at);
    v128.store(values + at, f64x2.sub(f64x2.add(centre, centre), v128.load(values + at)));
  }
}

/** squares = |values|² + least. */
export function square(values: usize, squares: usize, bytes: usize, least: f64): void {
  const offset = f64x2.splat(least);
  for (let at: usize = 0; at < bytes; at += 16) {
    const size = squaredSize(v128.load(values + 2 * at), v128.load(values + 2 * at, IM));
    v128.store(squares + at, f64x2.add(size, offset));
  }
}

// What a pair carries in a comparison.
const GAP: usize = 0;
const WEIGHT: usize = 32;
const TOTAL: usize = 64;

/** Keeps the products below from underflowing, which is slow. */
const LEAST_DIFFERENCE: f64 = 1e-40;

/**
 * Over the nodes `from` to `to` − 1, carries the largest |first − second| · weight^½, squared, in GAP,
 * and the largest weight in WEIGHT. A maximum would lose NaN, so TOTAL takes the total.
 */
export function compare(
  firstRe: usize,
  firstIm: usize,
  secondRe: usize,
  secondIm: usize,
  weights: usize,
  from: usize,
  to: usize,
): void {
  const least = f64x2.splat(LEAST_DIFFERENCE);
  for (let at = from * REAL_ROW; at < to * REAL_ROW; at += 16) {
    const carry = (at % REAL_ROW) * 16;
    const gapRe = f64x2.add(f64x2.sub(v128.load(firstRe + at), v128.load(secondRe + at)), least);
    const gapIm = f64x2.add(f64x2.sub(v128.load(firstIm + at), v128.load(secondIm + at)), least);
    const weight = v128.load(weights + at);
    const size = f64x2.mul(squaredSize(gapRe, gapIm), weight);
    v128.store(carry, f64x2.pmax(v128.load(carry, GAP), size), GAP);
    v128.store(carry, f64x2.pmax(v128.load(carry, WEIGHT), weight), WEIGHT);
    v128.store(carry, f64x2.add(v128.load(carry, TOTAL), size), TOTAL);
  }
}
