// The counts of GMRES are those of Antoine and Zhao. The errors are of their problems, computed again.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { example } from '../../support/companions.js';
import { change } from '../../support/problems.js';
import { film, finalError, gap, largestGap, polar, RARELY, within } from '../../support/waves.js';

const classical = await example('klein-gordon');

/** The paper's B₂ is σ₀/δ times our pole of power 3. */
const pole = (sigma, width) => ({
  kind: 'pml',
  profile: 'pole',
  power: 3,
  width,
  strength: sigma / width,
});
const plateau = (strength, width, kind = 'pml') => ({
  kind,
  profile: 'plateau',
  power: 8,
  width,
  strength,
});

/** At t = 2, 4, …, relative to the same scheme on a ring that no wave goes round. */
async function layerErrors(problem, reach = 16) {
  const { step } = problem.domain.x;
  const every = Math.round(2 / problem.time.step);
  const ring = change(problem, {
    domain: { x: { from: -reach, to: reach, step }, boundary: 'periodic' },
  });
  const [run, reference] = [await film(problem, every), await film(ring, every)];
  const width = run.x[1] - run.x[0];
  const first = 2 * Math.round((reach - 4) / width);
  return run.frames.slice(1).map(({ u }, frame) => {
    const inside = reference.frames[frame + 1].u.subarray(first, first + u.length);
    return gap(u, inside, width) / gap(inside, undefined, width);
  });
}

test.each([
  [128, 11],
  [256, 20],
  [512, 35],
])(
  'for h = 1/%s, GMRES takes 3 iterations at most, and %s with no preconditioner',
  async (cells, published) => {
    const problem = change(classical, {
      'domain.x.step': 1 / cells,
      'domain.boundary': pole(8, 0.5),
      'time.end': 0.04,
      'solver.tolerance.relative': 1e-10,
    });
    const iterations = async (preconditioner) =>
      (await solve(change(problem, { 'solver.preconditioner': preconditioner }))).summary
        .iterations;
    expect(await iterations('fourier')).toBe(2);
    expect(Math.abs((await iterations('none')) - published)).toBeLessThanOrEqual(2);
  },
);

test('the layer holds the wave that a ring lets come round', async () => {
  const [, early, late] = await layerErrors(
    change(classical, { 'domain.boundary': pole(3, 0.75) }),
  );
  expect(early).toBeLessThan(1e-6);
  expect(late).toEqual(within(0.1, 1.8e-3));
  expect(
    (await layerErrors(change(classical, { 'domain.boundary': pole(0, 0.75) })))[2],
  ).toBeGreaterThan(0.1);
});

test('the step is of order 2', async () => {
  const problem = change(classical, {
    'domain.x.step': 1 / 32,
    'domain.boundary': pole(8, 0.5),
    'time.end': 4,
  });
  const finals = [];
  for (const step of [0.02, 0.01, 0.005])
    finals.push((await solve(change(problem, { 'time.step': step }))).final.re.data);
  const gaps = [0, 1].map(
    (run) => gap(finals[run], finals[run + 1], 1) / gap(finals[run + 1], undefined, 1),
  );
  expect(gaps).toEqual([within(0.03, 1.03e-2), within(0.03, 2.56e-3)]);
  expect(gaps[0] / gaps[1]).toEqual(within(0.05, 4));
});

test('for ε = 1/2 the plateau needs the strength over ε²', async () => {
  const problem = change(classical, {
    'equation.epsilon': 0.5,
    'equation.nonlinearity': 'rho/2',
    time: { end: 4, step: 0.005 },
  });
  const errorFor = async (factor) =>
    (await layerErrors(change(problem, { 'domain.boundary': plateau(3 * factor, 0.5) }), 32))[1];
  expect(await errorFor(4)).toBeLessThan(1e-2);
  expect(await errorFor(1)).toBeGreaterThan(0.1);
});

describe('the damping layer', () => {
  const problem = change(classical, {
    'domain.x.step': 1 / 32,
    'domain.boundary': plateau(8, 0.75, 'damping-pml'),
    time: { end: 6, step: 0.005 },
    'scheme.time': 'exponential',
  });

  test('has the errors that were found for it', async () => {
    expect((await layerErrors(problem)).slice(1)).toEqual([
      within(0.1, 5.1e-4),
      within(0.1, 2.1e-2),
    ]);
  });

  // A layer that was not matched would reflect at its edge, however wide it is.
  test('reflects ever less as it is widened, with a shift and for ε < 1', async () => {
    const errorFor = async (width) => {
      const boundary = { kind: 'damping-pml', width, shift: 0.5 };
      return (
        await layerErrors(change(problem, { 'domain.boundary': boundary, 'equation.epsilon': 0.7 }))
      )[2];
    };
    expect(await errorFor(4)).toBeLessThan((await errorFor(1)) / 100);
  });
});

describe.each([
  { space: 'fourier', time: 'semi-implicit' },
  { space: 'fourier', time: 'exponential' },
  { space: 'fd2', time: 'semi-implicit' },
])('under $space and $time', (scheme) => {
  // u = e^{i(2x − ωt)}, with ε²ω² = 4 + 1/ε² + 3.
  test.each([1, 0.5])(
    'a nonlinear plane wave has its frequency and energy for ε = %s',
    async (epsilon) => {
      const omega = Math.sqrt(7 + epsilon ** -2) / epsilon;
      const problem = {
        equation: { kind: 'klein-gordon', epsilon, nonlinearity: '3rho' },
        domain: {
          x: { from: 0, to: 'pi', cells: scheme.space === 'fd2' ? 400 : 8 },
          boundary: 'periodic',
        },
        initial: 'exp(2i*x)',
        initialVelocity: `-i*${omega}*exp(2i*x)`,
        time: { end: 0.5, step: 0.001 },
        scheme,
      };
      const run = await film(problem, RARELY);
      expect(finalError(run, (x, t) => polar(1, 2 * x - omega * t))).toBeLessThan(5e-5);
      expect(run.summary.energy).toEqual(within(1e-4, Math.PI * (2 * (4 + epsilon ** -2) + 4.5)));
    },
  );
});

test('differences with a layer converge to the series', async () => {
  const problem = change(classical, { 'time.end': 4 });
  const series = (await solve(problem)).final.re.data;
  const errorOn = async (ratio) => {
    const { final } = await solve(
      change(problem, { 'scheme.space': 'fd2', 'domain.x.step': 1 / 64 / ratio }),
    );
    return largestGap(
      final.re.data.filter((_, at) => (at >> 1) % ratio === 0),
      series,
    );
  };
  expect((await errorOn(1)) / (await errorOn(2))).toEqual(within(0.03, 4));
});

test('on a rectangle the layers let a wave out on all sides', async () => {
  const side = (reach) => ({ from: -reach, to: reach, step: 0.125 });
  const problem = {
    equation: { kind: 'klein-gordon', nonlinearity: 'rho' },
    domain: {
      x: side(2),
      y: side(1.5),
      boundary: { kind: 'pml', width: 1.5, profile: 'power', power: 4 },
    },
    initial: '(x + i*y)*exp(-2x^2 - 3y^2)',
    time: { end: 4, step: 0.1 },
    solver: { tolerance: { relative: 1e-8 } },
  };
  const ring = { x: side(8), y: side(8), boundary: 'periodic' };
  const wide = (await solve(change(problem, { domain: ring }))).final;
  const errorFor = async (strength) => {
    const { final } = await solve(change(problem, { 'domain.boundary.strength': strength }));
    let error = 0;
    for (let x = 0; x <= 32; x++) {
      for (let y = 0; y <= 24; y++)
        error = Math.max(error, Math.abs(final.re.get(x, y) - wide.re.get(x + 48, y + 52)));
    }
    return error;
  };
  expect(await errorFor(2)).toBeLessThan((await errorFor(0)) / 10);
});

test('a focusing term that blows up is reported', async () => {
  const problem = change(classical, { 'equation.nonlinearity': '-rho', 'domain.x.step': 1 / 8 });
  for (const space of ['fourier', 'fd2'])
    await expect(solve(change(problem, { 'scheme.space': space }))).rejects.toThrow(
      /^diverged: the state is no longer finite/,
    );
});

test('a wave that starts in a layer may raise the energy of the domain', async () => {
  const changes = {
    initial: 'exp(-40(x - 5)^2)',
    initialVelocity: 0,
    'domain.boundary.width': 3,
    'domain.x.step': 1 / 32,
    'time.end': 2,
  };
  const { summary } = await solve(change(classical, changes));
  expect(summary).toMatchObject({ status: 'converged', warnings: [] });
  expect(summary.energy).toBeGreaterThan(1);
});
