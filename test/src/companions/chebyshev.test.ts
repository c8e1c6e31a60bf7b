// The figures are those of Birem and Klein's problems, computed again on their scheme with dense algebra.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { example } from '../../support/companions.js';
import {
  errorsOf,
  film,
  finalError,
  firstAndLast,
  freePacket,
  largestGap,
  over,
  polar,
  RARELY,
  sampled,
  times,
  within,
} from '../../support/waves.js';

function breather(x, t) {
  const [re, im] = over([4, 16 * t], [1 + 4 * x * x + 16 * t * t, 0]);
  return times([1 - re, -im], polar(1, 2 * t));
}

/** The largest relative error at t = 0.1, 0.2, …, 1. */
async function breatherError(steps, changes = {}) {
  const run = await film(
    await example('breather', { 'time.step': 1 / steps, ...changes }),
    steps / 10,
  );
  const peaks = run.frames.map(({ time }) =>
    largestGap(sampled(breather, run.x, time), new Float64Array(2 * run.x.length)),
  );
  return Math.max(
    ...errorsOf(run, breather)
      .map((error, frame) => error / peaks[frame])
      .slice(1),
  );
}

const degrees = (...list) => ({ 'scheme.space.degrees': list });

describe('the Peregrine breather', () => {
  test('Gauss steps are of order 4, and reach 1e-9', async () => {
    expect(await breatherError(250)).toEqual(within(0.1, 4.12e-8));
    expect(await breatherError(500)).toEqual(within(0.1, 2.57e-9));
    expect(await breatherError(1000)).toBeLessThan(1e-9);
  });

  test('the trapezoidal rule is of order 2', async () => {
    const scheme = { 'scheme.time': 'trapezoidal' };
    expect(await breatherError(500, scheme)).toEqual(within(0.05, 5.96e-4));
    expect(await breatherError(1000, scheme)).toEqual(within(0.05, 1.49e-4));
  });

  test('each doubling of the degree gains more than 100', async () => {
    const errors = [];
    for (const degree of [30, 60, 120])
      errors.push(await breatherError(1000, degrees(40, degree, 40)));
    expect(errors[0] / errors[1]).toBeGreaterThan(100);
    expect(errors[1] / errors[2]).toBeGreaterThan(100);
  });

  test('four domains do as well', async () => {
    const changes = { 'scheme.space.cuts': [-2, 0, 2], ...degrees(30, 40, 40, 30) };
    expect(await breatherError(1000, changes)).toBeLessThan(3e-9);
  });

  // ∫ (|u|² − 1) and ∫ |u_x|² − (|u|⁴ − 1) both vanish, though the tails fall only as 1/x².
  test('its mass and energy above the background are 0', async () => {
    for (const { mass, energy } of await firstAndLast(
      await example('breather', { 'time.end': 0.2 }),
    )) {
      expect(Math.abs(mass)).toBeLessThan(1e-8);
      expect(Math.abs(energy)).toBeLessThan(1e-7);
    }
  });

  test('a degree that is too low is named', async () => {
    const { summary } = await solve(
      await example('breather', { ...degrees(40, 30, 40), 'time.end': 0.01 }),
    );
    expect(summary.warnings).toEqual([
      expect.stringMatching(/between x = -2 and 2 .* scheme.space.degrees\[1\]/),
    ]);
  });
});

test('a Gaussian crosses into an outer domain', async () => {
  const run = await film(
    {
      domain: { x: { from: -20, to: 20, cells: 800 } },
      initial: 'exp(-x^2 + 8i*x)',
      time: { end: 0.5, step: 5e-4 },
      scheme: {
        space: { kind: 'chebyshev', cuts: [-5, 5], degrees: [20, 120, 600] },
        time: 'trapezoidal',
      },
    },
    RARELY,
  );
  const error = finalError(run, (x, t) => freePacket(x, 8, t));
  expect(error / 5 ** -0.25).toEqual(within(0.05, 4.36e-3));
  expect(run.summary.mass).toBeCloseTo(Math.sqrt(Math.PI / 2), 6);
  expect(run.summary.energy).toBeCloseTo(65 * Math.sqrt(Math.PI / 2), 4);
});

test('a dark soliton has another limit at each infinity, on cuts that are off the origin', async () => {
  const run = await film(
    {
      equation: { kinetic: 0.5, potential: '-1 + 2t', nonlinearity: 'rho' },
      domain: { x: { from: -5, to: 25, cells: 60 } },
      initial: '0.8*tanh(0.8*(x - 9)) + 0.6i',
      time: { end: 0.5, step: 0.005 },
      scheme: { space: { kind: 'chebyshev', cuts: [2, 17], degrees: [50, 100, 50] } },
    },
    RARELY,
  );
  const exact = (x, t) => times([0.8 * Math.tanh(0.8 * (x - 9 - 0.6 * t)), 0.6], polar(1, -t * t));
  expect(finalError(run, exact)).toBeLessThan(1e-8);
  expect(run.summary.mass).toBeCloseTo(-1.6, 8);
});

test('a bound state of a steady potential only turns', async () => {
  const run = await film(
    {
      equation: { potential: '-2*sech(x)^2' },
      domain: { x: { from: -5, to: 5, cells: 32 } },
      initial: '(1 + i)/cosh(x)',
      time: { end: 1, step: 0.01 },
      scheme: { space: 'chebyshev' },
    },
    RARELY,
  );
  expect(finalError(run, (x, t) => polar(Math.SQRT2 / Math.cosh(x), t + Math.PI / 4))).toBeLessThan(
    1e-7,
  );
  expect(run.summary.energy).toBeCloseTo(-4, 7);
});
