import { expect, test } from 'vitest';
import { ScatteredInterpolant } from '../../numerics/scattered.js';

test('the values of a broken line do not depend on the order in which they are asked for', () => {
  const positions = Float64Array.of(0, 1, 3, 4);
  const interpolant = new ScatteredInterpolant(
    positions,
    Float64Array.of(0, 0, 2, 0, -2, 0, 6, 0),
    2,
  );
  const values = [3.5, 0.25, 4, 2, 0, 1].map((x) => {
    const target = new Float64Array(2);
    interpolant.addTo(target, 0, x);
    return target[0];
  });
  expect(values).toEqual([2, 0.5, 6, 0, 0, 2]);
});
