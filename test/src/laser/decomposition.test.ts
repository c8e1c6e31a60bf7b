import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits, flat } from '../../support/close.js';
import { BENCHMARKS, ORDERS } from '../../support/lasers.js';
import { change, lively, singleDomain } from '../../support/problems.js';

const observablesOf = ({ summary }) =>
  ['survival', 'ionisation', 'dipole', 'acceleration'].map((name) => summary[name]);

describe.each([
  ['uniform', undefined],
  ['refined', { from: -1, to: 2, ratio: 3 }],
])('five subdomains of a %s grid give the result of one', (_name, refine) => {
  const cases = Object.entries(ORDERS).flatMap(([gauge, operators]) =>
    operators.map((operator, index) => ({ gauge, operator, order: index + 1 })),
  );

  test.each(cases)('at order $order of the $gauge gauge', async ({ gauge, operator }) => {
    const problem = change(lively, {
      'equation.laser': { field: '9*sin(20t)', gauge, ionisationRadius: 1 },
      domain: { x: { from: -2, to: 3, cells: 30, refine }, boundary: operator },
      'time.step': 0.02,
    });
    const expected = await solve(singleDomain(problem));
    for (const method of [{}, { method: 'classical', overlap: 1, guess: 'constant' }]) {
      const solver = { subdomains: 5, transmission: operator, ...method };
      const result = await solve({ ...problem, solver });
      expectClose(result.final, expected.final, { absolute: 1e-8 });
      expectClose(observablesOf(result), observablesOf(expected), { absolute: 1e-8 });
    }
  });
});

test('a coarser level gives as good a start in one gauge as in the other', async () => {
  const firstResidual = async (gauge) => {
    const solver = { method: 'classical', subdomains: { cuts: [1] }, overlap: 2, levels: 2 };
    const changes = { 'equation.laser': { field: 2, gauge }, 'time.end': 0.5, solver };
    return (await solve(change(BENCHMARKS['2d'], changes))).history[0].residual;
  };
  expect(await firstResidual('velocity')).toBeLessThan(3 * (await firstResidual('length')));
});

describe('the constant guess', () => {
  /** V + f is zero, so the state stays as it is. */
  const steady = {
    equation: { potential: -5, nonlinearity: 'rho' },
    domain: { x: { from: 0, to: 1, cells: 24 }, boundary: 'neumann' },
    initial: '1 + 2i',
    time: { end: 0.12, step: 0.01 },
  };
  /** So does a straight line, at cuts that are far from the ends. */
  const sloping = {
    domain: { x: { from: -60, to: 60, cells: 240 }, boundary: 'neumann' },
    initial: '1 + (1 + i)*x',
    time: { end: 0.12, step: 0.01 },
  };

  test.each([
    [steady, { transmission: 'potential' }],
    [steady, { transmission: { kind: 'gauge', order: 2 }, overlap: 3, threads: 2 }],
    [steady, { transmission: { kind: 'potential', order: 3 } }],
    [steady, { transmission: 'dirichlet', overlap: 2 }],
    [steady, { method: 'dirichlet-neumann' }],
    [sloping, { transmission: 'robin' }],
  ])('is exact in every window of a steady state: %#', async (problem, choices) => {
    const solver = { method: 'classical', subdomains: 4, window: 5, guess: 'constant', ...choices };
    const { summary } = await solve({ ...problem, solver });
    expect(summary).toMatchObject({
      iterations: 1,
      settings: { solver: { guess: { kind: 'constant' } } },
    });
  });

  test('leaves less of the slowest mode than zero does', async () => {
    const residualFrom = async (guess) => {
      const changes = { 'solver.guess': guess, 'solver.maxIterations': 5 };
      const { history } = await solve(change(BENCHMARKS['2d'], changes), {
        allowUnconverged: true,
      });
      return history[4].residual;
    };
    expect(await residualFrom('constant')).toBeLessThan((await residualFrom('zero')) / 20);
  });
});

describe('empty subdomains in the velocity gauge', () => {
  const problem = {
    equation: { potential: 'x/9', laser: { field: '20*cos(9t)', gauge: 'velocity' } },
    domain: { x: { from: -4, to: 76, cells: 1600 } },
    initial: 'abs(x) < 2 ? cos(pi*x/4)^2 * exp(9i*x) : 0',
    time: { end: 0.1, step: 0.005 },
    solver: { subdomains: 20 },
  };

  test.each([
    ['linear', {}],
    ['nonlinear', { 'equation.nonlinearity': '1 - rho' }],
  ])('wake in time for the far tail of a %s wave', async (_name, changes) => {
    const ours = flat((await solve(change(problem, changes))).final);
    const expected = flat((await solve(singleDomain(change(problem, changes)))).final);
    const tail = expected.findLastIndex((value) => Math.abs(value) > 1e-70);
    expectClose(ours, expected, { absolute: 1e-12 });
    expect(tail).toBeGreaterThan(800);
    expect(ours[tail] / expected[tail]).toBeCloseTo(1, 6);
    expectSameBits(ours.subarray(-100), new Float64Array(100));
  });

  test.each([{ transmission: 'potential' }, { transmission: 'dirichlet', overlap: 8, window: 1 }])(
    'are not solved, so V is not asked for in them: %j',
    async (choices) => {
      const times = { near: new Set(), far: new Set() };
      const potential = (x, t) => {
        if (Math.abs(x - 2) < 1e-9) times.near.add(t);
        if (Math.abs(x - 70) < 1e-9) times.far.add(t);
        return (x * t) / 9;
      };
      const solver = { method: 'classical', subdomains: 20, window: 2, ...choices };
      await solve(change(problem, { 'equation.potential': potential, 'time.end': 0.05, solver }));
      expect(times.near.size).toBe(11);
      // The two snapshots have an energy.
      expect([...times.far]).toEqual([0, 0.05]);
    },
  );
});
