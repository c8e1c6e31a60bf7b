// The figures are those of Ji, Pang, Antoine and Zhang (2020), or of their problems computed again. The
// references multiply the Fourier modes of a long lattice, whose bonds are known in closed form.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { example, onLongRing } from '../../support/companions.js';
import { change } from '../../support/problems.js';
import {
  exponential,
  film,
  finalError,
  gapOverTime,
  largestGap,
  over,
  polar,
  RARELY,
  root,
  within,
} from '../../support/waves.js';

const packet = (x) => polar(5 * Math.exp((-25 * x * x) / 4), 2 * x);

/** For γ = 2/η³ and h = 0.05. */
function dispersion(eta, theta) {
  const reach = Math.round(eta / 0.05);
  let sum = 0;
  for (let k = 1; k <= reach; k++)
    sum += (k < reach ? 1 : 1 / 2 - 1 / (6 * reach)) * 2 * (1 - Math.cos(k * theta));
  return (sum * 0.05 * 2) / eta ** 3;
}

const exactly = (omega) => polar(1, -2 * omega);
const inSteps = (omega, step) => polar(1, (-4 / step) * Math.atan((omega * step) / 2));

async function errorOf(eta, step, boundary, factor) {
  const changes = {
    'parameters.eta': eta,
    'time.step': step,
    'domain.boundary': boundary,
    solver: undefined,
  };
  const { x, final } = await solve(await example('nonlocal', changes));
  return largestGap(
    final.re.data,
    onLongRing(packet, x.data, (theta) => factor(dispersion(eta, theta), step)),
  );
}

const published = { kind: 'transparent', convolution: 'trapezoidal' };

describe('the published ends', () => {
  test('have the published error for the horizon 1', async () => {
    expect(await errorOf(1, 0.01, published, exactly)).toEqual(within(0.03, 2.2e-3));
  });

  // With Green's functions that are stepped in time, as in the paper, the last error is 6.95e-4.
  test('are of order 2, where a wall reflects all', async () => {
    const errors = [];
    for (const step of [0.01, 0.005, 0.0025])
      errors.push(await errorOf(0.3, step, published, inSteps));
    expect(Math.log2(errors[0] / errors[1])).toBeGreaterThanOrEqual(1.8);
    expect(Math.log2(errors[1] / errors[2])).toBeGreaterThanOrEqual(1.8);
    expect(errors[2]).toEqual(within(0.01, 3.679e-4));
    expect(await errorOf(0.3, 0.01, 'dirichlet', inSteps)).toBeGreaterThan(2);
  });
});

test.each([0.3, 0.5, 1])('the discrete ends are exact for the horizon %s', async (eta) => {
  expect(await errorOf(eta, 0.01, 'transparent', inSteps)).toBeLessThan(1e-11);
});

describe.each(['discrete', 'trapezoidal'])('a local term with %s ends', (convolution) => {
  const beam = (x, t) => {
    const spread = [0.04, t];
    const [re, im] = over([-((x - 4 * t) ** 2) / 4, 0], spread);
    return over(exponential([re, im + 2 * (x - 2 * t)]), root(spread));
  };

  test.each([
    ['fd2', 1 / 8, 5.66e-1],
    ['fd2', 1 / 16, 1.37e-1],
    ['fd4', 1 / 8, 6.31e-2],
    ['fd4', 1 / 16, 3.95e-3],
  ])('has the published error under %s and h = %s', async (space, step, error) => {
    const problem = {
      equation: { kind: 'nonlocal', kinetic: 1 },
      domain: { x: { from: -3, to: 3, step }, boundary: { kind: 'transparent', convolution } },
      initial: '5*exp(2i*x - x^2/0.16)',
      time: { end: 0.2, step: 1e-4 },
      scheme: { space },
    };
    expect(finalError(await film(problem, RARELY), beam)).toEqual(within(0.02, error));
  });
});

test.each([
  [
    'a kernel and a potential that differ at the two ends',
    {
      kernel: '60*(3 + min(1, max(-1, x)))*exp(-r)',
      horizon: 0.23,
      potential: '4*min(1, max(-1, x))',
    },
    0.05,
    0.02,
  ],
  ['a stiff lattice, on which a step reaches far', { kinetic: 1 }, 0.002, 0.1],
])('the discrete ends are exact for %s', async (_name, terms, step, timeStep) => {
  const problem = {
    equation: { kind: 'nonlocal', ...terms },
    domain: { x: { from: -2, to: 2, step }, boundary: 'transparent' },
    initial: 'abs(x) < 2 ? (4 - x^2)*exp(3i*x) : 0',
    time: { end: 1, step: timeStep },
  };
  const wide = change(problem, { domain: { x: { from: -40, to: 40, step } } });
  const run = await film(problem, 5);
  expect(run.masses.at(-1)).toBeLessThan(0.7 * run.masses[0]);
  expect(gapOverTime(run, await film(wide, 5))).toBeLessThan(1e-10);
});

// With γ = 3σ(x)/η³ the operator tends to −(σ u_x)_x, whose energy for sin x and σ = 1 + x is π/2 + π²/4.
test('a short horizon gives the local equation', async () => {
  const { summary } = await solve({
    equation: { kind: 'nonlocal', kernel: '3*(1 + x)/0.01^3', horizon: 0.01 },
    domain: { x: { from: 0, to: 'pi', cells: 1000 } },
    initial: 'sin(x)',
    time: { end: 0.01, step: 0.001 },
  });
  expect(summary.energy).toEqual(within(5e-3, Math.PI / 2 + Math.PI ** 2 / 4));
  expect(summary.mass).toEqual(within(1e-11, Math.PI / 2));
});

test('a start that reaches an end is warned of', async () => {
  const { summary } = await solve(
    await example('nonlocal', { initial: 'exp(-x^2/2)', 'time.end': 0.01 }),
  );
  expect(summary.warnings).toEqual([
    expect.stringContaining('initial is 1e-2 of its peak at an end'),
  ]);
});

// For a long wave the energy is ∫ r² γ dr · ∫ |u_x|², which is 2√η · √(π/2) here.
test('a kernel may be singular', async () => {
  const { summary } = await solve({
    equation: { kind: 'nonlocal', kernel: 'r^-2.5', horizon: 0.01 },
    domain: { x: { from: -6, to: 6, step: 0.005 } },
    initial: 'exp(-x^2)',
    time: { end: 0.01, step: 0.01 },
  });
  expect(summary.energy).toEqual(within(1e-4, 0.2 * Math.sqrt(Math.PI / 2)));
});
