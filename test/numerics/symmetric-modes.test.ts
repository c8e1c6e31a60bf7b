import { expect, test } from 'vitest';
import { symmetricModes } from '../../numerics/symmetric-modes.js';
import { expectClose } from '../support/close.js';
import { randomValues } from '../support/problems.js';

test('the second difference has the eigenvalues 4 sin²(kπ/(2n + 2))', () => {
  const { values } = symmetricModes(new Float64Array(30).fill(2), new Float64Array(29).fill(-1));
  const exact = Array.from({ length: 30 }, (_, k) => 4 * Math.sin(((k + 1) * Math.PI) / 62) ** 2);
  expectClose(values.sort(), exact, { absolute: 1e-14 });
});

test.each([1, 2, 7, 40])('the modes of a drawn matrix of size %d give it back', (size) => {
  const [diagonal, couplings] = [randomValues(size, size), randomValues(size - 1, 99)];
  const { values, vectors } = symmetricModes(diagonal, couplings);
  for (let row = 0; row < size; row++) {
    for (let column = row; column < size; column++) {
      const entry = values.reduce(
        (sum, value, mode) =>
          sum + value * vectors[mode * size + row] * vectors[mode * size + column],
        0,
      );
      expect(entry).toBeCloseTo([diagonal[row], couplings[row]][column - row] ?? 0, 13);
    }
  }
});
