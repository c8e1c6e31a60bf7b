// A converged decomposed run gives the single-domain discrete state.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { change, singleDomain } from '../../support/problems.js';
import { condensate, lattice, trapped } from '../../support/stationary.js';

async function expectSingleDomainState(problem) {
  const [result, single] = [await solve(problem), await solve(singleDomain(problem))];
  expect(result.summary.status).toBe('converged');
  expectClose(result.final, single.final, { absolute: 1e-8 });
  for (const key of ['energy', 'chemicalPotential'])
    expectClose(result.summary[key], single.summary[key], { absolute: 1e-8 });
  return result;
}

const solvers = [
  { method: 'direct' },
  { method: 'direct', levels: 1 },
  { method: 'classical', transmission: 'dirichlet', overlap: 2 },
  { method: 'classical' },
  { method: 'classical', overlap: 1, levels: 2 },
  { method: 'classical', window: 5 },
  { method: 'classical', window: 5, accelerator: 'anderson' },
  { method: 'classical', accelerator: 'aitken' },
  { method: 'classical', accelerator: 'gmres' },
  { method: 'classical', levels: { count: 2, preconditioner: 'coarse' } },
  { method: 'interface-matrix' },
  { method: 'interface-matrix', accelerator: 'bicgstab', levels: 2 },
  { method: 'preconditioned' },
  { method: 'preconditioned', window: 4, levels: { count: 2, stepRatio: 2 } },
  { method: 'dirichlet-neumann' },
  { method: 'dirichlet-neumann', levels: 2 },
  { method: 'neumann-neumann' },
  { method: 'neumann-neumann', levels: 2 },
];

describe.each([2, 3, 16])('%d subdomains', (subdomains) => {
  describe.each([
    ['linear', trapped],
    ['repulsive', condensate],
  ])('of a %s equation', (_, problem) => {
    test.each(solvers)('%j', async (solver) => {
      await expectSingleDomainState({ ...problem, solver: { ...solver, subdomains } });
    });
  });

  test.each(solvers.slice(0, 4))('of the lattice, by %j', async (solver) => {
    const { summary } = await expectSingleDomainState({
      ...lattice,
      solver: { ...solver, subdomains },
    });
    expect(summary.warnings).toEqual([]);
  });

  test.each(['direct', 'classical', 'preconditioned'])(
    'of an attractive equation, by %s',
    async (method) => {
      await expectSingleDomainState(
        change(trapped, { 'equation.nonlinearity': '-rho', solver: { method, subdomains } }),
      );
    },
  );

  test.each(['direct', 'classical'])('of an odd state, by %s', async (method) => {
    const solver = { method, subdomains };
    await expectSingleDomainState(change(lattice, { 'groundState.symmetry': 'odd', solver }));
  });
});

test.each([
  { method: 'direct' },
  { method: 'classical' },
  { method: 'classical', overlap: 3, levels: 2 },
  { method: 'classical', overlap: 3, transmission: 'dirichlet', window: 1, accelerator: 'gmres' },
  { method: 'preconditioned', window: 2 },
  { method: 'dirichlet-neumann' },
  { method: 'neumann-neumann' },
])('the midpoint rule has the same limit for a linear equation, by %j', async (solver) => {
  const problem = change(trapped, {
    'scheme.time': 'midpoint',
    solver: { ...solver, subdomains: 3 },
  });
  expectClose((await solve(problem)).final, (await solve(trapped)).final, { absolute: 1e-8 });
});

test.each(['direct', 'classical'])(
  'its biased limit is the single domain’s too, by %s',
  async (method) => {
    const problem = change(condensate, {
      'scheme.time': 'midpoint',
      solver: { method, subdomains: 3 },
    });
    const run = (given) => solve(given, { allowUnconverged: true });
    expectClose((await run(problem)).final, (await run(singleDomain(problem))).final, {
      absolute: 1e-8,
    });
  },
);

const draws = fc.record({
  nonlinearity: fc.constantFrom(undefined, '20rho', '3rho*(2 + sin(x))', 'rho/(1 + rho)', '-rho/2'),
  space: fc.constantFrom('p1', 'fd2'),
  boundary: fc.constantFrom('dirichlet', 'neumann', 'periodic'),
  lengths: fc.array(fc.integer({ min: 3, max: 30 }), { minLength: 2, maxLength: 6 }),
  mass: fc.constantFrom(1e-3, 1, 3),
  overlap: fc.nat(2),
  method: fc.constantFrom('direct', 'classical', 'interface-matrix', 'preconditioned'),
  initial: fc.constantFrom(undefined, 'x', 'exp(-9(x-1)^2 + 3i*x)'),
});

test('drawn equations, ends, cuts, masses and starts give the single-domain state', async () => {
  const property = fc.asyncProperty(draws, async ({ lengths, method, overlap, ...drawn }) => {
    const cells = lengths.reduce((sum, length) => sum + length);
    let node = 0;
    const cuts = lengths.slice(0, -1).map((length) => -1.5 + (3.5 * (node += length)) / cells);
    await expectSingleDomainState(
      change(trapped, {
        'equation.nonlinearity': drawn.nonlinearity,
        'domain.x.cells': cells,
        'domain.boundary': drawn.boundary,
        'scheme.space': drawn.space,
        'groundState.mass': drawn.mass,
        initial: drawn.initial,
        solver: { method, overlap, subdomains: { cuts } },
      }),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

// Workers join in when they are ready, so each run must outlast their start.
test.each([
  [600_000, { method: 'direct', levels: 1 }],
  [6000, { method: 'classical', subdomains: 3, levels: 2 }],
  [40_000, { method: 'preconditioned', subdomains: 11 }],
])('the bits are the same on 1, 2 and 3 threads, on %i cells by %j', async (cells, solver) => {
  const problem = change(condensate, { 'domain.x.cells': cells });
  const run = (threads) => solve({ ...problem, solver: { ...solver, threads } });
  const alone = await run(1);
  for (const threads of [2, 3]) {
    const { final, summary } = await run(threads);
    expect(summary.settings.solver.threads).toBe(threads);
    expect(summary.energy).toBe(alone.summary.energy);
    expectSameBits(final, alone.final);
  }
});
