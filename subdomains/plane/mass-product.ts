// The product of Mx ⊗ My with the values of a box. Each matrix has three complex entries for a row.

import type { Pair } from '../../equations/plane.js';
import { type Complex, type ComplexArray, multiply } from '../../numerics/complex.js';

/** Sets `target`, which is not `values`, to factor · M values. */
export type MassProduct = (values: ComplexArray, target: ComplexArray, factor: Complex) => void;

/** From column to column, each of `length` doubles. */
function applyAcross(
  mass: ComplexArray,
  values: ComplexArray,
  target: ComplexArray,
  length: number,
): void {
  const columns = mass.length / 6;
  for (let column = 0; column < columns; column++) {
    const [beforeRe, beforeIm, ownRe, ownIm, afterRe, afterIm] = mass.subarray(6 * column);
    const back = column > 0 ? length : 0;
    const ahead = column < columns - 1 ? length : 0;
    for (let at = column * length; at < (column + 1) * length; at += 2) {
      const re = values[at - back];
      const im = values[at - back + 1];
      const nextRe = values[at + ahead];
      const nextIm = values[at + ahead + 1];
      target[at] =
        beforeRe * re -
        beforeIm * im +
        (ownRe * values[at] - ownIm * values[at + 1]) +
        (afterRe * nextRe - afterIm * nextIm);
      target[at + 1] =
        beforeRe * im +
        beforeIm * re +
        (ownRe * values[at + 1] + ownIm * values[at]) +
        (afterRe * nextIm + afterIm * nextRe);
    }
  }
}

/** In place, within each column. */
function applyAlong(mass: ComplexArray, values: ComplexArray): void {
  for (let at = 0; at < values.length;) {
    let [re, im, ownRe, ownIm] = [0, 0, values[at], values[at + 1]];
    for (let entry = 0; entry < mass.length; entry += 6, at += 2) {
      const isLast = entry + 6 === mass.length;
      const nextRe = isLast ? 0 : values[at + 2];
      const nextIm = isLast ? 0 : values[at + 3];
      values[at] =
        mass[entry] * re -
        mass[entry + 1] * im +
        (mass[entry + 2] * ownRe - mass[entry + 3] * ownIm) +
        (mass[entry + 4] * nextRe - mass[entry + 5] * nextIm);
      values[at + 1] =
        mass[entry] * im +
        mass[entry + 1] * re +
        (mass[entry + 2] * ownIm + mass[entry + 3] * ownRe) +
        (mass[entry + 4] * nextIm + mass[entry + 5] * nextRe);
      re = ownRe;
      im = ownIm;
      ownRe = nextRe;
      ownIm = nextIm;
    }
  }
}

function complexProduct([x, y]: Pair<ComplexArray>): MassProduct {
  const scaled = x.slice();
  return (values, target, factor) => {
    for (let at = 0; at < x.length; at += 2) {
      const { re, im } = multiply(factor, { re: x[at], im: x[at + 1] });
      scaled[at] = re;
      scaled[at + 1] = im;
    }
    applyAcross(scaled, values, target, y.length / 3);
    applyAlong(y, target);
  };
}

/** Without layers the entries are real. Each column then goes through one short buffer, which stays in cache. */
function realProduct([x, y]: Pair<ComplexArray>): MassProduct {
  const length = y.length / 3;
  const sums = new Float64Array(length + 4);
  function sumAcross(values: ComplexArray, start: number, entry: number): void {
    const [before, own, after] = [x[entry], x[entry + 2], x[entry + 4]];
    const back = start > 0 ? start - length : start;
    const ahead = start + length < values.length ? start + length : start;
    for (let at = 0; at < length; at++)
      sums[at + 2] =
        before * values[back + at] + own * values[start + at] + after * values[ahead + at];
  }
  function sumAlong(target: ComplexArray, start: number, factorRe: number, factorIm: number): void {
    for (let at = 0, entry = 0; at < length; at += 2, entry += 6) {
      const re = y[entry] * sums[at] + y[entry + 2] * sums[at + 2] + y[entry + 4] * sums[at + 4];
      const im =
        y[entry] * sums[at + 1] + y[entry + 2] * sums[at + 3] + y[entry + 4] * sums[at + 5];
      target[start + at] = factorRe * re - factorIm * im;
      target[start + at + 1] = factorRe * im + factorIm * re;
    }
  }
  return (values, target, { re, im }) => {
    for (let start = 0, entry = 0; start < values.length; start += length, entry += 6) {
      sumAcross(values, start, entry);
      sumAlong(target, start, re, im);
    }
  };
}

export function massProduct(masses: Pair<ComplexArray>): MassProduct {
  const isReal = masses.every((mass) => mass.every((value, at) => at % 2 === 0 || value === 0));
  return (isReal ? realProduct : complexProduct)(masses);
}
