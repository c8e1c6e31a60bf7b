import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { LOCAL_COMPANIONS } from '../../support/companions.js';
import { change } from '../../support/problems.js';

const tolerance = { relative: 1e-12 };

describe.each(Object.entries(LOCAL_COMPANIONS))('%s', (name, problem) => {
  const solveBy = (solver) => solve({ ...problem, solver });
  const isSpectral = name.startsWith('Chebyshev');
  const cuts = isSpectral ? [-4, 1.5] : [0.5, 2, 2.5];

  test.each([
    { method: 'direct', subdomains: 1 },
    { method: 'direct', subdomains: 6 },
    { method: 'direct', subdomains: { cuts } },
    { method: 'classical', subdomains: 5, tolerance },
    {
      method: 'classical',
      subdomains: 2,
      window: 3,
      accelerator: 'anderson',
      guess: 'random',
      tolerance,
    },
  ])('equals the single domain under %j', async (solver) => {
    const [whole, cut] = [await solveBy({ method: 'single-domain' }), await solveBy(solver)];
    expect(cut.summary.status).toBe('converged');
    expectClose(cut.final, whole.final, { relative: 1e-10 });
    expect(cut.summary.mass).toBeCloseTo(whole.summary.mass, 8);
    expect(cut.summary.energy).toBeCloseTo(whole.summary.energy, 7);
  });

  test('has the same bits on 1 and 2 threads', async () => {
    const method = name.length % 2 === 0 ? 'direct' : 'classical';
    const [one, two] = [
      await solveBy({ method, subdomains: 4, threads: 1 }),
      await solveBy({ method, subdomains: 4, threads: 2 }),
    ];
    expect(two.summary.settings.solver.threads).toBe(2);
    expectSameBits(two.final, one.final);
  });
});

test.each([
  ['nonlocal with exact ends', {}, 7],
  ['Chebyshev domains, linear', {}, 7],
  ['Klein–Gordon with layers', {}, 1],
  ['coupled on a ring', { 'equation.coupling': undefined }, 4],
])('GMRES finds the interface data of a linear sweep: %s', async (name, changes, window) => {
  const problem = change(LOCAL_COMPANIONS[name], changes);
  const { final } = await solve({
    ...problem,
    solver: { method: 'classical', subdomains: 3, accelerator: 'gmres', window, tolerance },
  });
  expectClose(final, (await solve({ ...problem, solver: { method: 'single-domain' } })).final, {
    relative: 1e-10,
  });
});

test.each([
  ['nonlocal with exact ends', 15],
  ['coupled, fd2, ETD Crank–Nicolson, between walls', 60],
  ['Klein–Gordon with layers', 60],
  ['coupled, dg with steepening', 30],
])('a subdomain may be as short as its strips: %s', async (name, subdomains) => {
  const problem = LOCAL_COMPANIONS[name];
  const { final } = await solve({ ...problem, solver: { subdomains } });
  expectClose(final, (await solve({ ...problem, solver: { method: 'single-domain' } })).final, {
    relative: 1e-10,
  });
});

// The conditions are exact for one solve, so data cross one subdomain in each iteration and are then right.
test('classical iteration on the nonlocal equation ends once the data have crossed', async () => {
  const solver = { method: 'classical', subdomains: 3, tolerance };
  const { summary } = await solve({ ...LOCAL_COMPANIONS['nonlocal with exact ends'], solver });
  expect(summary.iterations).toBe(3);
});

test('an iteration that is cut short fails the run', async () => {
  const solver = { method: 'classical', subdomains: 5, maxIterations: 2 };
  await expect(solve({ ...LOCAL_COMPANIONS['coupled on a ring'], solver })).rejects.toMatchObject({
    status: 'max-iterations',
  });
});
