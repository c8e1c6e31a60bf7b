// The figures are those of Liang's dissertation (2015), or of its problems computed again with dense algebra.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { component, example } from '../../support/companions.js';
import { change } from '../../support/problems.js';
import {
  errorsOf,
  film,
  finalError,
  firstAndLast,
  gap,
  largestGap,
  polar,
  RARELY,
  within,
} from '../../support/waves.js';

const finalOf = async (problem) => (await solve(problem)).final.re.data;

test.each([
  ['fd2', [5.95e-3, 1.663e-2, 3.32e-2]],
  ['compact', [5.6e-5, 2.17e-4, 1.193e-3]],
])('the Manakov soliton has the published errors under %s', async (space, published) => {
  const soliton = 'sech(x)*exp(i*x/2)';
  const problem = {
    equation: {
      kind: 'coupled',
      coupling: [
        [-1, -1],
        [-1, -1],
      ],
    },
    domain: { x: { from: -20, to: 60, step: 0.1 } },
    initial: [soliton, soliton],
    time: { end: 30, step: 0.01 },
    scheme: { space, time: 'etd-crank-nicolson' },
  };
  const { x, frames } = await film(problem, 500);
  const errors = [1, 3, 6].map((frame) => {
    const u = component(frames[frame].u, 1, 2);
    return Math.max(
      ...x.map((at, node) =>
        Math.abs(Math.hypot(u[2 * node], u[2 * node + 1]) - 1 / Math.cosh(at - frames[frame].time)),
      ),
    );
  });
  expect(errors).toEqual(published.map((error) => within(0.05, error)));
});

describe('one soliton', async () => {
  const problem = await example('fractional-soliton', { 'equation.power': 1 });

  test('ETDRK4 is of order 4 in time, and ETD Crank–Nicolson of order 2', async () => {
    const reference = await finalOf(change(problem, { 'time.step': 1 / 3200 }));
    const errorsBy = (time) =>
      Promise.all(
        [50, 100].map(async (steps) =>
          gap(
            await finalOf(change(problem, { 'time.step': 1 / steps, 'scheme.time': time })),
            reference,
            0.1,
          ),
        ),
      );
    const [fourth, second] = [await errorsBy('etdrk4'), await errorsBy('etd-crank-nicolson')];
    expect(fourth).toEqual([within(0.02, 2.77e-6), within(0.02, 1.68e-7)]);
    expect(second).toEqual([within(0.02, 5.42e-3), within(0.02, 1.33e-3)]);
    expect(Math.log2(fourth[0] / fourth[1])).toBeGreaterThanOrEqual(3.8);
    expect(Math.log2(second[0] / second[1])).toEqual(within(0.05, 2));
  });

  test('the compact scheme is of order 4 in space, and has the exact energy', async () => {
    const exact = (x, t) => polar(1 / Math.cosh(x - 4 * t), 2 * x - 3 * t);
    const runs = await Promise.all(
      [0.1, 0.05].map((step) =>
        film(change(problem, { 'domain.x.step': step, 'time.step': 0.005 }), RARELY),
      ),
    );
    expect(Math.log2(finalError(runs[0], exact) / finalError(runs[1], exact))).toEqual(
      within(0.03, 4),
    );
    expect(runs[1].summary.energy).toEqual(within(1e-4, 22 / 3));
  });

  test.each([
    [1, 1.532e-9],
    [0.85, 1.9e-8],
  ])('under the power %s its norm drifts by the share %s', async (power, drift) => {
    const [first, last] = await firstAndLast(change(problem, { 'equation.power': power }));
    expect(Math.abs(Math.sqrt(last.mass / first.mass) - 1)).toEqual(within(0.05, drift));
  });
});

// After one short step, a real u has gained the imaginary part −Δt B⁻¹H u.
test('the compact fractional derivative of a Gaussian is of order 4', async () => {
  const exact = (2 ** 1.5 * 0.906402477055477) / Math.sqrt(Math.PI);
  const errorAt = async (step) => {
    const { final } = await solve({
      equation: { kind: 'coupled', power: 0.75 },
      domain: { x: { from: -10, to: 10, step } },
      initial: 'exp(-x^2)',
      time: { end: 1e-5, step: 1e-5 },
    });
    return Math.abs(-final.im.get(Math.round(10 / step)) / 1e-5 - exact);
  };
  const errors = [await errorAt(0.1), await errorAt(0.05)];
  expect(errors).toEqual([within(0.01, 2.46e-5), within(0.01, 1.54e-6)]);
  expect(Math.log2(errors[0] / errors[1])).toBeGreaterThanOrEqual(3.8);
});

describe('extrapolated splitting', () => {
  const side = { from: -10, to: 10, step: 0.5 };

  // A step of ours is two of the paper's.
  test('is of order 2', async () => {
    const finals = await Promise.all(
      [100, 200, 400].map((steps) =>
        finalOf({
          equation: { kind: 'coupled', power: 0.9, nonlinearity: '-2rho' },
          domain: { x: side, y: side },
          initial: 'sech(x)*sech(y)*exp(i*(x + y))',
          time: { end: 1, step: 2 / steps },
        }),
      ),
    );
    const gaps = [largestGap(finals[0], finals[1]), largestGap(finals[1], finals[2])];
    expect(gaps).toEqual([within(0.03, 6.6e-3), within(0.03, 1.7e-3)]);
    expect(gaps[0] / gaps[1]).toBeGreaterThanOrEqual(3.6);
  });

  test('of a linear equation gives the product of two lines', async () => {
    const [time, y] = [
      { end: 0.2, step: 0.001 },
      { from: -6, to: 7, cells: 20 },
    ];
    const onLine = (power, x, initial) =>
      finalOf({
        equation: { kind: 'coupled', power },
        domain: { x },
        initial,
        time,
        scheme: { space: 'fd2' },
      });
    const [inX, inY] = [
      await onLine(1, side, 'exp(-x^2/2 + i*x)'),
      await onLine(0.6, y, 'exp(-x^2/3)'),
    ];
    const product = Float64Array.from({ length: 41 * 42 }, (_, at) => {
      const [[a, b], [c, d]] = [
        inX.subarray(2 * Math.floor(at / 42)),
        inY.subarray((at % 42) & ~1),
      ];
      return at % 2 === 0 ? a * c - b * d : a * d + b * c;
    });
    const problem = {
      equation: { kind: 'coupled', power: [1, 0.6] },
      domain: { x: side, y },
      initial: 'exp(-x^2/2 + i*x - y^2/3)',
      time,
    };
    expect(largestGap(await finalOf(problem), product)).toBeLessThan(2e-6);
  });
});

describe('discontinuous Galerkin cells', () => {
  const planeWave = (x, t) => polar(1, x + t / 2);

  test.each([1, 2, 3])('of degree %s have one order more', async (degree) => {
    const errorOn = async (cells) => {
      const changes = {
        'domain.x.cells': cells,
        'scheme.space.degree': degree,
        time: { end: 0.2, step: 2e-4 },
      };
      return Math.max(...errorsOf(await film(await example('steepening', changes), 20), planeWave));
    };
    expect(Math.log2((await errorOn(16)) / (await errorOn(32)))).toEqual(within(0.07, degree + 1));
  });

  // The scheme on the one mode, as a scalar recurrence, errs by 6.554e-4. The dissertation has 6.13e-5.
  test('have the error in time of a plane wave', async () => {
    const changes = {
      'domain.x.cells': 128,
      time: { end: 5, step: 0.01 },
      'scheme.time': 'etd-crank-nicolson',
    };
    const error = finalError(await film(await example('steepening', changes), RARELY), planeWave);
    expect(error).toEqual(within(0.005, 6.554e-4));
  });

  test('keep the mass of a wave that steepens, on few cells', async () => {
    const changes = {
      initial: ['1 + cos(x)/2', 'i*sin(x)'],
      'domain.x.cells': 6,
      'equation.steepening': 'rho',
      time: { end: 0.1, step: 1e-4 },
    };
    const [first, last] = await firstAndLast(await example('steepening', changes));
    expect(last.mass).toEqual(within(1e-10, first.mass));
  });
});

test.each([
  ['neumann', 'cos(2x)', (x) => Math.cos(2 * x)],
  ['periodic', 'sin(2x + 1)', (x) => Math.sin(2 * x + 1)],
  ['dirichlet', 'sin(2x)', (x) => Math.sin(2 * x)],
])('a mode between %s ends turns with its potential', async (boundary, initial, mode) => {
  const problem = {
    equation: { kind: 'coupled', kinetic: 0.5, potential: '3t^2' },
    domain: { x: { from: 0, to: 'pi', cells: 100 }, boundary },
    initial,
    time: { end: 1, step: 0.01 },
  };
  expect(
    finalError(await film(problem, RARELY), (x, t) => polar(mode(x), -2 * t - t ** 3)),
  ).toBeLessThan(3e-7);
});

test('each component has its own row of the coupling', async () => {
  const { final, summary } = await solve({
    equation: {
      kind: 'coupled',
      coupling: [
        [1, 2],
        [3, 4],
      ],
      potential: [0, 5],
    },
    domain: { x: { from: 0, to: 1, cells: 4 }, boundary: 'periodic' },
    initial: [1, 0.5],
    time: { end: 0.1, step: 0.001 },
  });
  expect(final.re.shape).toEqual([4, 2]);
  expect([final.im.get(3, 0), final.im.get(3, 1)]).toEqual([
    within(1e-8, -Math.sin(0.15)),
    within(1e-8, -Math.sin(0.9) / 2),
  ]);
  expect(summary.energy).toEqual(within(1e-8, 1.25 + (1 + 5 / 4 + 4 / 16) / 2));
});
