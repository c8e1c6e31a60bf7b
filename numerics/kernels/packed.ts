// Solves with the factors P A = L D U of `../packed-factors.ts`, in place. L and U have a unit diagonal.
// Arrays are given by address, and a complex number is one vector.

import {
  flushed,
  imaginaryTwice,
  LEAST_VALUE,
  realTwice,
  swapped,
  times,
  timesParts,
} from './interleaved';
import { minus, plus } from './vectors';

const VALUE: usize = 16;
const INDEX: usize = 4;

/** Flushing lengthens the chain of operations that wait for each other, so it is done once in 8 values. */
const FLUSH_EVERY: usize = 8 * VALUE;

/** Column j of L has `lengths[j]` entries. Before it is used, row j changes place with `pivotRows[j]`. */
export function solveLower(
  size: usize,
  pivotRows: usize,
  lengths: usize,
  entries: usize,
  x: usize,
): void {
  for (let column: usize = 0; column < size; column++) {
    const own = x + VALUE * column;
    const pivot = x + VALUE * load<u32>(pivotRows + INDEX * column);
    const value = flushed(v128.load(pivot), LEAST_VALUE);
    v128.store(pivot, v128.load(own));
    v128.store(own, value);
    const re = realTwice(value);
    const im = imaginaryTwice(value);
    const end = entries + VALUE * load<u32>(lengths + INDEX * column);
    for (let to = own + VALUE; entries < end; entries += VALUE, to += VALUE) {
      v128.store(to, f64x2.sub(v128.load(to), timesParts(v128.load(entries), re, im)));
    }
  }
}

/** The rows of U are stored from the last, each from its far end. So the value found last is needed last. */
export function solveUpper(
  size: usize,
  inversePivots: usize,
  lengths: usize,
  entries: usize,
  x: usize,
): void {
  for (let row = size; row-- > 0;) {
    const own = x + VALUE * row;
    let ofReal = f64x2.splat(0);
    let ofImaginary = ofReal;
    for (
      let from = own + VALUE * load<u32>(lengths + INDEX * row);
      from > own;
      from -= VALUE, entries += VALUE
    ) {
      const entry = v128.load(entries);
      ofReal = plus(ofReal, entry, v128.load64_splat(from));
      ofImaginary = plus(ofImaginary, entry, v128.load64_splat(from, 8));
    }
    const sum = plus(ofReal, swapped(ofImaginary), f64x2(-1, 1));
    const value = times(v128.load(own), v128.load(inversePivots + VALUE * row));
    v128.store(own, flushed(f64x2.sub(value, sum), LEAST_VALUE));
  }
}

/** base − carried · entry, in the order with the shortest wait on `carried`. */
function lessCarried(base: v128, carried: v128, entry: v128): v128 {
  return plus(minus(base, carried, realTwice(entry)), swapped(carried), imaginaryTwice(entry));
}

/** For factors with one entry in every column and row, and no exchange of rows. */
export function solveChain(
  size: usize,
  lower: usize,
  inversePivots: usize,
  upper: usize,
  x: usize,
): void {
  const last = VALUE * (size - 1);
  let carried = v128.load(x);
  for (let at: usize = 0; at < last; at += VALUE) {
    carried = lessCarried(v128.load(x + at, 16), carried, v128.load(lower + at));
    if (at % FLUSH_EVERY === 0) carried = flushed(carried, LEAST_VALUE);
    v128.store(x + at, carried, 16);
  }
  carried = times(carried, v128.load(inversePivots + last));
  v128.store(x + last, carried);
  for (let at = last; at > 0; upper += VALUE) {
    at -= VALUE;
    const value = times(v128.load(x + at), v128.load(inversePivots + at));
    carried = lessCarried(value, carried, v128.load(upper));
    if (at % FLUSH_EVERY === 0) carried = flushed(carried, LEAST_VALUE);
    v128.store(x + at, carried);
  }
}
