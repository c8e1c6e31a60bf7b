// Wide differences and explicit steps against published tables, and against reruns of them by other code.

import { describe, expect, test } from 'vitest';
import { expectClose } from '../../support/close.js';
import { darkSoliton } from '../../support/differences.js';
import { change } from '../../support/problems.js';
import {
  errorsOf,
  exponential,
  film,
  finalError,
  gap,
  gapOverTime,
  largestGap,
  over,
  polar,
  RARELY,
  root,
  sampled,
} from '../../support/waves.js';

const worst = (run, exact) => Math.max(...errorsOf(run, exact));

describe('the relay of Bian and Tang (2019)', () => {
  function relayRun({ equation, initial }, [from, to, step], boundary, end, timeStep = 6.25e-4) {
    const problem = {
      equation,
      initial,
      domain: { x: { from, to, step }, boundary },
      time: { end, step: timeStep },
      scheme: { space: 'fd2', time: 'rk4' },
    };
    return film(problem, Math.round(0.05 / timeStep));
  }

  test.each([
    [0.1, 2.86e-3],
    [0.05, 7.12e-4],
    [0.025, 1.78e-4],
  ])('with a known speed is of second order: h = %d', async (step, error) => {
    const soliton = darkSoliton({ a: 1, v: 1 });
    const boundary = { left: 'background', right: { kind: 'relay', speed: 1, density: 2 } };
    const run = await relayRun(soliton, [-8, 4, step], boundary, 8);
    expectClose(worst(run, soliton.exact), error, { relative: 0.1 });
  });

  test('on the left is the mirror image, also with a moving background', async () => {
    const errors = [];
    for (const [sign, side, from, to] of [
      [1, 'right', -8, 4],
      [-1, 'left', -4, 8],
    ]) {
      const soliton = darkSoliton({ a: 1, v: 2 * sign, k: sign });
      const background = { kind: 'background', wavenumber: sign };
      const relay = { kind: 'relay', wavenumber: sign, speed: 2, density: 2 };
      const boundary = { left: background, right: background, [side]: relay };
      errors.push(worst(await relayRun(soliton, [from, to, 0.1], boundary, 4), soliton.exact));
    }
    expect(errors[0]).toBeLessThan(0.03);
    expectClose(errors[1], errors[0], { relative: 1e-8 });
  });

  test('times a soliton and lets it out, which a background end does not', async () => {
    const soliton = darkSoliton({ a: 2, v: 2 });
    const run = await relayRun(soliton, [-4, 10, 0.025], { left: 'background', right: 'relay' }, 8);
    expect(worst(run, soliton.exact)).toBeLessThan(1e-2);
    const held = await relayRun(soliton, [-4, 10, 0.025], 'background', 8);
    expect(worst(held, soliton.exact)).toBeGreaterThan(1);
    expect(run.summary.solitons).toHaveLength(1);
    expectClose(run.summary.solitons[0].speed, 2, { relative: 0.005 });
  });

  test('lets out two solitons in turn', async () => {
    const slow = '(sqrt(7)*tanh(sqrt(7)*(x+5)) + i)';
    const fast = '(2*tanh(2*(x-5)) + 2i) * (sqrt(7) + i)/(-2 + 2i)';
    const pair = {
      equation: { kinetic: 0.5, nonlinearity: 'rho' },
      initial: `(x < 0) * ${slow} + (x >= 0) * ${fast}`,
    };
    const run = await relayRun(pair, [-8, 14, 0.05], { left: 'background', right: 'relay' }, 23);
    const long = await relayRun(pair, [-8, 54, 0.05], 'background', 23, 2.5e-3);
    const gaps = run.frames.map(({ u }, index) => largestGap(u, long.frames[index].u));
    expect(Math.max(...gaps)).toBeLessThan(5e-2);
    const { solitons } = run.summary;
    expect(solitons.map(({ side }) => side)).toEqual(['right', 'right']);
    expectClose(
      solitons.map(({ time }) => time),
      [2.97, 15.94],
      { absolute: 0.1 },
    );
    expectClose(solitons[0].speed, 2, { relative: 0.005 });
    expectClose(solitons[1].speed, 1, { relative: 0.005 });
  });
});

describe('the transparent end of Zisowsky and Ehrhardt (2007) under dufort-frankel', () => {
  const scheme = { space: 'fd2', time: 'dufort-frankel' };

  /** The largest norm of the difference from a run between far walls. */
  async function boundaryError(problem, boundary, [from, to]) {
    const { step } = problem.domain.x;
    const far = { x: { from, to, step }, boundary: { left: 'dirichlet', right: 'dirichlet' } };
    const run = await film(change(problem, { 'domain.boundary': boundary }), 50);
    const long = await film({ ...problem, domain: far }, 50);
    expect(run.summary.mass).toBeLessThan(run.masses[0] / 10);
    return gapOverTime(run, long);
  }

  test.each([0, -50, '30 - 0.5i'])('is exact for V = %s', async (potential) => {
    const problem = {
      equation: { potential },
      domain: { x: { from: 10, to: 20, step: 0.02 } },
      initial: '(abs(x-15) < 4.97) * exp(-2*(x-15)^2 + 10i*x)',
      time: { end: 0.5, step: 4e-4 },
      scheme,
    };
    expect(await boundaryError(problem, 'transparent', [-5, 36])).toBeLessThan(1e-12);
  });

  const soliton = {
    equation: { nonlinearity: '-2*rho' },
    domain: { x: { from: 10, to: 20, step: 0.02 } },
    initial: '1.5*sech(1.5*(x-15)) * exp(10i*x)',
    time: { end: 1.2, step: 4e-4 },
    scheme,
  };

  // The paper has 7e-3, and does not give its second level. The digits are those of a rerun in NumPy
  // with our first step, which finds the weights by FFT.
  test('lets a soliton out', async () => {
    const error = await boundaryError(soliton, 'transparent', [10, 60]);
    expectClose(error, 6.35288035e-3, { relative: 1e-8 });
  });

  test('reflects more of it with a constant exterior', async () => {
    const early = change(soliton, { 'time.end': 0.6 });
    const boundary = { kind: 'transparent', exterior: 'constant' };
    expect(await boundaryError(early, boundary, [10, 36])).toBeGreaterThan(1.4e-2);
  });
});

test('the layer of Nissen and Kreiss (2011) reflects at the level of rounding under fd4', async () => {
  const right = { kind: 'pml', width: 4, strength: 10 };
  const problem = {
    domain: { x: { from: -5, to: 5, step: 0.02 }, boundary: { left: 'dirichlet', right } },
    initial: '(x < 5.001) * exp(-x^2 + 10i*x)',
    time: { end: 0.6, step: 1e-4 },
    scheme: { space: 'fd4' },
  };
  const run = await film(problem, 25);
  const long = await film({ ...problem, domain: { x: { from: -5, to: 25, step: 0.02 } } }, 25);
  expect(gapOverTime(run, long) / (Math.PI / 2) ** 0.25).toBeLessThan(1e-11);
});

describe('the devices of Mennemann and Jüngel (2014), in nm and fs', () => {
  const HBAR = 658.21196;
  const kinetic = 568.654 / HBAR;

  const startOf = (exact) => (x) => {
    const [re, im] = exact(x, 0);
    return { re, im };
  };

  /** The relative error of each frame over these nodes. */
  function relativeErrors({ x, frames }, exact, first, last) {
    return frames.map(({ time, u }) => {
      const expected = sampled(exact, x.subarray(first, last + 1), time);
      return gap(expected, u, 1, first) / gap(expected, undefined, 1);
    });
  }

  test('a coherent state has the published error under fd4', async () => {
    const omega = 0.025;
    const sharpness = omega / (4 * kinetic);
    const exact = (x, t) => {
      const [once, twice] = [polar(1, -omega * t), polar(1, -2 * omega * t)];
      return exponential([
        -sharpness * (x * x - 20 * x * once[0] + 50 * twice[0] + 50),
        -sharpness * (-20 * x * once[1] + 50 * twice[1]) - (omega * t) / 2,
      ]);
    };
    const problem = {
      equation: { kinetic, potential: `${omega * sharpness}*x^2` },
      domain: { x: { from: -50.5, to: 50.5, step: 0.5 } },
      initial: startOf(exact),
      time: { end: 1e4, step: 0.1 },
      scheme: { space: 'fd4', time: 'rk4' },
    };
    const run = await film(problem, RARELY);
    expectClose(relativeErrors(run, exact, 1, 201).at(-1), 6.56e-4, { relative: 1e-3 });
    expectClose(run.summary.mass, run.masses[0], { relative: 5.9e-11 });
  });

  function packets(x, t) {
    const spread = 7.5;
    const age = (t * kinetic) / spread ** 2;
    const waves = [0, 25, 75].map((energy) => {
      const k = Math.sqrt(energy / 568.654);
      const re = -((x - 60) ** 2) / (4 * spread ** 2);
      const im = k * (x - 60) - (spread * k) ** 2 * age;
      return exponential(over([re, im], [1, age]));
    });
    const sum = waves.reduce(([re, im], wave) => [re + wave[0], im + wave[1]]);
    return over(sum, root([1, age]));
  }

  test.each([
    ['fd4', 'midpoint', 1.7e-4, 9.5e-5],
    ['fd6', 'midpoint', 8.1e-5, 2.1e-6],
    ['fd6', 'rk4', 2.6e-5, 2.1e-6],
  ])('three packets leave through layers under %s and %s', async (space, time, peak, last) => {
    const layer = { kind: 'pml', width: 40, strength: 0.02 * 40 ** 3, power: 3, wall: 'neumann' };
    const problem = {
      equation: { kinetic },
      domain: { x: { from: -2, to: 122, step: 0.5 }, boundary: layer },
      initial: startOf(packets),
      time: { end: 2000, step: 0.1 },
      scheme: { space, time },
    };
    const run = await film(problem, 200);
    const errors = relativeErrors(run, packets, 4, 244);
    expectClose(Math.max(...errors), peak, { relative: 0.05 });
    expectClose(errors.at(-1), last, { relative: 0.05 });
  });
});

describe('the semi-implicit scheme of Bao, Tang and Xu (2013)', () => {
  const { equation, initial, exact } = darkSoliton({ a: 3, v: 2, k: 2 });

  async function errorOf(step, time, carrier) {
    const problem = {
      equation,
      initial,
      domain: { x: { from: -4, to: 12, step }, boundary: { kind: 'background', wavenumber: 2 } },
      time,
      scheme: { space: 'fd2', time: 'semi-implicit', ...carrier },
    };
    const run = await film(problem, RARELY);
    expect(run.summary.warnings).toContainEqual(expect.stringContaining('unsafe on a background'));
    return finalError(run, exact);
  }

  // Their step is 1e-5. The first step seeds a second solution, which grows on a background and shows
  // at t = 2: with h = 0.05 it adds 2% at the step 1e-4, and nothing at 5e-5.
  test.each([
    [0.1, 1e-4, {}, 3.52e-1],
    [0.05, 5e-5, { carrier: 2 }, 1.96e-2],
  ])('has their error in space at h = %d', async (width, step, carrier, error) => {
    expectClose(await errorOf(width, { end: 2, step }, carrier), error, { relative: 0.02 });
  });

  test.each([
    [0.025, 5.07e-1],
    [0.00625, 5.32e-2],
  ])('has their errors in time with a carrier, at the step %d', async (step, error) => {
    expectClose(await errorOf(0.002, { end: 1, step }, { carrier: 2 }), error, {
      relative: 0.02,
    });
  });
});
