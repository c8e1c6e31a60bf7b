import { complex, diag, inv, multiply } from 'mathjs';
import { expect, test } from 'vitest';
import { eigenvalues } from '../../numerics/eigenvalues.js';
import { finish } from '../../numerics/sliced.js';
import { flat } from '../support/close.js';
import { toComplexList, zeros } from '../support/dense.js';
import { randomValues } from '../support/problems.js';

function expectSpectrum(matrix, expected, tolerance) {
  const found = finish(
    eigenvalues(
      Float64Array.from(flat(matrix.flat().map((value) => complex(value)))),
      matrix.length,
    ),
  );
  expect(found).toHaveLength(expected.length);
  for (const value of expected) {
    const distances = found.map(({ re, im }) => Math.hypot(re - value.re, im - value.im));
    const nearest = Math.min(...distances);
    expect(nearest).toBeLessThan(tolerance);
    found.splice(distances.indexOf(nearest), 1);
  }
}

test.each([1, 2, 3, 24])('of a full matrix of size %i with a planted spectrum', (size) => {
  const planted = toComplexList(randomValues(2 * size, size));
  if (size > 3) planted[1] = planted[0];
  const basis = planted.map((_, row) =>
    toComplexList(randomValues(2 * size, 1000 * (row + 1) ** 2)),
  );
  expectSpectrum(multiply(basis, multiply(diag(planted), inv(basis))), planted, 1e-11);
});

test('of a cyclic shift, on which an unjolted shift stands still', () => {
  const shift = zeros(9);
  shift.forEach((row, index) => (row[(index + 8) % 9] = complex(1, 0)));
  expectSpectrum(
    shift,
    shift.map((_, k) => complex({ r: 1, phi: (2 * Math.PI * k) / 9 })),
    1e-13,
  );
});

test('of the zero matrix', () => {
  expectSpectrum(zeros(4), zeros(4)[0], 1e-300);
});
