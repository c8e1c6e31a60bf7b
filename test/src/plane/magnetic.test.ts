import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits, flat } from '../../support/close.js';
import { livelyPlane, planeKinds } from '../../support/plane.js';
import { change } from '../../support/problems.js';
import { polar, times } from '../../support/waves.js';

const FIELD = { x: '-2y + sin(x*y)', y: 'x^2 + y' };
const whole = { method: 'single-domain' };
const inField = (problem, field = FIELD) => change(problem, { 'equation.vectorPotential': field });

describe.each(['p1', 'fd2'])('under %s', (space) => {
  // With a = 1/2 and B = 2, this state of the lowest Landau level, moved by 1, turns about (0, −1/2)
  // at the rate 2. It is the coherent state of an oscillator, with the energy 1 + 1/2.
  const orbit = (cells) => ({
    equation: { kinetic: 0.5, vectorPotential: { x: '-y', y: 'x' } },
    domain: { x: { from: -5, to: 5, cells }, y: { from: -5.5, to: 4.5, cells } },
    initial: 'exp(-(x^2 + y^2)/2 + i*x)/sqrt(pi)',
    time: { end: 1, step: 2 / cells },
    scheme: { space },
  });
  const exact = (x, y, t) => {
    const [re, im] = times([x, -y], polar(1, -2 * t));
    const shift = times([1, 0], polar(0.25, -2 * t));
    return polar(
      Math.exp(-(x * x + y * y) / 2 - y / 2 - im / 2 + shift[0] - 0.25) / Math.sqrt(Math.PI),
      x / 2 + re / 2 + shift[1] - t,
    );
  };

  test('a packet follows its cyclotron orbit, to second order', async () => {
    const errors = [];
    for (const cells of [48, 96]) {
      const { final, summary } = await solve(orbit(cells));
      const expected = Array.from({ length: (cells + 1) ** 2 }, (_, node) =>
        exact(
          -5 + (10 / cells) * Math.floor(node / (cells + 1)),
          -5.5 + (10 / cells) * (node % (cells + 1)),
          1,
        ),
      ).flat();
      errors.push([
        Math.max(...flat(final).map((value, at) => Math.abs(value - expected[at]))),
        Math.abs(summary.energy / summary.mass - 1.5),
      ]);
    }
    for (const part of [0, 1])
      expect(Math.log2(errors[0][part] / errors[1][part])).toBeCloseTo(2, 0.7);
  });

  test('a change of gauge changes only the phase, also between layers', async () => {
    const problem = change(livelyPlane, {
      'scheme.space': space,
      'domain.boundary.right': { kind: 'pml', width: 1 },
      'equation.nonlinearity': '-rho',
    });
    const one = await solve(inField(problem));
    const other = await solve({
      ...inField(problem, { x: `${FIELD.x} + 6x*y`, y: `${FIELD.y} + 3x^2 - 4y^3` }),
      initial: `${problem.initial} * exp(i*(3x^2*y - y^4))`,
    });
    const u = flat(one.final);
    const turned = Array.from({ length: u.length / 2 }, (_, node) => {
      const [x, y] = [-1 + Math.floor(node / 14) / 4, (2 * (node % 14)) / 13];
      return times([u[2 * node], u[2 * node + 1]], polar(1, 3 * x * x * y - y ** 4));
    });
    expectClose(other.final, turned.flat(), { absolute: 1e-10 });
    expectClose(other.summary.energy, one.summary.energy, { relative: 1e-11 });
  });

  test('mass and energy are conserved, even with a flux of 2π through each cell', async () => {
    for (const field of [FIELD, { y: '52pi*x' }]) {
      const problem = change(inField(livelyPlane, field), {
        'scheme.space': space,
        'domain.boundary': 'neumann',
      });
      const [early, late] = await Promise.all(
        [0.01, 0.5].map(async (end) => (await solve(change(problem, { 'time.end': end }))).summary),
      );
      expect(early.mass).toBeGreaterThan(0);
      expectClose(late.mass, early.mass, { relative: 1e-12 });
      expectClose(late.energy, early.energy, { relative: 1e-12 });
    }
  });
});

test.each([
  ['V(x, y)', { method: 'direct' }],
  ['V(t, x, y) on a torus', { method: 'direct' }],
  ['V(x, y)', { method: 'classical' }],
  ['relaxation', { method: 'classical', transmission: 'robin', overlap: 1, window: 2 }],
  ['V(x, y)', { method: 'classical', transmission: 'dirichlet', overlap: 2, window: 1 }],
  ['V(t, x, y) on a torus', { method: 'classical', accelerator: 'gmres', window: 1 }],
  ['V(x, y)', { method: 'preconditioned', window: 3 }],
  ['V(x, y)', { method: 'classical', levels: 2, window: 3 }],
])('%s in a field, by %j, is the result of one domain', async (kind, solver) => {
  const problem = inField(planeKinds[kind].problem);
  const cut = await solve({
    ...problem,
    solver: { ...solver, subdomains: [3, 2], tolerance: { relative: 1e-11 } },
  });
  const { final, summary } = await solve({ ...problem, solver: whole });
  expectClose(cut.final, final, { absolute: 1e-8 });
  expectClose(cut.summary.energy, summary.energy, { relative: 1e-8 });
});

test('threads change no bit, and the settings give the same run', async () => {
  const one = await solve({ ...inField(livelyPlane), solver: { subdomains: [2, 2], threads: 1 } });
  const two = await solve(change(one.summary.settings, { 'solver.threads': 2 }));
  expectSameBits(two.final, one.final);
});

test('a component may be a function, on one thread', async () => {
  const problem = inField(livelyPlane, { x: (x, y) => x - 2 * y });
  const { final } = await solve(inField(livelyPlane, { x: 'x - 2y' }));
  expectClose((await solve(problem)).final, final, { absolute: 1e-12 });
  await expect(solve({ ...problem, solver: { subdomains: 2, threads: 2 } })).rejects.toThrow(
    /equation.vectorPotential.x is a function/,
  );
});

test.each([
  [{ y: 'i*x' }, /equation.vectorPotential.y.*i\*x.*must be real/],
  [{ x: '1/y' }, /equation.vectorPotential.x.*not finite/],
  [{ x: 't*y' }, /equation.vectorPotential.x.*t\*y/],
])('%j is refused', async (field, message) => {
  await expect(solve(inField(livelyPlane, field))).rejects.toThrow(message);
});
