// What wide and explicit differences refuse, warn of, and report as diverged.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';

const packet = {
  domain: { x: { from: -10, to: 10, step: 0.1 } },
  initial: 'exp(-x^2)',
  time: { end: 0.1, step: 1e-3 },
  scheme: { space: 'fd2', time: 'rk4' },
};

const summaryOf = async (changes) =>
  (await solve(change(packet, changes), { allowUnconverged: true })).summary;

test.each([
  [{ 'domain.boundary': 'pade' }, /^domain.boundary = .*fd2 with rk4 cannot have it. Use pml/],
  [{ 'domain.boundary': 'robin', 'scheme.space': 'fd4' }, /fd4 with rk4 cannot have it/],
  [
    { 'domain.boundary': 'relay', 'equation.nonlinearity': 'rho', scheme: { space: 'fd6' } },
    /cannot have it.*fd2 with rk4/,
  ],
  [{ 'domain.boundary': 'relay' }, /need an equation.nonlinearity/],
  [
    { 'domain.boundary': { kind: 'relay', timing: 18 }, 'equation.nonlinearity': 'rho' },
    /^domain.boundary = .*longer than/,
  ],
  [
    { 'domain.boundary': { kind: 'pml', coefficients: 'mean' }, 'scheme.space': 'fd4' },
    /Leave coefficients out/,
  ],
  [{ 'domain.boundary': { kind: 'pml', angle: 2 } }, /less than pi\/2/],
  [
    { 'domain.x': { from: 0, to: 9, cells: 5 }, 'scheme.space': 'fd6' },
    /^domain.x.cells = 5: .* 6 cells or more/,
  ],
  [{ 'scheme.carrier': 2, 'scheme.space': 'fd4' }, /^scheme.carrier = 2: .*fd2/],
  [{ 'equation.laser': { field: 't', gauge: 'velocity' } }, /^equation.laser.gauge = .*Use length/],
  [{ 'scheme.carrier': 2, 'domain.boundary': 'neumann' }, /and a carrier cannot have it/],
  [{ 'domain.boundary': { kind: 'transparent', exterior: 'rebuilt' } }, /no exact condition/],
  [
    {
      'domain.boundary': { kind: 'transparent', exterior: 'gauged' },
      'scheme.time': 'dufort-frankel',
    },
    /Use rebuilt or constant/,
  ],
])('%j is refused', async (changes, message) => {
  expect(await refusal(change(packet, changes))).toMatch(message);
});

// 2√2 h² over 4, 16/3 and 272/45.
describe.each([
  ['fd2', 0.00707],
  ['fd4', 0.0053],
  ['fd6', 0.00467],
])('rk4 under %s', (space, limit) => {
  const stepped = (step) => ({ 'scheme.space': space, time: { end: 1000 * step, step } });

  test('refuses a step beyond its limit, and names the limit', async () => {
    const message = await refusal(change(packet, stepped(1.01 * limit)));
    expect(message).toMatch(/^time.step = /);
    expect(message).toContain(`largest safe step is ${limit}.`);
  });

  test('is stable at that limit, with layers too', async () => {
    for (const boundary of ['periodic', 'pml']) {
      const { status } = await summaryOf({ ...stepped(limit), 'domain.boundary': boundary });
      expect(status).toBe('converged');
    }
  });
});

describe('a run that blows up', () => {
  test('is warned of, and ends as diverged while it is still finite', async () => {
    const summary = await summaryOf({
      'equation.potential': 'x^2',
      time: { end: 6.8, step: 0.0068 },
    });
    expect(summary.warnings).toContainEqual(
      expect.stringContaining('largest safe step is 0.00565'),
    );
    expect(summary.status).toBe('diverged');
    expect(summary.mass).toBeLessThan(10);
  });

  test('by a strong absorber is warned of, with a step that is safe', async () => {
    const absorbed = (step) =>
      summaryOf({ 'equation.potential': '-3000i * (x > 2)', time: { end: 400 * step, step } });
    const { status, warnings } = await absorbed(1e-3);
    expect(status).toBe('diverged');
    // 2.6/|400 − 3000i|.
    expect(warnings).toEqual([expect.stringContaining('largest safe step is 0.000859')]);
    expect(await absorbed(0.000859)).toMatchObject({ status: 'converged', warnings: [] });
  });

  test.each([
    ['rk4', { 'equation.potential': (x) => 1e4 * (x > 1) }],
    ['rk4', { 'equation.nonlinearity': '1e9*rho^8' }],
    ['dufort-frankel', { 'equation.potential': -100, time: { end: 2, step: 0.01 } }],
    ['semi-implicit', { 'equation.nonlinearity': '30*rho', time: { end: 20, step: 0.02 } }],
  ])('ends as diverged under %s with %j', async (time, changes) => {
    expect((await summaryOf({ ...changes, 'scheme.time': time })).status).toBe('diverged');
  });

  test.each(['rk4', 'semi-implicit', 'dufort-frankel'])(
    'is told from gain under %s',
    async (time) => {
      const summary = await summaryOf({
        'equation.potential': '10i',
        'scheme.time': time,
        time: { end: 0.5, step: 1e-4 },
      });
      expect(summary.status).toBe('converged');
      expectClose(summary.mass, Math.sqrt(Math.PI / 2) * Math.exp(10), { relative: 1e-3 });
    },
  );

  test('is told from a wave that flows in at a background end', async () => {
    const summary = await summaryOf({
      'domain.boundary': { left: { kind: 'background', wavenumber: 3 }, right: 'dirichlet' },
      initial: '(1 - tanh(x + 6))/2 * exp(3i*x)',
      time: { end: 2, step: 1e-3 },
    });
    expect(summary.status).toBe('converged');
    // It begins with 3.5, and the current is 6.
    expectClose(summary.mass, 15.5, { relative: 0.05 });
  });

  test('is told from a wave that flows out at a background end in long steps', async () => {
    const summary = await summaryOf({
      'domain.boundary': { left: 'dirichlet', right: { kind: 'background', wavenumber: 5 } },
      initial: 'exp(-x^2/9 + 5i*x)',
      time: { end: 4, step: 0.05 },
      scheme: { space: 'fd4' },
    });
    expect(summary.status).toBe('converged');
  });
});

test.each([
  ['equation.potential', 'sqrt(0.05 - t)'],
  ['equation.nonlinearity', 'rho * sqrt(0.05 - t)'],
])('an %s that stops being finite is named', async (key, formula) => {
  await expect(solve(change(packet, { [key]: formula }))).rejects.toThrow(`${key} = `);
});

test.each([
  ['semi-implicit', { 'equation.nonlinearity': '-rho' }, []],
  ['semi-implicit', { initial: 1, 'domain.boundary': 'neumann' }, []],
  [
    'semi-implicit',
    { 'equation.nonlinearity': 'rho', initial: 'tanh(x)', 'domain.boundary': 'neumann' },
    ['unsafe on a background'],
  ],
  ['dufort-frankel', {}, []],
  ['dufort-frankel', { 'time.step': 0.02 }, ['off by about 4%. For 1%, use 0.01 or less']],
])('%s with %j warns of %j', async (time, changes, expected) => {
  const { warnings } = await summaryOf({ ...changes, 'scheme.time': time });
  expect(warnings).toEqual(expected.map((text) => expect.stringContaining(text)));
});
