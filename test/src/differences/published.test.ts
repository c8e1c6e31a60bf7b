// Wide differences and explicit steps against published tables, and against reruns of them by other code.

import { describe, expect, test } from 'vitest';
import { expectClose as expectCloseQuietly } from '../../support/close.js';
import { change } from '../../support/problems.js';
import {
  darkSoliton,
  errorsOf,
  filmed,
  largest,
  norm,
  polar,
  times,
  valuesOf,
} from '../../support/differences.js';
const expectClose = (a, b, o) => {
  console.log('FIG', a, b);
  expect.soft(() => expectCloseQuietly(a, b, o)).not.toThrow();
}; //DEBUG
const log = (a) => (console.log('FIG', a), a); //DEBUG

const worst = (run, expected) => largest(errorsOf(run, expected).map(largest));

describe('the relay of Bian and Tang (2019)', () => {
  function relayRun({ equation, initial }, [from, to, step], boundary, end, timeStep = 6.25e-4) {
    const problem = {
      equation,
      initial,
      domain: { x: { from, to, step }, boundary },
      time: { end, step: timeStep },
      scheme: { space: 'fd2', time: 'rk4' },
    };
    return filmed(problem, Math.round(0.05 / timeStep));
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
    expect(log(errors[0])).toBeLessThan(0.03);
    expectClose(errors[1], errors[0], { relative: 1e-8 });
  });

  test('times a soliton and lets it out, which a background end does not', async () => {
    const soliton = darkSoliton({ a: 2, v: 2 });
    const run = await relayRun(soliton, [-4, 10, 0.025], { left: 'background', right: 'relay' }, 8);
    expect(log(worst(run, soliton.exact))).toBeLessThan(1e-2);
    const held = await relayRun(soliton, [-4, 10, 0.1], 'background', 8, 5e-3);
    expect(log(worst(held, soliton.exact))).toBeGreaterThan(1);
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
    expect(log(worst(run, valuesOf(long)))).toBeLessThan(5e-2);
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
    const run = await filmed(change(problem, { 'domain.boundary': boundary }), 50);
    const long = await filmed({ ...problem, domain: far }, 50);
    const errors = errorsOf(run, valuesOf(long, Math.round((10 - from) / step)));
    expect(run.summary.mass).toBeLessThan(run.states[0].mass / 10);
    return largest(errors.map((error) => norm(error, step)));
  }

  test.each([0, -50, '30 - 0.5i'])('is exact for V = %s', async (potential) => {
    const problem = {
      equation: { potential },
      domain: { x: { from: 10, to: 20, step: 0.02 } },
      initial: '(abs(x-15) < 4.97) * exp(-2*(x-15)^2 + 10i*x)',
      time: { end: 0.5, step: 4e-4 },
      scheme,
    };
    expect(log(await boundaryError(problem, 'transparent', [-5, 36]))).toBeLessThan(1e-12);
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
    expect(log(await boundaryError(early, boundary, [10, 36]))).toBeGreaterThan(1.4e-2);
  });
});

describe('the layer of Nissen and Kreiss (2011)', () => {
  async function reflection(scheme, step, options) {
    const from = 5 - step * Math.ceil(10 / step);
    const layer = { kind: 'pml', width: 4, strength: 10, ...options };
    const problem = {
      domain: { x: { from, to: 5, step }, boundary: { left: 'dirichlet', right: layer } },
      initial: '(x < 5.001) * exp(-x^2 + 10i*x)',
      time: { end: 0.6, step: 1e-4 },
      scheme,
    };
    const run = await filmed(problem, 25);
    const long = await filmed({ ...problem, domain: { x: { from, to: 25, step } } }, 25);
    const errors = errorsOf(run, valuesOf(long)).map((error) => norm(error, step));
    return largest(errors) / (Math.PI / 2) ** 0.25;
  }

  test('reflects at the level of rounding under fd4', async () => {
    expect(log(await reflection({ space: 'fd4' }, 0.02))).toBeLessThan(1e-11);
  });

  test('reflects as in their table under fd2, and less with midpoint coefficients', async () => {
    const scheme = { space: 'fd2', time: 'rk4' };
    const published = await reflection(scheme, 0.032, { coefficients: 'mean' });
    expectClose(published, 7.9065e-8, { relative: 0.01 });
    expect(log(await reflection(scheme, 0.032))).toBeLessThan(1e-10);
  });
});

describe('the devices of Mennemann and Jüngel (2014), in nm and fs', () => {
  const HBAR = 658.21196;
  const kinetic = 568.654 / HBAR;
  const exp = ({ re, im }) => polar(Math.exp(re), im);

  /** The relative error of each snapshot over these nodes. */
  function relativeErrors(run, exact, first, last) {
    const inside = (values) => norm(values.subarray(first, last + 1));
    const sizes = errorsOf(run, () => ({ re: 0, im: 0 })).map(inside);
    return errorsOf(run, exact).map((error, snapshot) => inside(error) / sizes[snapshot]);
  }

  // They have 6.42e-6 under fd6, with ghost values of zero. An eigendecomposition in NumPy gives that,
  // and 6.218e-6 with the odd mirror: the wave is 1e-5 at the walls.
  test.each([
    ['fd4', 6.56e-4],
    ['fd6', 6.218e-6],
  ])('a coherent state has the known error under %s', async (space, error) => {
    const omega = 0.025;
    const sharpness = omega / (4 * kinetic);
    const exact = (x, t) => {
      const [once, twice] = [polar(1, -omega * t), polar(1, -2 * omega * t)];
      return exp({
        re: -sharpness * (x * x - 20 * x * once.re + 50 * twice.re + 50),
        im: -sharpness * (-20 * x * once.im + 50 * twice.im) - (omega * t) / 2,
      });
    };
    const run = await filmed({
      equation: { kinetic, potential: `${omega * sharpness}*x^2` },
      domain: { x: { from: -50.5, to: 50.5, step: 0.5 } },
      initial: (x) => exact(x, 0),
      time: { end: 1e4, step: 0.1 },
      scheme: { space, time: 'rk4' },
    });
    expectClose(relativeErrors(run, exact, 1, 201).at(-1), error, { relative: 1e-3 });
    expectClose(run.summary.mass, run.states[0].mass, { relative: 2 * 5.9e-11 });
  });

  function packets(x, t) {
    const spread = 7.5;
    const age = (t * kinetic) / spread ** 2;
    const inverse = { re: 1 / (1 + age * age), im: -age / (1 + age * age) };
    const height = polar((1 + age * age) ** -0.25, -Math.atan(age) / 2);
    const waves = [0, 25, 75].map((energy) => {
      const k = Math.sqrt(energy / 568.654);
      const re = -((x - 60) ** 2) / (4 * spread ** 2);
      const im = k * (x - 60) - (spread * k) ** 2 * age;
      return times(height, exp(times({ re, im }, inverse)));
    });
    return waves.reduce((sum, wave) => ({ re: sum.re + wave.re, im: sum.im + wave.im }));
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
      initial: (x) => packets(x, 0),
      time: { end: 2000, step: 0.1 },
      scheme: { space, time },
    };
    const run = await filmed(problem, 50);
    const errors = relativeErrors(run, packets, 4, 244);
    expectClose(largest(errors), peak, { relative: 0.05 });
    expectClose(errors.at(-1), last, { relative: 0.05 });
  });
});

describe('the semi-implicit scheme of Bao, Tang and Xu (2013)', () => {
  const { equation, initial, exact } = darkSoliton({ a: 3, v: 2, k: 2 });

  async function finalError(step, time, carrier) {
    const run = await filmed({
      equation,
      initial,
      domain: { x: { from: -4, to: 12, step }, boundary: { kind: 'background', wavenumber: 2 } },
      time,
      scheme: { space: 'fd2', time: 'semi-implicit', ...carrier },
    });
    expect(run.summary.warnings).toContainEqual(expect.stringContaining('unsafe on a background'));
    return largest(errorsOf(run, exact).at(-1));
  }

  test.each([
    [0.1, 3.52e-1, 8.12e-2],
    [0.05, 8.74e-2, 1.96e-2],
  ])('has their errors in space at h = %d', async (step, plain, transformed) => {
    const time = { end: 2, step: 1e-4 };
    expectClose(await finalError(step, time), plain, { relative: 0.02 });
    expectClose(await finalError(step, time, { carrier: 2 }), transformed, { relative: 0.02 });
  });

  test.each([
    [0.025, 5.07e-1],
    [0.0125, 2.29e-1],
    [0.00625, 5.32e-2],
    [0.003125, 8.28e-3],
  ])('has their errors in time with a carrier, at the step %d', async (step, error) => {
    expectClose(await finalError(0.002, { end: 1, step }, { carrier: 2 }), error, {
      relative: 0.02,
    });
  });
});
import { beforeEach as BE, afterEach as AE } from 'vitest';
let C;
BE(() => {
  C = process.cpuUsage();
});
AE((c) => {
  const d = process.cpuUsage(C);
  console.log('CPU', ((d.user + d.system) / 1e6).toFixed(2), c.task.name);
}); //DEBUG
