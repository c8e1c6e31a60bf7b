// Every transmission condition, under every method, on every kind of equation.

import { describe, expect, test } from 'vitest';
import { InputError, solve } from '../../../src/index.js';
import { interfaceMethods } from '../../../src/schwarz/registry.js';
import { distance, expectClose, expectSameBits } from '../../support/close.js';
import { denseSolution } from '../../support/dense.js';
import { operatorChoices } from '../../support/operators.js';
import { change, equationKinds, singleDomain } from '../../support/problems.js';

const joinings = operatorChoices.flatMap((transmission) =>
  (transmission.kind === 'dirichlet' ? [6] : [0, 3]).map((overlap) => ({ transmission, overlap })),
);

const accelerated = ['gmres', 'bicgstab', 'anderson', 'aitken'];
const WHOLE_RUN = 12;
const variants = (method) =>
  method === 'direct'
    ? [WHOLE_RUN, 5, 1].map((window) => ({ method, window }))
    : [
        ...[WHOLE_RUN, 5, 1].map((window) => ({ method, window })),
        ...accelerated.flatMap((accelerator) =>
          [5, 1].map((window) => ({ method, window, accelerator })),
        ),
      ];

const solvers = Object.entries(interfaceMethods).flatMap(([method, kind]) =>
  (kind.joints ? [{}] : joinings).map((joining) => [method, joining]),
);

/** The rules of the manual, written out apart from the product's. */
function isValid(kind, { method, window, accelerator, transmission }) {
  const isNonlinear = kind.startsWith('f');
  const isAffine = !isNonlinear || (kind.endsWith('relaxation') && window === 1);
  if (isNonlinear && transmission?.order === 4) return false;
  if (['gmres', 'bicgstab'].includes(accelerator) && !isAffine) return false;
  if (method === 'interface-matrix' && !isAffine) return false;
  return !['direct', 'interface-matrix'].includes(method) || window === 1 || kind.endsWith('V(x)');
}

const small = (kind, changes) =>
  change(equationKinds[kind], {
    'domain.x.cells': 61,
    'domain.boundary': { left: 'dirichlet', right: 'neumann' },
    'time.end': 0.12,
    ...changes,
  });

describe.each(Object.keys(equationKinds))('%s', (kind) => {
  const problem = small(kind);
  const reference = solve(singleDomain(problem));

  test.each(solvers)('%s with %j gives the single-domain result', async (method, joining) => {
    for (const variant of variants(method)) {
      const solver = { subdomains: 4, ...variant, ...joining };
      const run = solve({ ...problem, solver });
      if (!isValid(kind, solver)) {
        await expect(run, JSON.stringify(variant)).rejects.toBeInstanceOf(InputError);
        continue;
      }
      const { final, summary } = await run;
      expect(summary.status, JSON.stringify(variant)).toBe('converged');
      expect(distance(final, (await reference).final), JSON.stringify(variant)).toBeLessThan(1e-8);
    }
  });

  test.each([
    ['p1', 'periodic'],
    ['fd2', { left: { kind: 'robin', p: 3 }, right: 'dirichlet' }],
  ])(
    'the single-domain result under %s with %j ends is that of dense algebra',
    async (space, boundary) => {
      const tiny = small(kind, {
        'domain.x.cells': 12,
        'time.end': 0.04,
        'scheme.space': space,
        'domain.boundary': boundary,
      });
      expectClose((await solve(singleDomain(tiny))).final, denseSolution(tiny).state, {
        absolute: 1e-12,
      });
    },
  );

  test.each([
    { subdomains: 1 },
    { subdomains: 1, overlap: 5, transmission: 'dirichlet' },
    { subdomains: 61 },
    { subdomains: { cuts: [-1.5, -1, 2] }, overlap: 1, transmission: { kind: 'pade', terms: 3 } },
    { subdomains: 5, method: 'preconditioned', overlap: 2 },
    { subdomains: 2, method: 'classical', guess: 'random', transmission: 'gauge' },
    { subdomains: 4, method: 'dirichlet-neumann', guess: 'random' },
    { subdomains: 3, method: 'neumann-neumann', guess: 'random' },
  ])('a ring under fd2 with %j gives it too', async (solver) => {
    const ring = small(kind, { 'domain.boundary': 'periodic', 'scheme.space': 'fd2' });
    const [{ final, summary }, expected] = [
      await solve({ ...ring, solver }),
      await solve(singleDomain(ring)),
    ];
    expectClose(final, expected.final, { absolute: 1e-8 });
    for (const key of ['mass', 'energy'])
      expectClose(summary[key], expected.summary[key], { relative: 1e-8 });
  });

  test.each([
    {},
    {
      method: 'preconditioned',
      accelerator: 'anderson',
      window: 7,
      overlap: 2,
      transmission: { kind: 'potential', order: 3 },
    },
    { method: 'neumann-neumann' },
  ])(
    '%j gives the same bits and counts on 1, 2 and 3 threads, with any snapshots',
    async (solver) => {
      const run = (threads) =>
        solve({
          ...problem,
          solver: { subdomains: 5, threads, ...solver },
          output: { every: 6 - threads },
        });
      const [one, ...others] = [await run(1), await run(2), await run(3)];
      for (const { final, history } of others) {
        expectSameBits(final, one.final);
        expect(history).toEqual(one.history);
      }
    },
  );

  test.each([
    {},
    { method: 'classical', accelerator: 'anderson', transmission: 'pade', guess: 'random' },
    { method: 'dirichlet-neumann' },
  ])('the recorded settings of %j give the same run again', async (solver) => {
    const first = await solve({ ...problem, solver: { subdomains: 3, ...solver } });
    const again = await solve(JSON.parse(JSON.stringify(first.summary.settings)));
    expectSameBits(again.final, first.final);
    expect(again.summary).toMatchObject({ settings: first.summary.settings, warnings: [] });
  });
});

test('order 4 across the seam of a ring, where V jumps, gives the single-domain result', async () => {
  const ring = small('V(t, x)', { 'domain.boundary': 'periodic' });
  const { final } = await solve({
    ...ring,
    solver: { subdomains: 3, transmission: { kind: 'potential', order: 4 } },
  });
  expectClose(final, (await solve(singleDomain(ring))).final, { absolute: 1e-12 });
});

test.each([{ kind: 'potential', order: 4 }, { kind: 'gauge', order: 4 }, 'pade', 'transparent'])(
  'the history of %j carries across windows: their length changes no more than rounding',
  async (transmission) => {
    const problem = small('V(x)', { 'time.end': 3 });
    const expected = await solve(singleDomain(problem));
    for (const solver of [
      { window: 300 },
      { window: 37 },
      { method: 'interface-matrix', window: 70, accelerator: 'gmres' },
    ]) {
      const { final } = await solve({
        ...problem,
        solver: { subdomains: 3, transmission, tolerance: { relative: 1e-12 }, ...solver },
      });
      expectClose(final, expected.final, { absolute: 1e-10 });
    }
  },
);

describe('what theory says of the count of iterations', () => {
  const free = {
    equation: { potential: 7 },
    domain: { x: { from: -30, to: 30, cells: 1200 } },
    initial: 'exp(-(x+1)^2 + 3i*x)',
    time: { end: 0.3, step: 0.01 },
  };
  const iterations = async (solver) =>
    (await solve({ ...free, solver: { subdomains: 2, ...solver } })).summary.iterations;

  test('the transparent condition ends the iteration after two sweeps', async () => {
    expect(await iterations({ method: 'classical', transmission: 'transparent' })).toBe(2);
  });

  test.each(['dirichlet-neumann', 'neumann-neumann'])(
    '%s is exact after one update on mirrored halves',
    async (kind) => {
      expect(await iterations({ method: kind })).toBe(2);
      // The error then shrinks by |1 − 2θ| or |1 − 4θ|: by ½ here.
      const relaxation = kind === 'dirichlet-neumann' ? 0.25 : 0.125;
      const { history } = await solve({
        ...free,
        solver: { subdomains: 2, method: { kind, relaxation } },
      });
      expect(history[5].residual / history[4].residual).toBeCloseTo(0.5, 8);
    },
  );

  test.each([0, 4])(
    'with no potential the preconditioner is exact, at an overlap of %i',
    async (overlap) => {
      const solver = { method: 'preconditioned', subdomains: 23, overlap, transmission: 'robin' };
      expect((await solve({ ...free, equation: {}, solver })).summary.iterations).toBe(2);
    },
  );
});

test.each([
  ['V(t, x)', 2],
  ['f(rho), relaxation', 2],
  ['f(rho), midpoint', 14],
])('auto solves %s with no iteration, in at most %i passes a step', async (kind, passes) => {
  const { summary } = await solve(small(kind, { 'domain.x.cells': 4000 }));
  expect(summary).toMatchObject({
    iterations: 0,
    settings: { solver: { method: 'direct', window: 1, subdomains: 4 } },
  });
  expect(summary.sweeps).toBeLessThanOrEqual(passes * summary.steps);
});

test.each([
  ['V(x)', { accelerator: 'gmres' }, 'interface-matrix'],
  ['V(t, x)', { window: 4 }, 'preconditioned'],
  ['f(rho), midpoint', { accelerator: 'anderson' }, 'preconditioned'],
])('auto honours, for %s, %j by choosing %s', async (kind, solver, method) => {
  const { summary } = await solve({ ...small(kind), solver });
  expect(summary).toMatchObject({ warnings: [], settings: { solver: { method } } });
});
