// The figures are those of Nissen and Kreiss, Commun. Comput. Phys. 9 (2011).

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { change } from '../../support/problems.js';
import { film, gap, gapOverTime, within } from '../../support/waves.js';

const FIRST_NORM = (Math.PI / 2) ** 0.25;

/** On a grid that has a node at x = 5. */
function packet(width, time, right, to = 5) {
  const [before, beyond] = [Math.ceil(10 / width), Math.round((to - 5) / width)];
  return {
    domain: {
      x: { from: 5 - before * width, to: 5 + beyond * width, cells: before + beyond },
      boundary: { left: 'dirichlet', right },
    },
    initial: 'exp(-x^2 + 10i*x)',
    time,
    scheme: { space: 'fd2' },
  };
}

async function layerErrors(width, time, layers) {
  const every = Math.round(0.002 / time.step);
  const reference = await film(packet(width, time, 'dirichlet', 13 + 20 * time.end), every);
  const errors = [];
  for (const layer of layers) {
    const run = await film(
      packet(width, time, { kind: 'pml', coefficients: 'mean', ...layer }),
      every,
    );
    errors.push(gapOverTime(run, reference) / FIRST_NORM);
  }
  return errors;
}

const SHORT = { end: 0.6, step: 1e-4 };

test('the echo from the wall is exp(−ak + a²)', async () => {
  const layers = [1, 1.5].map((strength) => ({ power: 8, width: 2, strength }));
  expect(await layerErrors(0.01, { end: 1, step: 2e-4 }, layers)).toEqual([
    within(0.03, 4.765e-2),
    within(0.03, 1.12e-2),
  ]);
});

test.each([
  [0.032, 7.9065e-8],
  [0.016, 1.9766e-8],
])('a grid of %d reflects the published %d', async (width, error) => {
  expect(await layerErrors(width, SHORT, [{ width: 4, strength: 10 }])).toEqual([
    within(0.01, error),
  ]);
});

describe('the published rule', () => {
  const rule = { wavenumber: 10, tolerance: 0.1 * 4.553e-2, reflectionConstant: 1.977e-3 };

  test('gives the published layer', async () => {
    const { summary } = await solve(
      packet(0.016, { end: 1e-4, step: 1e-4 }, { kind: 'pml', ...rule }),
    );
    const { width, strength } = summary.settings.domain.boundary.right;
    expect(width).toBeCloseTo(0.192, 12);
    expect(Math.abs(strength - 12.23)).toBeLessThan(0.02);
  });

  test('gives the published error, and a smaller one with the stretch at the middle of a cell', async () => {
    const [mean, midpoint] = await layerErrors(0.016, SHORT, [
      rule,
      { ...rule, coefficients: 'midpoint' },
    ]);
    expect(mean).toEqual(within(0.02, 8.767e-3));
    expect(midpoint).toBeLessThan(2e-3);
  });
});

describe.each(['p1', 'fd2'])('a layer of its own design, under %s,', (space) => {
  // One packet stands still and spreads, one is slow, and one has eight nodes in a wavelength.
  const mixed = {
    equation: { kinetic: 0.5, potential: -3 },
    domain: { x: { from: -6, to: 6, step: 0.025 } },
    initial: 'exp(-2x^2) + exp(-x^2 - 3i*x) + exp(-x^2 + 30i*x)',
    time: { end: 6, step: 0.004 },
    scheme: { space },
  };

  test.each([1e-3, undefined, 1e-9])(
    'keeps any wave within the tolerance %d',
    async (tolerance) => {
      const exact = await film(change(mixed, { 'domain.boundary': 'transparent' }), 25);
      const run = await film(change(mixed, { 'domain.boundary': { kind: 'pml', tolerance } }), 25);
      const error = gapOverTime(run, exact) / gap(run.frames[0].u, undefined, 0.025);
      expect(error).toBeLessThan(tolerance ?? 1e-6);
      // It is not needlessly wide.
      expect(error).toBeGreaterThan(1e-3 * (tolerance ?? 1e-6));
      expect(run.summary.warnings.filter((text) => !text.includes('resolve'))).toEqual([]);
    },
  );
});

test('between subdomains a tighter layer takes fewer iterations, down to the few of an exact condition', async () => {
  const iterationsOf = async (transmission) => {
    const solver = { method: 'classical', subdomains: 2, transmission };
    const problem = {
      ...packet(0.02, { end: 0.3, step: 1e-3 }, 'dirichlet'),
      initial: 'exp(-4(x+3)^2 + 10i*x)',
      solver,
    };
    return (await solve(problem)).summary.iterations;
  };
  const counts = [];
  for (const tolerance of [1e-1, 1e-3, 1e-6])
    counts.push(await iterationsOf({ kind: 'pml', tolerance }));
  expect(counts[0]).toBeGreaterThan(counts[1]);
  expect(counts[2]).toBeLessThanOrEqual((await iterationsOf('transparent')) + 1);
});
