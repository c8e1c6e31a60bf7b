// Every scheme of wide or explicit differences, against exact solutions and against what it must conserve.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { distance, expectClose, expectSameBits } from '../../support/close.js';
import { darkSoliton, PAIRS } from '../../support/differences.js';
import { change, lively } from '../../support/problems.js';
import { film, finalError, firstAndLast, largestGap, polar, RARELY } from '../../support/waves.js';

const ORDERS = { fd2: 2, fd4: 4, fd6: 6 };

const errorOf = async (problem, exact) => finalError(await film(problem, RARELY), exact);

async function orderOf(errorAt) {
  return Math.log2((await errorAt(1)) / (await errorAt(2)));
}

describe.each(Object.keys(ORDERS))('%s has its order in space', (space) => {
  const background = { kind: 'background', wavenumber: 1 };

  // Each is a sum of two modes on [0, 2π], with the wavenumbers 1 and 3.
  test.each([
    ['dirichlet', 'sin', Math.sin],
    ['neumann', 'cos', Math.cos],
    ['periodic', 'sin', Math.sin],
  ])('with %s ends', async (boundary, name, mode) => {
    const exact = (x, t) => {
      const [slow, fast] = [polar(mode(x), -t), polar(mode(3 * x), -9 * t)];
      return [slow[0] + fast[0], slow[1] + fast[1]];
    };
    const errorAt = (fineness) =>
      errorOf(
        {
          domain: { x: { from: 0, to: '2*pi', cells: 48 * fineness }, boundary },
          initial: `${name}(x) + ${name}(3*x)`,
          time: { end: 0.2, step: 5e-4 },
          scheme: { space, time: 'rk4' },
        },
        exact,
      );
    expectClose(await orderOf(errorAt), ORDERS[space], { absolute: 0.1 });
  });

  test('for a dark soliton on a moving background', async () => {
    const { exact, ...soliton } = darkSoliton({ a: 1, v: 1.5, k: 1 });
    const errorAt = (fineness) =>
      errorOf(
        {
          ...soliton,
          domain: { x: { from: -14, to: 14, cells: 280 * fineness }, boundary: background },
          time: { end: 0.3, step: 5e-4 },
          scheme: { space, time: 'rk4' },
        },
        exact,
      );
    expectClose(await orderOf(errorAt), ORDERS[space], { absolute: 0.15 });
  });
});

describe.each(PAIRS)('%s with %s', (space, time) => {
  const scheme = { space, time };

  test('has its order in time, with terms that depend on t and are complex', async () => {
    // A constant c has |c|⁻² = 1 + t², and so the phase −sin 3t + ln(1 + t²)/2.
    const errorAt = (fineness) =>
      errorOf(
        {
          equation: { kinetic: 0.01, potential: '3*cos(3*t)', nonlinearity: '-(1 + i)*t*rho' },
          domain: { x: { from: 0, to: 8, cells: 8 }, boundary: 'neumann' },
          initial: 1,
          time: { end: 1, step: 0.005 / fineness },
          scheme,
        },
        (_x, t) => polar((1 + t * t) ** -0.5, -Math.sin(3 * t) + Math.log(1 + t * t) / 2),
      );
    expectClose(await orderOf(errorAt), time === 'rk4' ? 4 : 2, { absolute: 0.15 });
  });
});

describe.each([
  ['fd2', 'semi-implicit'],
  ['fd2', 'dufort-frankel'],
  ['fd4', 'rk4'],
  ['fd6', 'midpoint'],
])('%s with %s', (space, time) => {
  const scheme = { space, time };

  test('lets a packet out of transparent ends, and its settings give the same bits', async () => {
    const problem = {
      equation: { potential: '2 + t + tanh(3*x)' },
      domain: { x: { from: -6, to: 6, step: 0.1 }, boundary: 'transparent' },
      initial: 'exp(-x^2) * (exp(5i*x) + exp(-4i*x))',
      time: { end: 1, step: 1e-3 },
      scheme,
    };
    const run = await film(problem, RARELY);
    const wide = { x: { from: -25, to: 25, step: 0.1 } };
    const long = await film({ ...problem, domain: wide }, RARELY);
    // Weights that are rebuilt are not exact for a V that varies.
    const [kind, allowed] = time === 'dufort-frankel' ? ['transparent', 1e-2] : ['pml', 1e-5];
    expect(largestGap(run.frames[1].u, long.frames[1].u.subarray(2 * 190))).toBeLessThan(allowed);
    expect(run.summary.mass).toBeLessThan(run.masses[0] / 3);
    expect(JSON.stringify(run.summary.settings.domain.boundary)).toContain(`"kind":"${kind}"`);
    expectSameBits((await solve(run.summary.settings)).final, run.final);
  });
});

describe.each(['fd4', 'fd6'])('%s', (space) => {
  test.each(['dirichlet', 'neumann', 'periodic'])(
    'conserves the mass and the energy with %s ends',
    async (boundary) => {
      const problem = change(lively, { 'domain.boundary': boundary, scheme: { space } });
      const [first, last] = await firstAndLast(problem);
      expectClose([last.mass, last.energy], [first.mass, first.energy], { relative: 1e-12 });
      for (const time of ['midpoint', 'relaxation']) {
        const nonlinear = change(problem, { 'equation.nonlinearity': '-rho', 'scheme.time': time });
        expectClose((await solve(nonlinear)).summary.mass, first.mass, { relative: 1e-12 });
      }
    },
  );

  test('measures the mass and the energy of a soliton to its order', async () => {
    const measured = async (fineness) => {
      const [first] = await firstAndLast({
        equation: { nonlinearity: '-2*rho' },
        domain: { x: { from: -20, to: 20, cells: 300 * fineness }, boundary: 'pml' },
        initial: 'sech(x) * exp(2i*x)',
        time: { end: 1e-3, step: 1e-3 },
        scheme: { space },
      });
      expectClose(first.mass, 2, { relative: 1e-13 });
      return Math.abs(first.energy - (8 - 2 / 3));
    };
    expectClose(await orderOf(measured), ORDERS[space], { absolute: 0.1 });
  });

  test('takes a potential that is a hard wall', async () => {
    const walled = (height) =>
      solve(
        change(lively, {
          'equation.potential': `${height} * (x > 2)`,
          initial: '(x < 1.9) * exp(-x^2 + 2i*x)',
          scheme: { space },
        }),
      );
    expectClose((await walled(1e200)).final, (await walled(1e30)).final, { absolute: 1e-12 });
  });
});

test.each([
  { left: { kind: 'robin', p: 3 }, right: 'dirichlet' },
  { left: 'neumann', right: { kind: 'background', wavenumber: 2 } },
  { kind: 'pml', width: 1, strength: 9, power: 2, angle: 0.5, wall: 'neumann' },
  { kind: 'pml', width: 0.5, strength: 3, coefficients: 'mean' },
  'periodic',
])('under fd2, short steps of rk4 tend to those of midpoint with the ends %j', async (boundary) => {
  const problem = change(lively, {
    'domain.boundary': boundary,
    initial: 'exp(-8*(x - 0.5)^2) * cos(4*x)',
    time: { end: 0.3, step: 1e-4 },
  });
  const [explicit, implicit] = await Promise.all(
    ['rk4', 'midpoint'].map((time) => solve({ ...problem, scheme: { space: 'fd2', time } })),
  );
  expect(distance(explicit.final, implicit.final)).toBeLessThan(1e-4);
  expectClose(explicit.summary.energy, implicit.summary.energy, { relative: 1e-4 });
});

test.each(['rk4', 'semi-implicit', 'dufort-frankel'])(
  'with a carrier, %s follows a packet of three nodes in a wavelength',
  async (time) => {
    const exact = (x, t) => {
      const spread = 1 + 16 * t * t;
      const squared = (x - 40 * t) ** 2 / spread;
      const angle = 20 * x - 400 * t + 4 * t * squared - Math.atan(4 * t) / 2;
      return polar(spread ** -0.25 * Math.exp(-squared), angle);
    };
    const problem = {
      domain: { x: { from: -6, to: 8, step: 0.1 } },
      initial: 'exp(-x^2 + 20i*x)',
      time: { end: 0.02, step: 2e-5 },
      scheme: { space: 'fd2', time, carrier: 20 },
    };
    // The error of the central difference is 2k t h² max|φ‴|/6 = 5e-3.
    expect(await errorOf(problem, exact)).toBeLessThan(7e-3);
  },
);
