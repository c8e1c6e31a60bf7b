// The cases of Antoine, Besse and Szeftel, with the figures of an independent rerun.

import { expect, test } from 'vitest';
import {
  exponential,
  film,
  gap,
  over,
  polar,
  root,
  sampled,
  times,
  within,
} from '../../support/waves.js';

test('a soliton leaves the published errors behind, in the published order', async () => {
  const exact = (x, t) =>
    polar(2 / Math.cosh(Math.SQRT2 * (x - 15 * t)), 7.5 * (x - 15 * t) + (2 + 15 ** 2 / 4) * t);
  const errors = [];
  for (const boundary of [
    { kind: 'potential', order: 1 },
    { kind: 'potential', order: 3 },
    { kind: 'potential', order: 4 },
    { kind: 'gauge', order: 2 },
    { kind: 'gauge', order: 4 },
    { kind: 'potential', order: 3, symmetric: true },
  ]) {
    const { x, frames } = await film(
      {
        equation: { nonlinearity: '-rho' },
        domain: { x: { from: -10, to: 10, cells: 1000 }, boundary },
        initial: '2*sech(sqrt(2)*x) * exp(7.5i*x)',
        time: { end: 1, step: 1e-3 },
      },
      1000,
    );
    errors.push(gap(frames[1].u, sampled(exact, x, 1), 0.02) / gap(frames[0].u, undefined, 0.02));
  }
  // The last was rerun on a finer grid only.
  expect(errors).toEqual(
    [1.78e-2, 5.64e-3, 4.5e-3, 3.03e-3, 2.11e-3, 4.02e-3].map((error) => within(0.1, error)),
  );
});

test('a wave with a derivative nonlinearity leaves through both ends with the published errors', async () => {
  // By the Cole–Hopf transformation of 1 + G/2, where G is a free Gaussian.
  const exact = (x, t) => {
    const spread = [1, 4 * t];
    const gaussian = over(exponential(over([-x * x, 0], spread)), root(spread));
    return over(
      times([-2 * x, 0], gaussian),
      times(spread, [1 + gaussian[0] / 2, gaussian[1] / 2]),
    );
  };
  const errors = [];
  for (const boundary of [
    'potential',
    ...[2, 3].map((order) => ({ kind: 'advective', strategy: 'potential', order })),
    ...[2, 3].map((order) => ({ kind: 'advective', order })),
    'transparent',
  ]) {
    const { x, frames } = await film(
      {
        equation: { advection: '-u' },
        domain: { x: { from: -4, to: 4, cells: 800 }, boundary },
        initial: '-2x*exp(-x^2) / (1 + exp(-x^2)/2)',
        time: { end: 2, step: 2e-3 },
      },
      10,
    );
    const gaps = frames.map(({ time, u }) => gap(u, sampled(exact, x, time), 0.01));
    errors.push(Math.max(...gaps) / gap(frames[0].u, undefined, 0.01));
  }
  expect(errors).toEqual(
    [2.93e-2, 1.97e-2, 4.56e-3, 4.37e-3, 1e-3, 2.48e-4].map((error) => within(0.15, error)),
  );
});
