import { expect, test } from 'vitest';
import {
  hatSums,
  interpolate,
  lagrangeWeights,
  nodesToInterpolate,
} from '../../numerics/resample.js';
import { collect } from '../../workers/collect.js';
import { ALONE } from '../../workers/ranks.js';
import { expectClose } from '../support/close.js';
import { randomValues } from '../support/problems.js';

const sample = (cells, curve) =>
  Float64Array.from({ length: cells + 1 }, (_, node) => curve(node / cells));
const wholeGrid = (values) => ({ first: 0, values, cells: values.length - 1 });
const cubic = (x) => 1 - 2 * x + 5 * x ** 2 - 7 * x ** 3;

function average(fine, coarse, isRing) {
  const last = coarse.length - 1;
  const [{ values }] = collect(
    ALONE,
    hatSums(wholeGrid(fine), last, isRing),
    [{ first: 0, last }],
    2,
  );
  coarse.set(coarse.map((_, node) => values[2 * node] / values[2 * node + 1]));
}

test.each([
  [3, 10],
  [7, 49],
  [10, 23],
  [49, 49],
])('interpolation from %d to %d cells is exact for a cubic', (from, to) => {
  const target = new Float64Array(to + 1).fill(NaN);
  interpolate(wholeGrid(sample(from, cubic)), wholeGrid(target));
  expectClose(target, sample(to, cubic), { absolute: 1e-14 });
});

test.each([
  [9, 40],
  [30, 31],
  [61, 17],
])(
  'every part of an interpolation from %d to %d cells needs only the nodes that it names',
  (from, to) => {
    const source = randomValues(from + 1, from);
    const whole = new Float64Array(to + 1);
    interpolate(wholeGrid(source), wholeGrid(whole));
    for (let first = 0; first <= to; first++) {
      const target = { first, cells: to, values: new Float64Array(Math.min(3, to + 1 - first)) };
      const nodes = nodesToInterpolate(from, target);
      interpolate(
        { first: nodes.first, cells: from, values: source.slice(nodes.first, nodes.last + 1) },
        target,
      );
      expect(target.values).toEqual(whole.subarray(first, first + 3));
    }
  },
);

test('Lagrange weights give the value and the slope of a cubic', () => {
  const weights = lagrangeWeights(4, 1.3);
  const apply = (key) => weights.reduce((sum, weight, node) => sum + weight[key] * cubic(node), 0);
  expectClose([apply('value'), apply('slope')], [cubic(1.3), -2 + 13 - 21 * 1.69], {
    absolute: 1e-13,
  });
});

test.each([false, true])('an average keeps the integral, on a ring: %s', (isRing) => {
  const mean = (values) =>
    (values.reduce((sum, value) => sum + value) - (values[0] + values.at(-1)) / 2) /
    (values.length - 1);
  const [fine, coarse] = [randomValues(41, 1), new Float64Array(9)];
  average(fine, coarse, isRing);
  expectClose(mean(coarse), mean(fine), { absolute: 1e-15 });
  expect(coarse[0] === coarse[8]).toBe(isRing);
});

test('an average removes a wave that sampling would take for a constant', () => {
  const coarse = new Float64Array(6);
  average(
    sample(40, (x) => Math.cos(10 * Math.PI * x)),
    coarse,
    true,
  );
  expectClose(coarse, new Float64Array(6), { absolute: 1e-15 });
});
