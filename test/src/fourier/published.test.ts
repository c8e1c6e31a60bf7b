// The figures of Stimming, Wen and Mauser (2024), and of Bao, Tang and Xu (2013).

import { describe, expect, test } from 'vitest';
import { expectClose } from '../../support/close.js';
import { darkSoliton } from '../../support/differences.js';
import { layer, solveBy } from '../../support/fourier.js';
import { finalError, gap, polar, sampled } from '../../support/waves.js';

const soliton = (centre, speed) => `1.5*sech(1.5*(x - ${centre})) * exp(${speed / 2}i*x)`;
const equation = { nonlinearity: '-2*rho' };

function rmsError({ x, frames: [, { time, u }] }, exact) {
  return gap(u, sampled(exact, x, time), 1 / x.length);
}

describe('one soliton that leaves on the right', () => {
  async function errorOf(time, options) {
    const result = await solveBy('yoshida', {
      equation,
      domain: {
        x: { from: -10, to: 40, step: 0.1 },
        boundary: { right: layer({ width: 10, ...options }) },
      },
      initial: soliton(15, 20),
      time,
    });
    const exact = (x, t) => polar(1.5 / Math.cosh(1.5 * (x - 15 - 20 * t)), 10 * x - 97.75 * t);
    return rmsError(result, exact);
  }
  const fixed = { variant: 'imaginary', strength: 10 };

  test.each([
    [0.01, 8.76e-7],
    [0.005, 5.6e-8],
    [0.0025, 3.52e-9],
    [0.00125, 2.22e-10],
  ])('has with the step %f the error %f', async (step, expected) => {
    expectClose(await errorOf({ end: 0.24, step }, fixed), expected, { relative: 0.03 });
  });

  test('leaves 1.08e-8 behind a fixed layer', async () => {
    expectClose(await errorOf({ end: 6, step: 0.005 }, fixed), 1.08e-8, { relative: 0.05 });
  });

  test('leaves less than 2e-9 behind the adaptive complex one', async () => {
    expect(await errorOf({ end: 6, step: 0.005 }, {})).toBeLessThan(2e-9);
  });
});

test.each([
  [10, 1.63e-4],
  [20, 1.19e-6],
])('two solitons leave, behind a layer of width %f, %f', async (width, expected) => {
  const variant = 'imaginary';
  const result = await solveBy('yoshida', {
    equation,
    domain: {
      x: { from: -10, to: 60, cells: 1050 },
      boundary: { left: layer({ width: 10, variant }), right: layer({ width, variant }) },
    },
    initial: `${soliton(15, 20)} + ${soliton(35, 10)}`,
    time: { end: 10, step: 0.005 },
  });
  const left = rmsError(result, () => [0, 0]);
  expectClose(left, expected, { relative: 0.05 });
});

test.each([
  [200, 2e-4, 2.76e-5],
  [512, 0.0125, 8.33e-4],
  [512, 0.00625, 2.12e-4],
])('a dark soliton on %i cells with the step %f has the error %f', async (cells, step, error) => {
  // The paper's unknowns lie at the centres of the cells.
  const shift = 45 / cells / 2;
  const { exact, ...dark } = darkSoliton({ a: 2, v: 1 });
  const result = await solveBy('strang', {
    ...dark,
    domain: { x: { from: -15 + shift, to: 30 + shift, cells }, boundary: 'neumann' },
    time: { end: 2, step },
  });
  expectClose(finalError(result, exact), error, { relative: 0.03 });
});
