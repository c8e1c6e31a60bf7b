import { test } from 'vitest';
import { ringOrdering } from '../../numerics/banded.js';
import { CausalSystem } from '../../numerics/causal-system.js';
import { finish } from '../../numerics/sliced.js';
import { expectClose } from '../support/close.js';
import { randomValues } from '../support/problems.js';

/** (I − L) g by the definition. */
function applyByDefinition({ size, lags, rows, columns, values }, g, steps) {
  const d = g.slice();
  rows.forEach((row, entry) => {
    for (let step = 0; step < steps; step++) {
      for (let earlier = 0; earlier <= step; earlier++) {
        const [lRe, lIm] = values.subarray(2 * (entry * lags + step - earlier));
        const [gRe, gIm] = g.subarray(2 * (earlier * size + columns[entry]));
        d[2 * (step * size + row)] -= lRe * gRe - lIm * gIm;
        d[2 * (step * size + row) + 1] -= lRe * gIm + lIm * gRe;
      }
    }
  });
  return d;
}

test.each([1, 2, 31, 32, 33, 64, 65, 100, 257])(
  'recovers g with %i lags, and for a shorter window',
  (lags) => {
    const rows = [0, 0, 1, 2, 2, 3, 1];
    const columns = [3, 1, 2, 2, 0, 0, 0];
    const values = randomValues(2 * rows.length * lags, lags).map(
      (value) => value / (3 + lags / 4),
    );
    const matrix = { size: 4, lags, rows, columns, values };
    const system = new CausalSystem(matrix, ringOrdering);
    for (const steps of [lags, Math.ceil(0.7 * lags)]) {
      const g = randomValues(2 * matrix.size * steps, steps + 1);
      const solved = applyByDefinition(matrix, g, steps);
      finish(system.solve(solved, steps));
      expectClose(solved, g, { absolute: 1e-13 });
    }
  },
);
