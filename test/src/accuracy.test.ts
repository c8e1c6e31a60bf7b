// Against values that do not come from this code: LAPACK, exact solutions and dense algebra.

import { describe, expect, test } from 'vitest';
import { readProblem, solve } from '../../src/index.js';
import { distance, expectClose, valueAt } from '../support/close.js';
import { denseSolution } from '../support/dense.js';
import { change, GAUSSIAN, lively } from '../support/problems.js';
import { LONG_DOMAIN } from '../support/reference-values.js';

const SOLVERS = [{ method: 'single-domain' }, { method: 'direct', subdomains: 3 }];

function polar(size, angle) {
  return { re: size * Math.cos(angle), im: size * Math.sin(angle) };
}

test.each(['auto', 'single-domain'])(
  'long-domain gives the value of LAPACK under %s',
  async (method) => {
    const result = await solve({ ...(await readProblem('long-domain')), solver: { method } });
    expect(result.x.get(LONG_DOMAIN.node)).toBe(10);
    expectClose(valueAt(result, LONG_DOMAIN.node), LONG_DOMAIN.value, { absolute: 1e-8 });
  },
);

describe.each(['p1', 'fd2'])('%s', (space) => {
  test.each([
    'dirichlet',
    'neumann',
    'periodic',
    { left: { kind: 'robin', p: 3 }, right: 'dirichlet' },
  ])('with %j ends is the textbook scheme', async (boundary) => {
    const problem = change(lively, {
      'equation.potential': 'x^2 + sin(3*x) - 0.1i*x',
      'domain.x.cells': 11,
      'domain.boundary': boundary,
      scheme: { space },
    });
    const { state, mass, energy } = denseSolution(problem);
    for (const solver of SOLVERS) {
      const { final, summary } = await solve({ ...problem, solver });
      expectClose(final, state, { absolute: 1e-13 });
      expectClose([summary.mass, summary.energy], [mass, energy], { relative: 1e-13 });
    }
  });

  /** The error against a coherent state of the harmonic oscillator, which starts at rest at 2. */
  async function coherentError(cells, steps) {
    const { x, final } = await solve({
      equation: { kinetic: 0.5, potential: 'x^2/2' },
      domain: { x: { from: -10, to: 10, cells } },
      initial: 'exp(-(x-2)^2/2)',
      time: { end: 1, step: 1 / steps },
      scheme: { space },
      solver: { subdomains: 8 },
    });
    const [q, p] = [2 * Math.cos(1), -2 * Math.sin(1)];
    return distance(
      final,
      Array.from(x.data, (at) => polar(Math.exp(-((at - q) ** 2) / 2), p * (at - q / 2) - 1 / 2)),
    );
  }

  test.each([
    ['h', [200, 400, 800].map((cells) => [cells, 8000])],
    ['Δt', [40, 80, 160].map((steps) => [40000, steps])],
  ])('is of second order in %s', async (_variable, grids) => {
    const errors = [];
    for (const [cells, steps] of grids) errors.push(await coherentError(cells, steps));
    const orders = [Math.log2(errors[0] / errors[1]), Math.log2(errors[1] / errors[2])];
    expectClose(orders, [2, 2], { absolute: 0.02 });
  });
});

test.each(SOLVERS)('at h = 1e-5, $method keeps the digits of the potential', async (solver) => {
  // cos kx is an eigenvector of the P1 matrices, so the discrete solution is known exactly.
  // Rounding V into the diagonal 2/h, or even into the multipliers, would fail this.
  const [h, k, potential, step, steps] = [1e-5, 3 * Math.PI, 100.1, 1e-3, 100];
  const { x, final } = await solve({
    equation: { potential },
    domain: { x: { from: 0, to: 1, step: h }, boundary: 'neumann' },
    initial: 'cos(3*pi*x)',
    time: { end: steps * step, step },
    solver,
  });
  const rise = 4 * Math.sin((k * h) / 2) ** 2;
  const energy = potential + rise / (h * h * (1 - rise / 6));
  const angle = -2 * steps * Math.atan((energy * step) / 2);
  expectClose(
    final,
    Array.from(x.data, (at) => polar(Math.cos(k * at), angle)),
    { absolute: 2e-12 },
  );
});

describe('a free Gaussian', () => {
  const free = {
    equation: { kinetic: 0.5 },
    domain: { x: { from: -20, to: 20, step: 0.05 } },
    initial: GAUSSIAN,
  };

  test('keeps its mass 1 over a long time, with no rescaling', async () => {
    const masses = [];
    const problem = {
      ...free,
      time: { end: 10, step: 0.01 },
      solver: { subdomains: 4 },
      output: { every: 50 },
    };
    for (const space of ['p1', 'fd2']) {
      await solve(
        { ...problem, scheme: { space } },
        { onSnapshot: ({ mass }) => masses.push(mass) },
      );
    }
    // The mass of the interpolant, which P1 keeps, is (2 + exp(−h²/4))/3.
    const interpolated = (2 + Math.exp(-(0.05 ** 2) / 4)) / 3;
    expectClose(masses, [...Array(21).fill(interpolated), ...Array(21).fill(1)], {
      absolute: 1e-12,
    });
  });

  test('turns its phase the right way', async () => {
    const problem = change(free, { 'domain.x.step': 0.001, time: { end: 1, step: 5e-4 } });
    expectClose(
      valueAt(await solve(problem), 20000),
      { re: 0.58353966, im: -0.24171004 },
      { absolute: 1e-7 },
    );
  });
});

test('a Robin end reflects the share ((k − p)/(k + p))² of a wave', async () => {
  const { summary } = await solve({
    domain: {
      x: { from: -60, to: 20, cells: 16000 },
      boundary: { right: { kind: 'robin', p: 2 } },
    },
    initial: '(16*pi)^(-1/4) * exp(-x^2/32 + 6i*x)',
    time: { end: 4, step: 1e-3 },
  });
  expectClose(summary.mass, 0.25, { absolute: 1e-3 });
});
