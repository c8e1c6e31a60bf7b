// The passes of `../resident.ts`. They fuse no product with a sum, so they give the bits of its plain code.
// Each takes the bytes of a complex array, and then addresses.

import { swapped } from './interleaved';

const VALUE: usize = 16;

/** `turn` is (−im, im). */
function multiple(value: v128, re: v128, turn: v128): v128 {
  return f64x2.add(f64x2.mul(value, re), f64x2.mul(swapped(value), turn));
}

export function setScaled(bytes: usize, target: usize, values: usize, factor: f64): void {
  const scale = f64x2.splat(factor);
  for (let at: usize = 0; at < bytes; at += VALUE)
    v128.store(target + at, f64x2.mul(scale, v128.load(values + at)));
}

export function addScaled(bytes: usize, target: usize, values: usize, factor: f64): void {
  const scale = f64x2.splat(factor);
  for (let at: usize = 0; at < bytes; at += VALUE) {
    const term = f64x2.mul(scale, v128.load(values + at));
    v128.store(target + at, f64x2.add(v128.load(target + at), term));
  }
}

export function setMultiple(bytes: usize, target: usize, values: usize, re: f64, im: f64): void {
  const real = f64x2.splat(re);
  const turn = f64x2(-im, im);
  for (let at: usize = 0; at < bytes; at += VALUE)
    v128.store(target + at, multiple(v128.load(values + at), real, turn));
}

export function addMultiple(bytes: usize, target: usize, values: usize, re: f64, im: f64): void {
  const real = f64x2.splat(re);
  const turn = f64x2(-im, im);
  for (let at: usize = 0; at < bytes; at += VALUE) {
    const term = multiple(v128.load(values + at), real, turn);
    v128.store(target + at, f64x2.add(v128.load(target + at), term));
  }
}

export function threePoint(
  bytes: usize,
  target: usize,
  values: usize,
  centre: f64,
  beside: f64,
): void {
  for (let at: usize = 0; at + 2 * VALUE < bytes; at += VALUE) {
    const sides = f64x2.add(v128.load(values + at), v128.load(values + at, 32));
    const own = f64x2.mul(f64x2.splat(centre), v128.load(values + at, 16));
    v128.store(target + at, f64x2.add(own, f64x2.mul(f64x2.splat(beside), sides)), 16);
  }
}

export function densities(bytes: usize, target: usize, values: usize, least: f64): void {
  for (let at: usize = 0; at < bytes; at += VALUE) {
    const re = load<f64>(values + at);
    const im = load<f64>(values + at, 8);
    store<f64>(target + at / 2, re * re + im * im + least);
  }
}

export function setProduct(
  bytes: usize,
  target: usize,
  left: usize,
  right: usize,
  re: f64,
  im: f64,
): void {
  const real = f64x2.splat(re);
  const turn = f64x2(-im, im);
  for (let at: usize = 0; at < bytes; at += VALUE) {
    const ownTurn = f64x2.mul(v128.load64_splat(left + at, 8), f64x2(-1, 1));
    const product = multiple(v128.load(right + at), v128.load64_splat(left + at), ownTurn);
    v128.store(target + at, multiple(product, real, turn));
  }
}
