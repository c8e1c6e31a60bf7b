// An inflow under wide differences and rk4, which take it through a layer.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectSameBits } from '../../support/close.js';
import { driftOf, relativeGap, runGap, turned } from '../../support/devices.js';
import { breakOff } from '../../support/folders.js';
import { change } from '../../support/problems.js';
import { film, gapOverTime, within } from '../../support/waves.js';

const device = {
  equation: { potential: '3*exp(-2x^2) + (1 + tanh(3x))/2' },
  domain: { x: { from: -5, to: 5, step: 0.1 }, boundary: 'pml', inflow: { energy: 4 } },
  initial: 'scattering-state',
  time: { end: 0.5, step: 0.01 },
  scheme: { space: 'fd6' },
};

test.each([
  ['fd4', 4, 'left'],
  ['fd6', 6, 'right'],
])('%s gives the reflection of a smooth step to order %d', async (space, order, side) => {
  const sinh = (wavenumber) => Math.sinh((Math.PI * wavenumber) / 4);
  const exact = (sinh(2 - 1) / sinh(2 + 1)) ** 2;
  const errorAt = async (step) => {
    const { summary } = await solve(
      change(device, {
        'equation.potential': '3/(1 + exp(-4x))',
        'domain.x': { from: -8, to: 8, step },
        'domain.inflow.side': side,
        'scheme.space': space,
        'time.end': 0.01,
      }),
    );
    const { transmission, reflection } = summary.scattering;
    expect(transmission + reflection).toBeCloseTo(1, 10);
    return reflection - exact;
  };
  expect(Math.log2((await errorAt(0.1)) / (await errorAt(0.05)))).toEqual(within(0.03, order));
});

describe.each(['fd4', 'fd6'])('under %s', (space) => {
  test.each([
    ['between layers', {}],
    ['from the right', { 'domain.inflow': { energy: 4, side: 'right', amplitude: 3 } }],
    ['before a wall', { 'domain.boundary': { left: 'transparent' } }],
    ['before a Neumann end', { 'domain.boundary': { left: 'pml', right: 'neumann' } }],
    ['before a lead that is too high', { 'equation.potential': 'x > 4 ? 5000 : 0' }],
  ])('the state stands still %s', async (_, changes) => {
    const { frames, summary } = await film(
      change(device, { 'scheme.space': space, ...changes }),
      25,
    );
    expect(driftOf(frames, 4, 0.01)).toBeLessThan(1e-12);
    expect(summary.scattering.transmission + summary.scattering.reflection).toBeCloseTo(1, 8);
    expect(summary.warnings).toEqual([]);
  });
});

test('rk4 turns a state by the integral of a voltage on the whole device', async () => {
  const changes = {
    'equation.potential': '3*exp(-2x^2) + 6t^2',
    'scheme.time': 'rk4',
    'time.step': 0.002,
  };
  const { frames } = await film(change(device, changes), 250);
  expect(relativeGap(frames[1].u, turned(frames[0].u, -(4 * 0.5 + 2 * 0.5 ** 3)))).toBeLessThan(
    1e-8,
  );
});

test('three points under rk4 agree with the midpoint rule while a lead is switched', async () => {
  const switched = change(device, {
    'equation.potential': '3*exp(-2x^2) + (5 - 8t^2)*(1 + tanh(4x))/2',
    'scheme.space': 'fd2',
    time: { end: 1, step: 0.001 },
  });
  const explicit = await film(change(switched, { 'scheme.time': 'rk4' }), 250);
  expect(runGap(explicit, await film(switched, 250))).toBeLessThan(1e-4);
});

test.each([
  ['midpoint', 0.01, 'none'],
  ['midpoint', 0.01, '2*exp(-2x^2)*rho'],
  ['rk4', 0.004, 'none'],
])(
  'a front enters under fd6 and %s as on a long line (step %d, f = %s)',
  async (time, step, nonlinearity) => {
    const front = 'exp(2i*(x + 5))*(1 - tanh(4(x + 1)))/2';
    const problem = change(device, {
      equation: { potential: '3*exp(-2x^2) + 2*sin(3t)*(1 - tanh(4x))/2', nonlinearity },
      initial: front,
      time: { end: 1, step },
      'scheme.time': time,
    });
    const long = change(problem, {
      domain: { x: { from: -70, to: 40, step: 0.1 } },
      initial: `${front}*(1 + tanh((x + 45)/2))/2`,
    });
    expect(gapOverTime(await film(problem, 50), await film(long, 50))).toBeLessThan(1e-4);
  },
);

test.each(['midpoint', 'rk4'])('a switched device under %s resumes to the bit', async (time) => {
  const problem = change(device, {
    'equation.potential': '3*exp(-2x^2) + 9t*(x > 0)',
    'scheme.time': time,
    time: { end: 0.08, step: 0.004 },
    output: { every: 5, checkpoint: 0 },
  });
  const resumed = await solve(problem, { out: await breakOff(problem, 10), resume: true });
  expect(resumed.summary.resumedAt).toBeGreaterThan(0);
  expectSameBits(resumed.final, (await solve(problem)).final);
});

test('an empty domain that fills is not taken for an unstable one', async () => {
  const free = { 'equation.potential': 0, initial: 0, 'time.end': 20, 'time.step': 0.02 };
  const { summary } = await solve(change(device, free));
  expect(summary.warnings).toEqual([]);
  expect(summary.mass).toEqual(within(0.02, 10));
});
