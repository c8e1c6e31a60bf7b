// The methods are those of Antoine, Lorin and Zhang (2021). The references are sums over sines, and
// Crank–Nicolson on a long ring.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { example, onLongRing } from '../../support/companions.js';
import { change } from '../../support/problems.js';
import { film, firstAndLast, gap, over, polar, times, within } from '../../support/waves.js';

// A step multiplies an eigenvector by r = (1 − iΔt F/2)/(1 + iΔt F/2), which gives F back.
test.each([
  [0, 4.6e-8, 1e-7],
  [(-2 * Math.PI) / 7, 9.6e-7, 2e-6],
])('the Padé root of 4 at the angle %s is off by %s', async (angle, found, bound) => {
  const width = Math.sin(Math.PI / 8);
  const { final } = await solve({
    equation: { kind: 'fractional', power: 0.5 },
    domain: { x: { from: 0, to: 4 * width, cells: 4 }, boundary: 'dirichlet' },
    initial: `sin(pi*x/${4 * width})`,
    time: { end: 1, step: 1 },
    scheme: { space: { kind: 'pade', terms: 8, eigenvalue: 1, angle } },
  });
  const [re, im] = [final.re.get(2), final.im.get(2)];
  const value = times([0, -2], over([1 - re, -im], [1 + re, im]));
  const error = Math.hypot(value[0] - 2, value[1]) / 2;
  expect(error).toBeLessThan(bound);
  expect(error).toEqual(within(0.03, found));
});

// After one short step, a real u has gained the imaginary part −Δt F u.
test('the matrix power is of order 1 in its steps', async () => {
  const problem = {
    equation: { kind: 'fractional', power: 0.5 },
    domain: { x: { from: -10, to: 10, cells: 1000 }, boundary: 'dirichlet' },
    initial: 'exp(-x^2/10)*cos(2x)',
    time: { end: 1e-6, step: 1e-6 },
    solver: { tolerance: { relative: 1e-14 } },
  };
  const u = Array.from(
    { length: 1001 },
    (_, node) => Math.exp(-((node / 50 - 10) ** 2) / 10) * Math.cos(2 * (node / 50 - 10)),
  );
  const exact = u.map(() => 0);
  for (let mode = 1; mode < 1000; mode++) {
    const sines = u.map((_, node) => Math.sin((Math.PI * mode * node) / 1000));
    const factor =
      (u.reduce((sum, value, node) => sum + value * sines[node], 0) / 500) *
      100 *
      Math.sin((Math.PI * mode) / 2000);
    sines.forEach((sine, node) => (exact[node] += factor * sine));
  }
  const errors = [];
  for (const steps of [16, 32, 64, 128, 256, 512]) {
    const { final } = await solve({
      ...problem,
      scheme: { space: { kind: 'matrix-power', steps, eigenvalue: 1 } },
    });
    errors.push(
      gap(
        u.map((_, node) => -final.im.get(node) / 1e-6),
        exact,
        1,
      ) / gap(u, undefined, 1),
    );
  }
  expect(errors.slice(1).map((error, run) => errors[run] / error)).toEqual(
    new Array(5).fill(within(0.05, 2)),
  );
  expect(errors[4]).toEqual(within(0.03, 2.97e-3));
});

describe('a packet leaves through the layer', async () => {
  const problem = await example('fractional', { 'solver.tolerance.relative': 1e-9 });
  const packet = (x) => polar(Math.exp(-((x - 5) ** 2) / 2), 7 * x);

  /** By time, over the norm of the start. */
  async function errorsOf(changes, every) {
    const given = change(problem, changes);
    const { power, kinetic } = given.equation;
    const { step } = given.time;
    const { x, frames } = await film(given, Math.round(every / step));
    const eigenvalue = (theta) => (given.scheme ? 40 * Math.sin(theta / 2) : 20 * theta) ** 2;
    const errorAt = ({ time, u }) => {
      const turn = (theta) =>
        polar(
          1,
          ((-2 * time) / step) * Math.atan((step * kinetic * eigenvalue(theta) ** power) / 2),
        );
      return gap(u, onLongRing(packet, x, turn), 0.05) / Math.PI ** 0.25;
    };
    return Object.fromEntries(frames.map((frame) => [Math.round(frame.time), errorAt(frame)]));
  }

  test('under the Padé root', async () => {
    const changes = {
      equation: { kind: 'fractional', power: 0.5, kinetic: 1 },
      time: { end: 12, step: 0.05 },
      'scheme.space': { kind: 'pade', eigenvalue: 49 },
    };
    const errors = await errorsOf(changes, 3);
    expect(Math.max(errors[3], errors[6], errors[12])).toBeLessThan(5e-5);
    expect((await errorsOf({ ...changes, 'domain.boundary.strength': 0 }, 12))[12]).toBeGreaterThan(
      0.9,
    );
  });

  test.each([
    ['the Fourier factorisation', {}, 5e-4],
    ['the matrix power', { 'scheme.space': { kind: 'matrix-power', eigenvalue: 49 } }, 3e-3],
    [
      'the matrix power about the eigenvalue that it finds',
      { 'scheme.space': 'matrix-power' },
      3e-3,
    ],
  ])('under %s', async (_name, changes, bound) => {
    const errors = await errorsOf(changes, 10);
    expect(errors[10]).toBeLessThan(bound);
    expect(errors[30]).toBeLessThan(5e-5);
  });
});

test('on a rectangle, a sum of powers and a potential turn a plane wave', async () => {
  const side = { from: 0, to: '2*pi', cells: 20 };
  const { final, summary } = await solve({
    equation: { kind: 'fractional', power: [0.5, 0.25], kinetic: [1, 2], potential: -3 },
    domain: { x: side, y: { ...side, cells: 18 }, boundary: 'periodic' },
    initial: 'exp(i*(3x + 4y))',
    time: { end: 1, step: 0.1 },
  });
  const rate = 5 + 2 * Math.sqrt(5) - 3;
  expect([final.re.get(0, 0), final.im.get(0, 0)]).toEqual(
    polar(1, -20 * Math.atan(rate / 20)).map((part) => within(1e-9, part)),
  );
  expect(summary.energy / summary.mass).toEqual(within(1e-12, rate));
});

test('on a rectangle, the Padé root has the eigenvalues of five-point differences', async () => {
  const [{ mass, energy }] = await firstAndLast({
    equation: { kind: 'fractional', power: 0.5 },
    domain: {
      x: { from: 0, to: 'pi', cells: 12 },
      y: { from: 0, to: 'pi', cells: 16 },
      boundary: 'dirichlet',
    },
    initial: 'sin(x)*sin(2y)',
    time: { end: 0.1, step: 0.1 },
    scheme: { space: 'pade' },
  });
  const root = Math.hypot(
    (24 / Math.PI) * Math.sin(Math.PI / 24),
    (32 / Math.PI) * Math.sin(Math.PI / 16),
  );
  expect(energy / mass).toEqual(within(1e-12, root));
});

test('with a coefficient that varies, the mass over it is kept', async () => {
  const { x, frames } = await film(
    {
      equation: { kind: 'fractional', power: 0.7, kinetic: '2 + sin(x)' },
      domain: { x: { from: 0, to: '2*pi', cells: 64 }, boundary: 'periodic' },
      initial: 'exp(3*cos(x - 5) + 3i*x)',
      time: { end: 1, step: 0.02 },
    },
    50,
  );
  const [first, last] = frames.map(({ u }) =>
    u.reduce((sum, part, at) => sum + part ** 2 / (2 + Math.sin(x[at >> 1])), 0),
  );
  expect(frames[1].mass).toBeGreaterThan(1.3 * frames[0].mass);
  expect(last).toEqual(within(1e-8, first));
});

test('GMRES that runs out of iterations fails the run', async () => {
  const problem = await example('fractional', {
    'scheme.space': 'matrix-power',
    'solver.maxIterations': 2,
  });
  await expect(solve(problem)).rejects.toThrow(
    /^max-iterations: after solver.maxIterations = 2 the residual of GMRES/,
  );
});
