import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History, Weights } from '../../numerics/history.js';
import { expectClose } from '../support/close.js';
import { randomValues } from '../support/problems.js';

const weights = randomValues(2 * 4096, 1);

function directSum(values) {
  const sum = { re: 0, im: 0 };
  values.forEach(({ re, im }, k) => {
    const [wRe, wIm] = weights.subarray(2 * (values.length - k));
    sum.re += wRe * re - wIm * im;
    sum.im += wRe * im + wIm * re;
  });
  return sum;
}

test('gives the direct sum through any mix of kept and discarded windows', () => {
  const windows = fc.array(
    fc.record({ steps: fc.integer({ min: 1, max: 200 }), isKept: fc.boolean(), seed: fc.nat() }),
    { maxLength: 8 },
  );
  fc.assert(
    fc.property(windows, (plan) => {
      const history = new History(new Weights((count) => weights.slice(0, 2 * count)));
      let kept = [];
      for (const { steps, isKept, seed } of plan) {
        const memory = history.save();
        const values = [...kept];
        const drawn = randomValues(2 * steps, seed);
        for (let step = 0; step < steps; step++) {
          if (step % 7 === 0) expectClose(history.past(), directSum(values), { absolute: 1e-12 });
          values.push({ re: drawn[2 * step], im: drawn[2 * step + 1] });
          history.push(values.at(-1));
        }
        if (isKept) kept = values;
        else history.restore(memory);
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('transforms O(n log n) values in all, though every step is tried three times', () => {
  const steps = 2 ** 15;
  const counted = new Weights((count) => new Float64Array(2 * count));
  const spectrum = counted.spectrum.bind(counted);
  let transformed = 0;
  counted.spectrum = (size) => ((transformed += size), spectrum(size));
  const history = new History(counted);
  for (let step = 0; step < steps; step++) {
    const memory = history.save();
    for (let trial = 0; trial < 3; trial++) {
      history.restore(memory);
      history.past();
      history.push({ re: 1, im: 0 });
    }
  }
  expect(transformed).toBeGreaterThan(steps);
  expect(transformed).toBeLessThan(2 * steps * Math.log2(steps));
});
