// The benchmarks of Antoine, Lorin and Bandrauk (J. Sci. Comput. 64, 2015). The paper has only plots, so
// the figures are those of a separate implementation, whose nodes lie in the middle of our cells.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { flat } from '../../support/close.js';
import { BENCHMARKS, nuclei, ORDERS } from '../../support/lasers.js';
import { change, GAUSSIAN, singleDomain } from '../../support/problems.js';
import { gap } from '../../support/waves.js';

const extrapolated = (coarse, fine) => (4 * fine - coarse) / 3;

describe('the ground state, which does not feel the laser', () => {
  async function energyOn(x, equation) {
    const { summary } = await solve({
      equation: { ...equation, laser: { field: 0.3 } },
      domain: { x },
      initial: { kind: 'ground-state' },
      time: { end: 0.01, step: 0.01 },
      scheme: { space: 'fd2' },
    });
    return summary.initialState.energy;
  }

  test.each([
    [{ potential: nuclei(0.2) }, -0.850823],
    [{ potential: nuclei(1) }, -0.529972],
    [{ kinetic: 0.5, potential: '-1/sqrt(x^2 + 1)' }, -0.669777],
  ])('of %j has the energy %d', async (equation, energy) => {
    const coarse = await energyOn({ from: -40, to: 40, step: 0.025 }, equation);
    const fine = await energyOn({ from: -40, to: 40, step: 0.0125 }, equation);
    expect(Math.abs(extrapolated(coarse, fine) - energy)).toBeLessThan(2e-6);
  });

  test('has the eigenvalue of the staggered grid of test 2a', async () => {
    const energy = await energyOn(
      { from: -40.1, to: 40.1, cells: 401 },
      { potential: nuclei(0.2) },
    );
    expect(energy).toBeCloseTo(-0.8511471, 7);
  });

  test('stays at rest on a refined grid', async () => {
    const { summary } = await solve(
      change(BENCHMARKS['2b'], { 'equation.laser.field': 0, 'time.end': 5, solver: {} }),
    );
    expect(summary.energy).toBeCloseTo(-0.8511471, 5);
    expect(summary.survival).toBeCloseTo(1, 7);
  });
});

test.each([
  { gauge: 'length', field: 0, potential: 0, bounds: [2e-3] },
  { gauge: 'length', field: -0.5, potential: 0, bounds: [0.3, 5e-3, 2e-3] },
  { gauge: 'velocity', field: -0.5, potential: -0.5, bounds: [0.2, 3e-2, 5e-3] },
])(
  'each order absorbs better than the last: $gauge gauge, E = $field',
  async ({ gauge, field, potential, bounds }) => {
    const run = async (reach, boundary) => {
      const { final } = await solve({
        equation: { potential, laser: { field, gauge } },
        domain: { x: { from: -reach, to: reach, step: 0.05 }, boundary },
        initial: `${GAUSSIAN} * exp(2i*x)`,
        time: { end: 4, step: 0.01 },
        scheme: { space: 'fd2' },
        solver: { subdomains: 1 },
      });
      return flat(final);
    };
    const reference = await run(70, 'dirichlet');
    for (const [order, bound] of bounds.entries()) {
      const error = gap(await run(10, ORDERS[gauge][order]), reference, 0.05, 1200);
      expect(error).toBeLessThan(bound);
      expect(error).toBeGreaterThan(bounds[order + 1] ?? 0);
    }
  },
);

describe('the iteration', () => {
  /** The commit is one more solve of all subdomains, and the paper counts it. */
  const afterSolves = (problem, solves) =>
    solve(change(problem, { 'solver.maxIterations': solves - 1 }), { allowUnconverged: true });

  /** In the norm of L² over the time. */
  async function residualsAt(iteration, problem) {
    const residuals = [];
    for (const transmission of ORDERS.length) {
      const chosen = change(problem, { 'solver.transmission': transmission });
      const { history } = await afterSolves(chosen, iteration + 1);
      residuals.push(Math.sqrt(problem.time.step) * history[iteration - 1].residual);
    }
    return residuals;
  }

  test.each([
    { name: '2a', solves: 6, width: 0.2, bound: 1e-6 },
    { name: '3', solves: 30, width: 0.1, bound: 1e-7 },
  ])('gives the single-domain run of test $name', async ({ name, solves, width, bound }) => {
    const { final } = await afterSolves(BENCHMARKS[name], solves);
    const reference = await solve(singleDomain(BENCHMARKS[name]));
    expect(gap(flat(final), flat(reference.final), width)).toBeLessThan(bound);
  });

  test('with coarse outer cells is near the fine run, in test 2b', async () => {
    const { final, x } = await afterSolves(change(BENCHMARKS['2b'], { 'solver.overlap': 0 }), 6);
    const reference = await solve(change(BENCHMARKS['2a'], { solver: {} }));
    expect([x.size, x.get(250), x.get(251)]).toEqual([281, 10, 11]);
    expect(gap(flat(final).subarray(0, 500), flat(reference.final), 0.2)).toBeLessThan(1e-2);
  });

  test('is quicker with each order, in test 2d', async () => {
    const [first, second, third] = await residualsAt(3, BENCHMARKS['2d']);
    expect(second).toBeLessThan(Math.min(first, 5e-4));
    expect(third).toBeLessThan(second);
  });

  test('needs the second order in the strong field of test 2c', async () => {
    const [first, ...higher] = await residualsAt(10, BENCHMARKS['2c']);
    expect(first).toBeGreaterThan(0.05);
    expect(Math.max(...higher)).toBeLessThan(1e-6);
  });
});

test.each([
  ['length', [0.245341, 0.245]],
  ['velocity', [0.245297, 0.244989]],
])('the survival in test 2a is that of a split-step solve, in the %s gauge', async (gauge, own) => {
  const survivals = [];
  for (const division of [2, 4]) {
    const problem = change(BENCHMARKS['2a'], {
      'equation.laser.gauge': gauge,
      'domain.x.cells': 400 * division,
      'time.step': 0.05 / division,
      solver: { subdomains: 1 },
    });
    survivals.push((await solve(problem)).summary.survival);
  }
  expect(survivals).toEqual(own.map((value) => expect.closeTo(value, 5)));
  expect(Math.abs(extrapolated(...survivals) - 0.244886)).toBeLessThan(2e-5);
});
