// The eigenvalues of a dense complex matrix, by reduction to Hessenberg form and the QR algorithm
// with Wilkinson shifts (Golub and Van Loan, Matrix Computations, chapter 7). Givens rotations do
// all the work, and skip the zeros of a banded matrix.

import {
  add,
  type Complex,
  type ComplexArray,
  complexAt,
  conjugate,
  magnitude,
  multiply,
  scale,
  setComplex,
  squareRoot,
  subtract,
} from './complex.js';
import type { Sliced } from './sliced.js';

/** A shift that has made no headway for this many steps is jolted. */
const JOLT_EVERY = 10;
const MOST_STEPS = 300;

/** Rows and columns `first` to `last`. */
interface Block {
  readonly first: number;
  readonly last: number;
}

class Reduction {
  private readonly negligible: number;

  constructor(
    private readonly entries: ComplexArray,
    private readonly size: number,
  ) {
    const largest = entries.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    this.negligible = Number.EPSILON * largest;
  }

  at(row: number, column: number): Complex {
    return complexAt(this.entries, row * this.size + column);
  }

  *toHessenberg(): Sliced {
    const whole = { first: 0, last: this.size - 1 };
    for (let column = 0; column < this.size - 2; column++) {
      for (let row = this.size - 2; row > column; row--) this.clear(row, column, whole, whole.last);
      yield;
    }
  }

  /** The unreduced block that ends at this row. */
  blockAbove(last: number): Block {
    let first = last;
    while (first > 0 && magnitude(this.at(first, first - 1)) > this.negligible) first--;
    return { first, last };
  }

  /** The eigenvalue of the last 2×2 block that is nearer its corner. */
  shiftAt(last: number): Complex {
    const corner = this.at(last, last);
    const half = scale(0.5, subtract(this.at(last - 1, last - 1), corner));
    const product = multiply(this.at(last, last - 1), this.at(last - 1, last));
    const root = squareRoot(add(multiply(half, half), product));
    const [one, other] = [add(half, root), subtract(half, root)];
    return add(corner, magnitude(one) < magnitude(other) ? one : other);
  }

  /** One implicit QR step: make a bulge at the top, and chase it out. */
  step(block: Block, shift: Complex): void {
    const { first, last } = block;
    const top = subtract(this.at(first, first), shift);
    this.rotate(first, top, this.at(first + 1, first), block, Math.min(first + 2, last));
    for (let row = first + 1; row < last; row++)
      this.clear(row, row - 1, block, Math.min(row + 2, last));
  }

  /** Clears the entry below this one. */
  private clear(row: number, column: number, block: Block, lowest: number): void {
    this.rotate(row, this.at(row, column), this.at(row + 1, column), block, lowest, column);
    setComplex(this.entries, (row + 1) * this.size + column, 0, 0);
  }

  /** A ← G A G*, for the G in the plane of `row` and the next that takes (upper, lower) to (r, 0). */
  private rotate(
    row: number,
    upper: Complex,
    lower: Complex,
    { first, last }: Block,
    lowest: number,
    leftmost = first,
  ): void {
    const { size } = this;
    if (magnitude(lower) <= Number.EPSILON * this.negligible) return;
    const length = Math.hypot(magnitude(upper), magnitude(lower));
    const [cosine, sine] = [scale(1 / length, upper), scale(1 / length, lower)];
    this.mix(
      row * size + leftmost,
      size,
      1,
      last - leftmost + 1,
      conjugate(cosine),
      conjugate(sine),
    );
    this.mix(first * size + row, 1, size, lowest - first + 1, cosine, sine);
  }

  /** (x, y) ← (c x + s y, c̄ y − s̄ x), for `count` pairs that lie `gap` apart. */
  private mix(
    start: number,
    gap: number,
    stride: number,
    count: number,
    c: Complex,
    s: Complex,
  ): void {
    const { entries } = this;
    for (let index = 0, x = 2 * start; index < count; index++, x += 2 * stride) {
      const y = x + 2 * gap;
      const xRe = entries[x];
      const xIm = entries[x + 1];
      const yRe = entries[y];
      const yIm = entries[y + 1];
      entries[x] = c.re * xRe - c.im * xIm + s.re * yRe - s.im * yIm;
      entries[x + 1] = c.re * xIm + c.im * xRe + s.re * yIm + s.im * yRe;
      entries[y] = c.re * yRe + c.im * yIm - s.re * xRe - s.im * xIm;
      entries[y + 1] = c.re * yIm - c.im * yRe - s.re * xIm + s.im * xRe;
    }
  }
}

/** The matrix is given row by row, and is used up. */
export function* eigenvalues(entries: ComplexArray, size: number): Sliced<Complex[]> {
  const reduction = new Reduction(entries, size);
  const values: Complex[] = [];
  yield* reduction.toHessenberg();
  for (let last = size - 1, steps = 0; last >= 0;) {
    const block = reduction.blockAbove(last);
    if (block.first === last) {
      values.push(reduction.at(last, last));
      [last, steps] = [last - 1, 0];
      continue;
    }
    if (++steps > MOST_STEPS) throw new Error('the QR algorithm did not converge.');
    const jolt = steps % JOLT_EVERY === 0 ? magnitude(reduction.at(last, last - 1)) : 0;
    reduction.step(block, add(reduction.shiftAt(last), { re: 0.75 * jolt, im: 0.5 * jolt }));
    yield;
  }
  return values;
}
