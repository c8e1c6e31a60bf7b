import { expect, test } from 'vitest';
import { InputError, scatterPlaneWave } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';

const both = (layer) => {
  const { reflection, transmission } = scatterPlaneWave(layer);
  return [reflection, transmission];
};

const quintic = { potential: '-10i*(2*x/10)^5', width: 10, wavenumber: 10 };

test('the quintic layer lets less than 5e-10 out, at any scale', () => {
  expect(Math.max(...both(quintic))).toBeLessThan(5e-10);
  const slower = { potential: '-2.5i*(2*x/20)^5', width: 20, wavenumber: 5 };
  expectClose(both(slower), both(quintic), { relative: 0.01 });
  const lighter = { ...quintic, kinetic: 3, potential: (x) => ({ re: 0, im: -30 * (x / 5) ** 5 }) };
  expectClose(both(lighter), both(quintic), { relative: 0.01 });
});

test('the linear layer lets more than 1e-4 out', () => {
  const amplitudes = both({ ...quintic, potential: '-33i*x/10' });
  expect(Math.max(...amplitudes)).toBeGreaterThan(1e-4);
  expectClose(amplitudes, [4.1e-4, 2.8e-4], { absolute: 5e-6 });
});

test.each([
  ['above', 3],
  ['level with', 4],
  ['below', 5],
  ['far below', 10004],
])('a wave %s a square barrier follows the textbook', (_, height) => {
  const gap = 4 - height;
  const wave = gap > 0 ? Math.sin(2 * Math.sqrt(gap)) : Math.sinh(2 * Math.sqrt(-gap));
  const excess = (height ** 2 / 16) * (gap === 0 ? 4 : wave ** 2 / Math.abs(gap));
  const [reflection, transmission] = both({ potential: height, width: 2, wavenumber: 2 });
  expectClose(transmission, (1 + excess) ** -0.5, { relative: 1e-10 });
  expectClose(reflection, Math.sqrt(excess / (1 + excess)), { relative: 1e-10 });
});

test('a wall of any height reflects everything', () => {
  expectClose(both({ ...quintic, potential: 1e30 }), [1, 0], { absolute: 1e-12 });
});

test.each([
  [{ width: 0 }, 'width = 0: must be greater than 0'],
  [{ width: 1e9 }, 'width = 1000000000: wavenumber · width'],
  [{ wavenumber: undefined }, 'wavenumber: is missing'],
  [{ wavenumber: 1e-200 }, 'wavenumber = 1e-200: it is too small'],
  [{ potential: 't*x' }, 'potential = "t*x"'],
  [{ potential: () => NaN }, 'not finite at x = 0.005'],
  [{ widht: 1 }, 'Did you mean "width"'],
])('%o is refused', (change, message) => {
  const call = () => scatterPlaneWave({ ...quintic, ...change });
  expect(call).toThrow(InputError);
  expect(call).toThrow(message);
});
