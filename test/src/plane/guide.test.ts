import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits, flat } from '../../support/close.js';
import { change } from '../../support/problems.js';
import { temporaryFolder } from '../../support/shell.js';
import { polar } from '../../support/waves.js';

/** A channel of width π, in which three modes travel. */
const straight = {
  domain: {
    x: { from: 0, to: 3, cells: 24 },
    y: { from: 0, to: 'pi', cells: 14 },
    boundary: { left: 'pml', right: 'pml' },
    inflow: { energy: 12 },
  },
  initial: 'scattering-state',
  time: { end: 0.1, step: 0.01 },
};

/** An obstacle off the axis, which mixes the modes. */
const BUMP = '15exp(-8(x - 1.4)^2 - 3(y - 1)^2) + y';
const obstructed = change(straight, {
  'equation.potential': BUMP,
  'equation.vectorPotential': { x: 'y*x', y: '2 + sin(y - x)' },
});

const fieldOf = (columns, rows, value) =>
  Array.from({ length: columns * rows }, (_, node) =>
    value(Math.floor(node / rows), node % rows),
  ).flat();

describe.each([
  ['p1', 1 / 6],
  ['fd2', 0],
])('under %s', (space, coupling) => {
  /** Of a wave that turns by this angle in a cell, and the inverse. */
  const energyOf = (angle, width) =>
    (2 * (1 - Math.cos(angle))) / width ** 2 / (1 - 2 * coupling * (1 - Math.cos(angle)));
  const angleOf = (energy, width) =>
    Math.acos(1 - (energy * width ** 2) / (2 + 2 * coupling * energy * width ** 2));

  test.each([
    ['left', 0, 'dirichlet'],
    ['right', 2, 'dirichlet'],
    ['left', 1, 'neumann'],
  ])(
    'a wave from the %s in mode %i between %s walls is the exact one of the grid',
    async (side, mode, wall) => {
      const { final, summary } = await solve(
        change(straight, {
          'scheme.space': space,
          'domain.boundary': { left: 'pml', right: 'pml', bottom: wall, top: wall },
          'domain.inflow': { energy: 12, amplitude: 2, side, mode },
        }),
      );
      const across = ((mode + Number(wall === 'dirichlet')) * Math.PI) / 14;
      const along = angleOf(12 - energyOf(across, Math.PI / 14), 1 / 8);
      const profile = wall === 'dirichlet' ? Math.sin : Math.cos;
      const exact = fieldOf(25, 15, (column, row) =>
        polar(
          2 * profile(across * row),
          along * (side === 'left' ? column : 24 - column) - 20 * Math.atan(0.06),
        ),
      );
      expectClose(final, exact, { absolute: 1e-11 });
      expectClose(summary.scattering.transmission, 1, { absolute: 1e-12 });
    },
  );

  test('an obstacle in a field keeps the current, and its state stays stationary', async () => {
    const problem = change(obstructed, { 'scheme.space': space, 'domain.inflow.mode': 1 });
    const early = await solve(change(problem, { 'time.end': 0.01 }));
    const late = await solve(change(problem, { 'time.end': 0.21 }));
    const { transmission, reflection } = late.summary.scattering;
    expect(Math.min(transmission, reflection)).toBeGreaterThan(0.05);
    expectClose(transmission + reflection, 1, { absolute: 1e-12 });
    const [u, [re, im]] = [flat(early.final), polar(1, -40 * Math.atan(0.06))];
    const turned = u.map((value, at) => re * value + im * (at % 2 ? u[at - 1] : -u[at + 1]));
    expectClose(late.final, turned, { absolute: 1e-11 });
  });
});

test('a potential of x alone scatters and switches as on a line', async () => {
  const potential = '9exp(-4(x - 1.5)^2) + (2 + 30t)*x/3 + 10t';
  const layer = { kind: 'pml', width: 2, strength: 20 };
  const common = { 'scheme.space': 'fd2', 'equation.potential': potential, 'time.end': 0.3 };
  for (const initial of ['scattering-state', 'exp(3.5i*x - 4x^2)']) {
    const line = await solve(
      change(
        { ...straight, initial },
        {
          ...common,
          domain: { x: straight.domain.x, boundary: layer, inflow: { energy: 12 } },
        },
      ),
    );
    const plane = await solve(
      change(
        { ...straight, initial },
        {
          ...common,
          'domain.y.cells': 2,
          'domain.boundary': { left: layer, right: layer, bottom: 'neumann', top: 'neumann' },
        },
      ),
    );
    const u = flat(line.final);
    expectClose(plane.summary.scattering.transmission, line.summary.scattering.transmission, {
      absolute: 1e-12,
    });
    expectClose(
      plane.final,
      fieldOf(25, 3, (column) => [u[2 * column], u[2 * column + 1]]),
      { absolute: 1e-10 },
    );
  }
});

test('a wall at the far side returns all', async () => {
  const { summary } = await solve(change(obstructed, { 'domain.boundary.right': 'dirichlet' }));
  expect(summary.scattering.transmission).toBe(0);
  expectClose(summary.scattering.reflection, 1, { absolute: 1e-12 });
});

const switched = change(obstructed, { 'equation.potential': `${BUMP} + 20sin(20t)*x` });

test.each([
  [{ method: 'direct' }, switched],
  [{ method: 'classical' }, switched],
  [
    { method: 'classical', transmission: 'robin', overlap: 2, accelerator: 'gmres', window: 1 },
    switched,
  ],
  [
    { method: 'classical', accelerator: 'gmres', window: 1 },
    { ...obstructed, initial: 0 },
  ],
  [{ method: 'preconditioned', window: 2 }, obstructed],
])('%j gives the result of one domain', async (solver, given) => {
  const thin = { kind: 'pml', width: 0.5, strength: 4 };
  const problem = change(given, {
    'time.end': 0.03,
    'domain.x.cells': 12,
    'domain.boundary': { left: thin, right: thin },
  });
  const whole = await solve({ ...problem, solver: { method: 'single-domain' } });
  const cut = await solve({
    ...problem,
    solver: { ...solver, subdomains: [2, 2], tolerance: { relative: 1e-11 } },
  });
  expectClose(cut.final, whole.final, { absolute: 1e-8 });
});

test('threads change no bit, and the settings give the same run', async () => {
  const one = await solve({ ...switched, solver: { subdomains: [2, 2], threads: 1 } });
  const two = await solve(change(one.summary.settings, { 'solver.threads': 2 }));
  expectSameBits(two.final, one.final);
});

test('a run goes on from its checkpoint', async () => {
  const layer = { kind: 'pml', width: 1, strength: 10 };
  const problem = change(switched, { 'domain.boundary': { left: layer, right: layer } });
  const options = { out: temporaryFolder(), resume: true };
  await solve(change(problem, { 'time.end': 0.05 }), options);
  const resumed = await solve(problem, options);
  expect(resumed.summary.resumedAt).toBe(5);
  expectClose(resumed.final, (await solve(problem)).final, { absolute: 1e-12 });
});

// The devices of Mennemann and Jüngel, J. Comput. Phys. 275 (2014), in nm, fs and meV.
const HBAR = 658.21196;
const a = 568.654 / HBAR;

test('the harmonic guide carries its exact wave, to second order', async () => {
  const [rate, wavenumber] = [0.05, Math.sqrt(21.5 / HBAR / a)];
  const energy = rate / 2 + 21.5 / HBAR;
  const errors = [];
  for (const step of [2, 1]) {
    const { final } = await solve({
      equation: { kinetic: a, potential: `${rate ** 2 / (4 * a)} * (y - 30)^2` },
      domain: {
        x: { from: 0, to: 120, step },
        y: { from: 0, to: 60, step },
        boundary: { left: 'pml', right: 'pml' },
        inflow: { energy },
      },
      initial: 'scattering-state',
      time: { end: 1, step: 0.1 },
      scheme: { space: 'fd2' },
    });
    const exact = fieldOf(120 / step + 1, 60 / step + 1, (column, row) =>
      polar(
        Math.exp((-rate / (4 * a)) * (row * step - 30) ** 2),
        wavenumber * column * step - energy,
      ),
    );
    errors.push(Math.max(...flat(final).map((value, at) => Math.abs(value - exact[at]))));
  }
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 0.7);
});

test.each([
  [0, 0.9, 1],
  [0.5, 0.1, 0.14],
  [1, 0, 1e-4],
  [2, 0.9, 1],
])('a ring about %f times h/2e passes between %f and %f', async (flux, least, most) => {
  const { summary } = await solve({
    equation: {
      kinetic: a,
      potential: `${0.01 / (4 * a)} * min((sqrt(x^2 + y^2) - 30)^2, y^2 + max(30 - abs(x), 0)^2)`,
      vectorPotential: {
        x: `${flux / 2} * y/max(x^2 + y^2, 100)`,
        y: `-${flux / 2} * x/max(x^2 + y^2, 100)`,
      },
    },
    domain: {
      x: { from: -150, to: 150, step: 1 },
      y: { from: -45, to: 45, step: 1 },
      boundary: { left: 'pml', right: 'pml' },
      // The lowest mode of the grid, to first order in h².
      inflow: { energy: 0.05 - 0.01 / (64 * a) + 21.5 / HBAR },
    },
    initial: 'scattering-state',
    time: { end: 1, step: 1 },
    scheme: { space: 'fd2' },
  });
  expect(summary.scattering.transmission).toBeGreaterThanOrEqual(least);
  expect(summary.scattering.transmission).toBeLessThan(most);
});

test.each([
  [{ 'domain.inflow': undefined }, /initial.*needs domain.inflow/],
  [{ 'domain.inflow.energy': 0.5 }, /domain.inflow.energy = 0.5.*above 1.00/],
  [{ 'domain.inflow.energy': 1000 }, /domain.inflow.energy = 1000.*domain.x.cells/],
  [{ 'domain.inflow.mode': 13 }, /domain.inflow.mode = 13.*only 13/],
  [{ 'domain.boundary.left': 'neumann' }, /domain.boundary.*neumann.*cannot enter/],
  [{ 'domain.boundary.top': 'pml' }, /domain.boundary.*pml.*needs walls/],
  [{ 'domain.boundary.right': { kind: 'robin', p: 1 } }, /domain.boundary.*robin.*cannot end/],
  [{ 'equation.potential': '-i*x' }, /equation.potential.*real on the right/],
  [{ 'equation.potential': 't*y' }, /equation.potential.*changed its shape along the left/],
  [{ 'equation.nonlinearity': 'rho' }, /equation.nonlinearity.*domain.inflow/],
  [{ 'solver.levels': 2 }, /solver.levels = 2.*domain.inflow/],
])('%j is refused', async (changes, message) => {
  await expect(solve(change(straight, changes))).rejects.toThrow(message);
});
