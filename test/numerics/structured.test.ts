// Solvers for matrices with a structure, each against the plain product.

import { test } from 'vitest';
import { KrylovSolver } from '../../numerics/krylov-solve.js';
import { divideSeries } from '../../numerics/matrix-series.js';
import { PackedFactors } from '../../numerics/packed-factors.js';
import * as resident from '../../numerics/resident.js';
import { finish } from '../../numerics/sliced.js';
import { toeplitzProduct, toeplitzSolver } from '../../numerics/toeplitz.js';
import { expectClose, expectSameBits } from '../support/close.js';
import { randomValues } from '../support/problems.js';
import { times } from '../support/waves.js';

function product(entryAt, values) {
  const result = new Float64Array(values.length);
  for (let row = 0; row < values.length / 2; row++) {
    for (let column = 0; column < values.length / 2; column++)
      times(entryAt(row, column), values.subarray(2 * column)).forEach(
        (part, at) => (result[2 * row + at] += part),
      );
  }
  return result;
}

test.each([1, 2, 7, 50])('a Toeplitz matrix of order %s is applied and solved', (size) => {
  const column = randomValues(2 * size, size).map(
    (part, at) => part / (1 + (at >> 1) ** 2) + 5 * Number(at === 0),
  );
  const x = randomValues(2 * size, 99);
  const image = product((row, other) => column.subarray(2 * Math.abs(row - other)), x);
  const applied = x.slice();
  toeplitzProduct(column)(applied);
  expectClose(applied, image, { absolute: 1e-13 });
  finish(toeplitzSolver(column)).solve(image);
  expectClose(image, x, { absolute: 1e-13 });
});

test.each([1, 2, 3])(
  'packed factors solve rows of any width and size, with zeros on the diagonal: seed %s',
  (seed) => {
    const size = 40;
    const parts = randomValues(2 * size * size, seed);
    const entryAt = (row, column) => {
      const isThere =
        Math.abs(row - column) <= (row % 9 === 0 ? 8 : 1) && (row !== column || row % 4 > 0);
      return [0, 1].map(
        (part) => Number(isThere) * 1e6 ** (row % 3) * parts[2 * (size * row + column) + part],
      );
    };
    const factors = new PackedFactors(size, (add) => {
      for (let at = 0; at < size * size; at++) {
        const place = [Math.floor(at / size), at % size];
        if (entryAt(...place)[0] !== 0) add(...place, ...entryAt(...place));
      }
    });
    const x = randomValues(2 * size, 7);
    const image = product(entryAt, x);
    factors.solve(image);
    expectClose(image, x, { absolute: 1e-11 });
  },
);

test.each([1, 2, 13])('a series of %s matrices is divided by another', (count) => {
  const places = [0, 1, 2];
  const seriesOf = (seed, diagonal) =>
    places.map((row) =>
      places.map((column) =>
        randomValues(2 * count, seed + 300 * row + 70 * column).map(
          (part, at) => part + diagonal * Number(at === 0 && row === column),
        ),
      ),
    );
  const [dividend, divisor] = [seriesOf(1, 0), seriesOf(2, 9)];
  const quotient = finish(divideSeries(dividend, divisor));
  for (const [row, column] of places.flatMap((one) => places.map((other) => [one, other]))) {
    const terms = places.map((inner) =>
      product(
        (late, early) =>
          late < early ? [0, 0] : quotient[row][inner].subarray(2 * (late - early)),
        divisor[inner][column],
      ),
    );
    expectClose(
      terms[0].map((part, at) => part + terms[1][at] + terms[2][at]),
      dividend[row][column],
      { absolute: 1e-13 },
    );
  }
});

test.each([3, 50])(
  'GMRES with a memory of %s solves a system, and a second with no right side',
  async (memory) => {
    const parts = randomValues(800, 5);
    const entryAt = (row, column) =>
      [0, 1].map((part) => parts[40 * row + 2 * column + part] + 8 * Number(row === column));
    const apply = (values, result) => result.set(product(entryAt, values));
    const x = randomValues(40, 6);
    const solver = new KrylovSolver(40, memory);
    const [values, zeros] = [product(entryAt, x), new Float64Array(40)];
    for (const side of [values, zeros])
      await solver.solve({ values: side, apply }, async (_size, relative) => relative > 1e-13);
    expectClose(values, x, { absolute: 1e-12 });
    expectClose(zeros, new Float64Array(40), {});
  },
);

test('the passes over resident arrays give the bits of those over plain ones', () => {
  const factor = { re: 0.3, im: -1.7 };
  const run = (create) => {
    const [one, two, three] = [1, 2, 3].map((seed) => {
      const values = create(14);
      values.set(randomValues(14, seed));
      return values;
    });
    const rho = create(7);
    resident.addMultiple(resident.setScaled(one, 0.7, one), factor, two);
    resident.addScaled(resident.setMultiple(two, factor, two), -0.1, three);
    resident.setThreePoint(three, 0.8, 0.1, one);
    resident.setProduct(one, factor, two, three);
    resident.setDensities(rho, one, 1e-3);
    return [...one, ...two, ...three, ...rho];
  };
  expectSameBits(
    run(resident.residentDoubles),
    run((length) => new Float64Array(length)),
  );
});
