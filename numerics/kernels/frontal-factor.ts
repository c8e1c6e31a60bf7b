// F = L D U for the leading pivots of a dense front, by blocks and with no pivoting, which leaves the
// Schur complement in the rest (Golub and Van Loan, Matrix Computations, chapters 3 and 4).
//
// A front is two triangles, row by row: the lower one, and the transpose of the upper one. Each has
// the diagonal, and both obey the same formulas with `own` and `other` exchanged. A symmetric front
// has one triangle, which is both. `numerics/frontal/layout.ts` has the same sizes.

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

/** Multipliers are ratios to their pivot, so this bound holds at any scale of the matrix. */
const LEAST_MULTIPLIER: f64 = 1e-50;

const PANEL: usize = 4;
/** Columns whose packed rows of D U stay in the first cache together. */
const STRIP: usize = 16;
/** Where those are, and before them the terms of one column. */
const TERMS: usize = 0;
const PACKED: usize = 128;

/** Each row has three spare places, so that a tile may reach over the diagonal. */
function rowAt(triangle: usize, row: usize): usize {
  return triangle + 8 * row * (row + 7);
}

function entryAt(triangle: usize, row: usize, column: usize): usize {
  return rowAt(triangle, row) + 16 * column;
}

/** (D U)[pivot, column]. */
function scaledUpper(other: usize, pivot: usize, column: usize): v128 {
  const diagonal = v128.load(entryAt(other, pivot, pivot));
  return flushed(times(v128.load(entryAt(other, column, pivot)), diagonal), LEAST_VALUE);
}

/** D U for these pivots and columns, panel by panel. The last panel is filled up with zeros. */
function pack(other: usize, first: usize, end: usize, left: usize, right: usize): void {
  const panelBytes = 64 * (end - first);
  const columns = (right - left + 3) & ~3;
  for (let pivot = first; pivot < end; pivot++) {
    const diagonal = v128.load(entryAt(other, pivot, pivot));
    const re = realTwice(diagonal);
    const im = imaginaryTwice(diagonal);
    const start = PACKED + 64 * (pivot - first);
    for (let column: usize = 0; column < columns; column++) {
      let value = f64x2.splat(0);
      if (left + column < right) {
        value = timesParts(v128.load(entryAt(other, left + column, pivot)), re, im);
      }
      v128.store(start + (column >> 2) * panelBytes + 16 * (column & 3), value);
    }
  }
}

/** base − byReal − i · byImaginary. */
function settled(base: v128, byReal: v128, byImaginary: v128, signs: v128): v128 {
  return minus(f64x2.sub(base, byReal), swapped(byImaginary), signs);
}

/** Takes a row of L times a packed panel from four entries. The eight sums stay in registers. */
function updateTile(target: usize, from: usize, end: usize, packed: usize, signs: v128): void {
  let re = v128.load64_splat(from);
  let im = v128.load64_splat(from, 8);
  let byReal0 = f64x2.mul(v128.load(packed), re);
  let byImaginary0 = f64x2.mul(v128.load(packed), im);
  let byReal1 = f64x2.mul(v128.load(packed, 16), re);
  let byImaginary1 = f64x2.mul(v128.load(packed, 16), im);
  let byReal2 = f64x2.mul(v128.load(packed, 32), re);
  let byImaginary2 = f64x2.mul(v128.load(packed, 32), im);
  let byReal3 = f64x2.mul(v128.load(packed, 48), re);
  let byImaginary3 = f64x2.mul(v128.load(packed, 48), im);
  for (let at = from + 16; at < end; at += 16) {
    packed += 64;
    re = v128.load64_splat(at);
    im = v128.load64_splat(at, 8);
    let upper = v128.load(packed);
    byReal0 = plus(byReal0, upper, re);
    byImaginary0 = plus(byImaginary0, upper, im);
    upper = v128.load(packed, 16);
    byReal1 = plus(byReal1, upper, re);
    byImaginary1 = plus(byImaginary1, upper, im);
    upper = v128.load(packed, 32);
    byReal2 = plus(byReal2, upper, re);
    byImaginary2 = plus(byImaginary2, upper, im);
    upper = v128.load(packed, 48);
    byReal3 = plus(byReal3, upper, re);
    byImaginary3 = plus(byImaginary3, upper, im);
  }
  v128.store(target, settled(v128.load(target), byReal0, byImaginary0, signs));
  v128.store(target, settled(v128.load(target, 16), byReal1, byImaginary1, signs), 16);
  v128.store(target, settled(v128.load(target, 32), byReal2, byImaginary2, signs), 32);
  v128.store(target, settled(v128.load(target, 48), byReal3, byImaginary3, signs), 48);
}

function updateStrip(
  own: usize,
  size: usize,
  first: usize,
  end: usize,
  left: usize,
  right: usize,
): void {
  const signs = f64x2(-1, 1);
  for (let row = left; row < size; row++) {
    const start = rowAt(own, row);
    const last = start + 16 * min(right, row + 1);
    let packed = PACKED;
    for (let target = start + 16 * left; target < last; target += 64) {
      inline.always(updateTile(target, start + 16 * first, start + 16 * end, packed, signs));
      packed += 64 * (end - first);
    }
  }
}

/** F ← F − L D U in the columns from `left` to `right`, for the pivots from `first` to `end`. */
export function update(
  lower: usize,
  upper: usize,
  size: usize,
  first: usize,
  end: usize,
  left: usize,
  right: usize,
): void {
  for (let column = left; column < right; column += STRIP) {
    const stop = min(column + STRIP, right);
    pack(upper, first, end, column, stop);
    updateStrip(lower, size, first, end, column, stop);
    if (upper === lower) continue;
    pack(lower, first, end, column, stop);
    updateStrip(upper, size, first, end, column, stop);
  }
}

function magnitudeOf(value: v128): f64 {
  return abs(f64x2.extract_lane(value, 0)) + abs(f64x2.extract_lane(value, 1));
}

/** Scaled, so that a pivot as large as a hard wall does not overflow when squared. */
function reciprocal(value: v128): v128 {
  const unit = 1 / magnitudeOf(value);
  const re = f64x2.extract_lane(value, 0) * unit;
  const im = f64x2.extract_lane(value, 1) * unit;
  const factor = unit / (re * re + im * im);
  return f64x2(re * factor, -im * factor);
}

/** An entry, less what the columns before it in its panel take. `start` is the panel in its row. */
function remainder(start: usize, before: usize): v128 {
  let value = v128.load(start + 16 * before);
  for (let term: usize = 0; term < before; term++) {
    const re = v128.load(32 * term, TERMS);
    const im = v128.load(32 * term, TERMS + 16);
    value = f64x2.sub(value, timesParts(v128.load(start + 16 * term), re, im));
  }
  return value;
}

/** One column of L, into the front and into the stored panel that `frontal-solve.ts` describes. */
function factorColumn(
  own: usize,
  other: usize,
  size: usize,
  left: usize,
  width: usize,
  before: usize,
  stored: usize,
): void {
  const column = left + before;
  for (let term: usize = 0; term < before; term++) {
    const value = scaledUpper(other, left + term, column);
    v128.store(32 * term, realTwice(value), TERMS);
    v128.store(32 * term, imaginaryTwice(value), TERMS + 16);
  }
  const rough = inline.always(remainder(entryAt(own, column, left), before));
  const pivot = flushed(rough, LEAST_MULTIPLIER * magnitudeOf(rough));
  const inverse = reciprocal(pivot);
  const re = realTwice(inverse);
  const im = imaginaryTwice(inverse);
  let to = stored + 8 * before * (before + 3);
  v128.store(entryAt(own, column, column), pivot);
  v128.store(to, inverse);
  for (let row = column + 1; row < size; row++) {
    const start = entryAt(own, row, left);
    const value = inline.always(remainder(start, before));
    const multiplier = flushed(timesParts(value, re, im), LEAST_MULTIPLIER);
    to += 16 * min(row - left, width);
    v128.store(start + 16 * before, multiplier);
    v128.store(to, multiplier);
  }
}

/** Factors the columns from `first` to `end`, which all earlier pivots have updated. */
export function factorBlock(
  lower: usize,
  upper: usize,
  size: usize,
  first: usize,
  end: usize,
  storedLower: usize,
  storedUpper: usize,
): void {
  let offset: usize = 0;
  for (let left = first; left < end; left += PANEL) {
    const width = min(PANEL, end - left);
    if (left > first) update(lower, upper, size, first, left, left, left + width);
    for (let before: usize = 0; before < width; before++) {
      factorColumn(lower, upper, size, left, width, before, storedLower + offset);
      if (upper === lower) continue;
      factorColumn(upper, lower, size, left, width, before, storedUpper + offset);
    }
    offset += 8 * width * (2 * (size - left) - width + 1);
  }
}

/**
 * Adds rows of a child's Schur complement to its parent. `places` has the parent's row for each row
 * after the pivots. Where they change order, an entry crosses to the other triangle.
 */
export function extendAdd(
  child: usize,
  pivots: usize,
  places: usize,
  own: usize,
  other: usize,
  first: usize,
  end: usize,
): void {
  for (let row = first; row < end; row++) {
    const last = places + 4 * row;
    const place = <usize>load<u32>(last);
    const along = rowAt(own, place);
    const across = other + 16 * place;
    let from = entryAt(child, pivots + row, pivots);
    for (let at = places; at <= last; at += 4) {
      const column = <usize>load<u32>(at);
      const to = column <= place ? along + 16 * column : rowAt(across, column);
      v128.store(to, f64x2.add(v128.load(to), v128.load(from)));
      from += 16;
    }
  }
}

export function clear(start: usize, bytes: usize): void {
  memory.fill(start, 0, bytes);
}
