import fc from 'fast-check';
import { expect, test } from 'vitest';
import { divideEvenly, nodePosition } from '../../equations/grid.js';

test('a step written as a decimal or a fraction gives the count that was meant', () => {
  const count = fc.integer({ min: 1, max: 1e7 });
  const property = fc.property(count, fc.integer({ min: 1, max: 999 }), (steps, digits) => {
    const expected = { count: steps, exact: true };
    expect(divideEvenly(Number(`${steps * digits}e-5`), Number(`${digits}e-5`))).toEqual(expected);
    expect(divideEvenly(digits, digits / steps)).toEqual(expected);
  });
  fc.assert(property, { seed: 3, numRuns: 500 });
});

test('a step longer than the length gives one part', () => {
  expect(divideEvenly(1, 5)).toEqual({ count: 1, exact: false });
});

test('the ends, and a node at the origin, are exact', () => {
  const side = fc.integer({ min: 1, max: 5000 });
  const property = fc.property(side, side, (left, right) => {
    const grid = { from: -left / 10, to: right / 10, cells: left + right, periodic: false };
    const positions = [0, left, left + right].map((node) => nodePosition(grid, node));
    expect(positions).toEqual([grid.from, 0, grid.to]);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});
