import fc from 'fast-check';
import { add, complex, multiply } from 'mathjs';
import { expect, test } from 'vitest';
import { BandedSolver, chainOrdering, ringOrdering } from '../../numerics/banded.js';
import { expectClose, flat } from '../support/close.js';
import { toComplexList, zeros } from '../support/dense.js';
import { randomValues } from '../support/problems.js';

test('solves random chains and rings, also with a zero diagonal', () => {
  const draw = fc.record({
    size: fc.integer({ min: 1, max: 7 }).map((half) => 2 * half),
    reach: fc.integer({ min: 1, max: 3 }),
    ring: fc.boolean(),
    hollow: fc.boolean(),
    seed: fc.nat(),
  });
  const property = fc.property(draw, ({ size, reach, ring, hollow, seed }) => {
    const random = toComplexList(randomValues(2 * size * 8, seed));
    const entries = [];
    for (let row = 0; row < size; row++) {
      for (let column = row - reach; column <= row + reach; column++) {
        if ((hollow && column === row) || (!ring && (column < 0 || column >= size))) continue;
        entries.push([row, (column + 3 * size) % size, random.pop()]);
      }
    }
    const dense = zeros(size);
    for (const [row, column, value] of entries) dense[row][column] = add(dense[row][column], value);
    const b = random.slice(0, size);
    const x = Float64Array.from(flat(b));
    const list = (put) => entries.forEach(([row, column, { re, im }]) => put(row, column, re, im));
    new BandedSolver(size, list, ring ? ringOrdering : chainOrdering).solve(x);
    expectClose(multiply(dense, toComplexList(x)), b, { absolute: 1e-14 * (1 + Math.hypot(...x)) });
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('a singular matrix gives no finite answer', () => {
  const x = Float64Array.from(flat([complex(1, 0), complex(2, 0)]));
  const ones = (put) => [0, 1, 2, 3].forEach((at) => put(at >> 1, at & 1, 1, 0));
  new BandedSolver(2, ones, chainOrdering).solve(x);
  expect(x.some(Number.isFinite)).toBe(false);
});
