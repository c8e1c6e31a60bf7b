// y = D⁻¹ L⁻¹ b and x = U⁻¹ y, front by front (Liu, SIAM Review 34, 1992).
//
// L is one stream of panels of up to four columns. A panel is its triangle, with 1/D on the diagonal,
// and then its other rows. Uᵀ is stored alike. Elimination reads a stream from start to end, and
// substitution from end to start, so the processor can always fetch ahead.
//
// A step is two numbers: where its front is described, counted from the first step, and the origin of
// its unknowns. A description is the pivots, the size, and each unknown's offset. All are in bytes
// but the two counts.

import {
  flushed,
  imaginaryTwice,
  LEAST_VALUE,
  less,
  realTwice,
  swapped,
  times,
} from './interleaved';
import { minus, plus } from './vectors';

/** A front with more pivots works on a copy of its values, which are far apart in a grid. */
const MOST_PIVOTS_IN_PLACE: usize = 8;

function wordAt(address: usize): usize {
  return <usize>load<u32>(address);
}

function guarded(value: v128): v128 {
  return flushed(value, LEAST_VALUE);
}

function panelBytes(width: usize, rows: usize): usize {
  return 8 * width * (2 * rows - width + 1);
}

/** `width` is a constant wherever this is inlined, so its tests cost nothing. */
function reducePanel(width: usize, panel: usize, offsets: usize, end: usize, base: usize): void {
  let to = base + wordAt(offsets);
  const value0 = guarded(v128.load(to));
  let value1 = f64x2.splat(0);
  let value2 = value1;
  let value3 = value1;
  v128.store(to, times(v128.load(panel), value0));
  if (width > 1) {
    to = base + wordAt(offsets + 4);
    value1 = guarded(less(v128.load(to), v128.load(panel, 16), value0));
    v128.store(to, times(v128.load(panel, 32), value1));
  }
  if (width > 2) {
    to = base + wordAt(offsets + 8);
    value2 = less(v128.load(to), v128.load(panel, 48), value0);
    value2 = guarded(less(value2, v128.load(panel, 64), value1));
    v128.store(to, times(v128.load(panel, 80), value2));
  }
  if (width > 3) {
    to = base + wordAt(offsets + 12);
    value3 = less(v128.load(to), v128.load(panel, 96), value0);
    value3 = less(value3, v128.load(panel, 112), value1);
    value3 = guarded(less(value3, v128.load(panel, 128), value2));
    v128.store(to, times(v128.load(panel, 144), value3));
  }
  // Where the right side has not reached, the factors need not be read.
  if (!v128.any_true(v128.or(v128.or(value0, value1), v128.or(value2, value3)))) return;
  const re0 = realTwice(value0);
  const im0 = imaginaryTwice(value0);
  const re1 = realTwice(value1);
  const im1 = imaginaryTwice(value1);
  const re2 = realTwice(value2);
  const im2 = imaginaryTwice(value2);
  const re3 = realTwice(value3);
  const im3 = imaginaryTwice(value3);
  let row = panel + panelBytes(width, width);
  for (let at = offsets + 4 * width; at < end; at += 4) {
    to = base + wordAt(at);
    let entry = v128.load(row);
    let straight = minus(v128.load(to), entry, re0);
    let crossed = f64x2.mul(entry, im0);
    if (width > 1) {
      entry = v128.load(row, 16);
      straight = minus(straight, entry, re1);
      crossed = plus(crossed, entry, im1);
    }
    if (width > 2) {
      entry = v128.load(row, 32);
      straight = minus(straight, entry, re2);
      crossed = plus(crossed, entry, im2);
    }
    if (width > 3) {
      entry = v128.load(row, 48);
      straight = minus(straight, entry, re3);
      crossed = plus(crossed, entry, im3);
    }
    v128.store(to, f64x2.sub(straight, swapped(crossed)));
    row += 16 * width;
  }
}

/** Returns the end of the front's factors. */
function reduceFront(panel: usize, pivots: usize, size: usize, offsets: usize, base: usize): usize {
  const end = offsets + 4 * size;
  for (; pivots >= 4; pivots -= 4) {
    inline.always(reducePanel(4, panel, offsets, end, base));
    panel += panelBytes(4, size);
    offsets += 16;
    size -= 4;
  }
  if (pivots === 1) inline.always(reducePanel(1, panel, offsets, end, base));
  else if (pivots === 2) inline.always(reducePanel(2, panel, offsets, end, base));
  else if (pivots === 3) inline.always(reducePanel(3, panel, offsets, end, base));
  return panel + panelBytes(pivots, size);
}

/** base − Σ u x, from the sums of u times the real parts and times the imaginary parts of x. */
function lessSums(base: v128, byReal: v128, byImaginary: v128): v128 {
  return minus(f64x2.sub(base, byReal), swapped(byImaginary), f64x2(-1, 1));
}

/** `row` is the end of the panel. */
function substitutePanel(width: usize, row: usize, offsets: usize, end: usize, base: usize): void {
  let byReal0 = f64x2.splat(0);
  let byReal1 = byReal0;
  let byReal2 = byReal0;
  let byReal3 = byReal0;
  let byImaginary0 = byReal0;
  let byImaginary1 = byReal0;
  let byImaginary2 = byReal0;
  let byImaginary3 = byReal0;
  const first = offsets + 4 * width;
  for (let at = end - 4; at >= first; at -= 4) {
    const from = base + wordAt(at);
    const re = v128.load64_splat(from);
    const im = v128.load64_splat(from, 8);
    row -= 16 * width;
    if (width > 3) {
      const entry = v128.load(row, 48);
      byReal3 = plus(byReal3, entry, re);
      byImaginary3 = plus(byImaginary3, entry, im);
    }
    if (width > 2) {
      const entry = v128.load(row, 32);
      byReal2 = plus(byReal2, entry, re);
      byImaginary2 = plus(byImaginary2, entry, im);
    }
    if (width > 1) {
      const entry = v128.load(row, 16);
      byReal1 = plus(byReal1, entry, re);
      byImaginary1 = plus(byImaginary1, entry, im);
    }
    const entry = v128.load(row);
    byReal0 = plus(byReal0, entry, re);
    byImaginary0 = plus(byImaginary0, entry, im);
  }
  const panel = row - panelBytes(width, width);
  if (width > 3) {
    const to = base + wordAt(offsets + 12);
    const value = guarded(lessSums(v128.load(to), byReal3, byImaginary3));
    v128.store(to, value);
    byReal2 = f64x2.add(byReal2, times(v128.load(panel, 128), value));
    byReal1 = f64x2.add(byReal1, times(v128.load(panel, 112), value));
    byReal0 = f64x2.add(byReal0, times(v128.load(panel, 96), value));
  }
  if (width > 2) {
    const to = base + wordAt(offsets + 8);
    const value = guarded(lessSums(v128.load(to), byReal2, byImaginary2));
    v128.store(to, value);
    byReal1 = f64x2.add(byReal1, times(v128.load(panel, 64), value));
    byReal0 = f64x2.add(byReal0, times(v128.load(panel, 48), value));
  }
  if (width > 1) {
    const to = base + wordAt(offsets + 4);
    const value = guarded(lessSums(v128.load(to), byReal1, byImaginary1));
    v128.store(to, value);
    byReal0 = f64x2.add(byReal0, times(v128.load(panel, 16), value));
  }
  const to = base + wordAt(offsets);
  v128.store(to, guarded(lessSums(v128.load(to), byReal0, byImaginary0)));
}

/** Takes the end of the front's factors, and returns their start. */
function substituteFront(
  panel: usize,
  pivots: usize,
  size: usize,
  offsets: usize,
  base: usize,
): usize {
  const end = offsets + 4 * size;
  const odd = pivots & 3;
  let rows = size - pivots + odd;
  let at = end - 4 * rows;
  if (odd === 1) inline.always(substitutePanel(1, panel, at, end, base));
  else if (odd === 2) inline.always(substitutePanel(2, panel, at, end, base));
  else if (odd === 3) inline.always(substitutePanel(3, panel, at, end, base));
  panel -= panelBytes(odd, rows);
  while (rows < size) {
    at -= 16;
    rows += 4;
    inline.always(substitutePanel(4, panel, at, end, base));
    panel -= panelBytes(4, rows);
  }
  return panel;
}

function gather(offsets: usize, count: usize, base: usize, copy: usize): void {
  for (let row: usize = 0; row < count; row++) {
    v128.store(copy + 16 * row, v128.load(base + wordAt(offsets + 4 * row)));
  }
}

function scatter(offsets: usize, count: usize, base: usize, copy: usize): void {
  for (let row: usize = 0; row < count; row++) {
    v128.store(base + wordAt(offsets + 4 * row), v128.load(copy + 16 * row));
  }
}

/** Clears the values that are about to underflow. */
export function guard(values: usize, bytes: usize): void {
  for (let at = values; at < values + bytes; at += 16) v128.store(at, guarded(v128.load(at)));
}

/** `rising` has the offsets 0, 16, 32, … of the values in `copy`. */
export function reduce(
  steps: usize,
  count: usize,
  rising: usize,
  factors: usize,
  values: usize,
  copy: usize,
): void {
  for (let step = steps; step < steps + 8 * count; step += 8) {
    const front = steps + wordAt(step);
    const base = values + wordAt(step + 4);
    const pivots = wordAt(front);
    const size = wordAt(front + 4);
    if (pivots <= MOST_PIVOTS_IN_PLACE) {
      factors = reduceFront(factors, pivots, size, front + 8, base);
      continue;
    }
    gather(front + 8, size, base, copy);
    factors = reduceFront(factors, pivots, size, rising, copy);
    scatter(front + 8, size, base, copy);
  }
}

/** Here `factors` is the end of the stream. */
export function substitute(
  steps: usize,
  count: usize,
  rising: usize,
  factors: usize,
  values: usize,
  copy: usize,
): void {
  for (let step = steps + 8 * count; step > steps; step -= 8) {
    const front = steps + wordAt(step - 8);
    const base = values + wordAt(step - 4);
    const pivots = wordAt(front);
    const size = wordAt(front + 4);
    if (pivots <= MOST_PIVOTS_IN_PLACE) {
      factors = substituteFront(factors, pivots, size, front + 8, base);
      continue;
    }
    gather(front + 8, size, base, copy);
    factors = substituteFront(factors, pivots, size, rising, copy);
    scatter(front + 8, pivots, base, copy);
  }
}
