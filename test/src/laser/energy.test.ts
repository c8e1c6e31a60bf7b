import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';

// A constant field conserves a ∫|u′|² + E ∫x|u|², which for this packet is (a + E) √(π/2).
test.each(['length', 'velocity'])(
  'the energy in the %s gauge has the term of the laser',
  async (gauge) => {
    const { summary } = await solve({
      equation: { kinetic: 0.5, laser: { field: 0.8, gauge } },
      domain: { x: { from: -8, to: 8, step: 0.04 } },
      initial: 'exp(-(x - 1)^2)',
      time: { end: 1, step: 0.01 },
    });
    expect(summary.energy).toBeCloseTo(1.3 * Math.sqrt(Math.PI / 2), 2);
  },
);
