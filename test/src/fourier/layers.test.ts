import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { strengthFor } from '../../../transmission/absorbing-potential.js';
import { expectClose, expectSameBits, flat } from '../../support/close.js';
import { solveInFolder } from '../../support/folders.js';
import { freePacket, layer, measureBy, solveBy } from '../../support/fourier.js';
import { temporaryFolder } from '../../support/shell.js';
import { finalError, polar, times } from '../../support/waves.js';

function packet({ k = 4, end = 2, step = 0.01, cells = 128, boundary = 'transparent', ...rest }) {
  return {
    domain: { x: { from: -8, to: 8, cells }, boundary },
    initial: `exp(-x^2/2 + ${k}*i*x)`,
    time: { end, step },
    ...rest,
  };
}

const finalOf = async (settings) => (await solveBy('strang', packet(settings))).final;

test('the strength follows the published formula', () => {
  expectClose(strengthFor(10, 10, 1), 9.8517, { absolute: 5e-5 });
  expect(strengthFor(10, 2, 1)).toBe(22);
});

test.each([
  [0, 20],
  [1, 10],
  [4, 3],
  [-4, 3],
])('the usual layers pass a packet with k = %f to within 1e-5 until t = %f', async (k, end) => {
  const result = await solveBy('strang', packet({ k, end, step: 0.02, cells: 64 }));
  expect(finalError(result, freePacket(k))).toBeLessThan(1e-5);
});

test.each([
  ['dirichlet', -1],
  ['neumann', 1],
])('a packet that is sent back by %s leaves at the other end', async (wall, sign) => {
  for (const normal of [-1, 1]) {
    const boundary = normal > 0 ? { left: layer(), right: wall } : { left: wall, right: layer() };
    const result = await solveBy('strang', packet({ k: 4 * normal, end: 4, boundary }));
    const free = freePacket(4 * normal);
    const withImage = (x, t) => {
      const [direct, image] = [free(x, t), free(16 * normal - x, t)];
      return direct.map((value, part) => value + sign * image[part]);
    };
    expect(finalError(result, withImage)).toBeLessThan(1e-5);
  }
});

test('another kinetic is another unit of time', async () => {
  const slow = await finalOf({ equation: { kinetic: 0.25 }, end: 8, step: 0.04 });
  expectClose(slow, await finalOf({}), { absolute: 1e-13 });
});

test.each([0, 1e-120, 1e120])('an amplitude of %s is absorbed like any other', async (size) => {
  const scaled = await finalOf({ initial: `${size}*exp(-x^2/2 + 4i*x)` });
  const expected = flat(await finalOf({})).map((value) => size * value);
  expectClose(scaled, expected, { absolute: 1e-13 * size });
});

test.each([layer(), { left: 'neumann', right: layer() }])(
  'mass and energy are those of the domain while the wave crosses its end, with %j',
  async (boundary) => {
    const equation = { potential: 2 };
    const seen = await measureBy('strang', packet({ end: 0.8, boundary, equation }));
    // Simpson's rule on the exact solution, for which u_x = u (ik − (x − 2kt)/(1 + 2it)).
    const [t, cells] = [0.8, 8000];
    const exact = { mass: 0, energy: 0 };
    for (let node = 0; node <= cells; node++) {
      const x = -8 + (16 * node) / cells;
      const weight = (16 / cells / 3) * (node % cells === 0 ? 1 : 2 + 2 * (node % 2));
      const [re, im] = freePacket(4)(x, t);
      const offset = (x - 8 * t) / (1 + 4 * t * t);
      exact.mass += weight * (re * re + im * im);
      exact.energy += weight * (re * re + im * im) * (offset ** 2 + (4 + 2 * t * offset) ** 2 + 2);
    }
    expect(exact.mass).toBeLessThan(0.9 * seen[0].mass);
    expectClose(seen.at(-1).mass, exact.mass, { relative: 1e-8 });
    expectClose(seen.at(-1).energy, exact.energy, { relative: 1e-8 });
  },
);

describe('within the layers', () => {
  test.each(['-2*x', (x) => -2 * x, (x, t) => -2 * x + 0 * t])(
    'V = %s goes on',
    async (potential) => {
      const result = await solveBy(
        'yoshida',
        packet({ k: 0, cells: 160, equation: { potential } }),
      );
      // A uniform field moves the free packet by 2t², and gives it the phase 2tx − 4t³/3.
      const exact = (x, t) =>
        times(freePacket(0)(x - 2 * t * t, t), polar(1, 2 * t * x - (4 * t ** 3) / 3));
      expect(finalError(result, exact)).toBeLessThan(1e-5);
    },
  );

  test('a data file keeps its values at the ends', async () => {
    const file = join(temporaryFolder(), 'ramp.csv');
    writeFileSync(file, 'x,V\n-8,8\n8,-8\n');
    const held = await finalOf({ equation: { potential: '-max(-8, min(8, x))' } });
    expectClose(await finalOf({ equation: { potential: { file } } }), held, { absolute: 1e-12 });
  });
});

test('the start may be a function, or the last state of another run', async () => {
  const boundary = 'dirichlet';
  const scheme = { space: 'fourier' };
  const initial = (x) => {
    const [re, im] = freePacket(4)(x, 0);
    return { re, im };
  };
  const out = await solveInFolder(packet({ end: 1, boundary, scheme, initial }));
  const continued = await finalOf({ end: 1, boundary, initial: { file: join(out, 'final.npy') } });
  expectClose(continued, await finalOf({ boundary }), { absolute: 1e-12 });
});

test.each(['transparent', { left: layer({ width: 3.3, strength: 2 }), right: 'transparent' }])(
  'the settings of a run with %j name its layers, and give the same bits',
  async (boundary) => {
    const first = await solve(packet({ boundary, cells: 117, scheme: { space: 'fourier' } }));
    const { settings } = first.summary;
    const { right } = settings.domain.boundary;
    expect(settings.scheme).toEqual({ space: 'fourier', time: 'strang' });
    expect(right).toEqual(layer({ variant: 'complex', width: expect.any(Number) }));
    expect(right.width).toBeGreaterThanOrEqual(10 * Math.sqrt(settings.time.end));
    const second = await solve(JSON.parse(JSON.stringify(settings)));
    expect(second.summary.settings).toEqual(settings);
    expectSameBits(second.final, first.final);
  },
);
