// Levels change the work and not the answer.

import { describe, expect, test } from 'vitest';
import { readProblem, solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { change, equationKinds, GAUSSIAN, lively, singleDomain } from '../../support/problems.js';
import { lattice } from '../../support/stationary.js';

const LEVELS = [2, 3, { count: 2, stepRatio: 3, cellRatio: 3 }];
const PRECONDITIONED = { count: 2, preconditioner: 'coarse' };
const short = (problem, solver) =>
  change(problem, { 'time.end': 0.1, solver: { subdomains: 3, ...solver } });

async function expectSingleDomainResult(problem) {
  const { final, summary } = await solve(problem);
  expectClose(final, (await solve(singleDomain(problem))).final, { absolute: 1e-8 });
  expect(summary.warnings).toEqual([]);
  expect(summary.levels.length).toBe(problem.solver.levels.count ?? problem.solver.levels);
  expect(summary.levels[0].sweeps).toBeGreaterThan(0);
}

describe.each(Object.keys(equationKinds))('with %s', (kind) => {
  describe.each(['classical', 'preconditioned'])('%s', (method) => {
    test.each([...LEVELS, PRECONDITIONED])('and the levels %j', (levels) =>
      expectSingleDomainResult(short(equationKinds[kind], { method, levels, window: 4 })),
    );
  });
});

describe.each([
  { method: 'interface-matrix' },
  { method: 'dirichlet-neumann', window: 1 },
  { method: 'neumann-neumann', window: 1 },
  { method: 'classical', accelerator: 'gmres' },
  { method: 'classical', accelerator: 'anderson', transmission: 'pade', window: 3 },
  { method: 'classical', transmission: 'dirichlet', overlap: 4 },
  { method: 'classical', transmission: { kind: 'gauge', order: 4 }, overlap: 1 },
])('%j', (solver) => {
  test.each(LEVELS)('with the levels %j', (levels) =>
    expectSingleDomainResult(short(lively, { ...solver, levels })),
  );
});

test.each(['periodic', 'dirichlet', 'robin'])('with %s ends', (boundary) =>
  expectSingleDomainResult(
    change(short(lively, { method: 'classical', levels: PRECONDITIONED }), {
      'domain.boundary': boundary,
    }),
  ),
);

test('the bits are the same on 1 and 2 threads', async () => {
  const run = (threads) =>
    solve(short(lively, { method: 'classical', levels: PRECONDITIONED, threads }));
  expectSameBits((await run(2)).final, (await run(1)).final);
});

// Antoine and Lorin, Appl. Math. Comput. 336 (2018), report a saving of about 20% and 15%.
describe.each([
  [{ transmission: 'dirichlet', overlap: 19 }, 25],
  [{ transmission: 'dirichlet', overlap: 9 }, 50],
  [{ transmission: 'dirichlet', overlap: 1 }, 450],
  [{ transmission: { kind: 'robin', p: 20 }, overlap: 1 }, undefined],
])('the published case in real time by %j', (solver, published) => {
  test('a coarse start saves 15% of the fine sweeps, and the coarse matrix more', async () => {
    const problem = await readProblem('multilevel');
    const run = (levels) => solve({ ...problem, solver: { ...problem.solver, ...solver, levels } });
    const [one, two, preconditioned] = [await run(1), await run(2), await run(PRECONDITIONED)];
    if (published) expectClose(one.summary.iterations, published, { relative: 0.1 });
    expect(two.summary.sweeps).toBeLessThanOrEqual(0.85 * one.summary.sweeps);
    expect(preconditioned.summary.sweeps).toBeLessThan(0.8 * two.summary.sweeps);
    const single = await solve(singleDomain(problem));
    for (const { final } of [two, preconditioned])
      expectClose(final, single.final, { absolute: 1e-8 });
  });
});

test.each(['dirichlet', { kind: 'robin', p: 20 }])(
  'on the published lattice case by %j, a coarse level cuts the flow steps, its own included',
  async (transmission) => {
    const problem = change(lattice, {
      initial: GAUSSIAN,
      'domain.x.cells': 255,
      'scheme.space': 'fd2',
      'groundState.step': 0.05,
      solver: { method: 'classical', subdomains: 2, overlap: 1, transmission },
    });
    const [one, two] = [await solve(problem), await solve(change(problem, { 'solver.levels': 2 }))];
    const [coarse, fine] = two.summary.levels;
    expect(fine.flowSteps + coarse.flowSteps / 2).toBeLessThan(one.summary.flowSteps);
    expectClose(two.final, one.final, { absolute: 1e-8 });
  },
);
