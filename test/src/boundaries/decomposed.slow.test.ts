import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { OPEN_PROBLEMS } from '../../support/open-problems.js';
import { change, lively, singleDomain } from '../../support/problems.js';

const tolerance = { relative: 1e-12 };
const iterative = { subdomains: 5, tolerance, window: 4 };

const SOLVERS = {
  'one subdomain': { subdomains: 1 },
  'five subdomains': { subdomains: 5 },
  overlap: { subdomains: 5, overlap: 2 },
  classical: { ...iterative, method: 'classical', transmission: 'potential' },
  'layers between subdomains': { ...iterative, method: 'classical', transmission: 'pml' },
  preconditioned: { ...iterative, method: 'preconditioned' },
  'two levels': { ...iterative, method: 'classical', levels: 2 },
};

describe.each(Object.entries(OPEN_PROBLEMS))('%s', (_name, problem) => {
  let whole;
  const solvers = Object.entries(SOLVERS).filter(
    ([, { levels }]) => !(levels && problem.domain.x.refine),
  );

  test.each(solvers)('gives the single-domain result: %s', async (_how, solver) => {
    whole ??= await solve(singleDomain(problem));
    const { final, summary } = await solve(change(problem, { solver: { ...solver, threads: 1 } }));
    expectClose(final, whole.final, { relative: 1e-9 });
    expect(summary.mass / whole.summary.mass).toBeCloseTo(1, 9);
    expect(summary.energy / whole.summary.energy).toBeCloseTo(1, 8);
  });

  test('gives the same bits on two threads', async () => {
    const [one, two] = await Promise.all(
      [1, 2].map((threads) => solve(change(problem, { solver: { subdomains: 5, threads } }))),
    );
    expectSameBits(two.final, one.final);
  });
});

test.each([
  ['a carrier', { 'scheme.carrier': 2, 'scheme.time': 'strang' }],
  [
    'the velocity gauge',
    { 'equation.laser': { field: '9*cos(9t)', gauge: 'velocity' }, 'scheme.time': 'lie' },
  ],
])('a splitting under %s gives the single-domain result with an overlap', async (_name, terms) => {
  const problem = change(lively, { ...terms, 'equation.nonlinearity': '-rho', 'time.end': 0.05 });
  const { final } = await solve(change(problem, { solver: { ...SOLVERS.overlap, threads: 1 } }));
  expectClose(final, (await solve(singleDomain(problem))).final, { relative: 1e-9 });
});
