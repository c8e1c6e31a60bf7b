import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { expectClose, expectSameBits } from '../support/close.js';
import { change, lively } from '../support/problems.js';

const decomposed = change(lively, { solver: { subdomains: 5, window: 7 } });

describe('the count of steps', () => {
  test.each([
    [1, 1 / 65, 65],
    [0.07, 0.01, 7],
    [0.3, 0.1, 3],
  ])('T = %d and Δt = %d give %i', async (end, step, steps) => {
    const { summary } = await solve({ ...lively, time: { end, step } });
    expect(summary).toMatchObject({ steps, time: end, warnings: [] });
  });

  test('T = 1 and Δt = 0.3 end exactly at 1, and say how', async () => {
    const { summary, final } = await solve({ ...lively, time: { end: 1, step: 0.3 } });
    expect(summary).toMatchObject({ steps: 4, time: 1, settings: { time: { step: 0.25 } } });
    expect(summary.warnings).toEqual([
      'time.step = 0.3 does not divide time.end = 1: using 4 equal steps of 0.25.',
    ]);
    expectSameBits(final, (await solve({ ...lively, time: { end: 1, step: 0.25 } })).final);
  });
});

test.each([
  [{ 'domain.x': { from: -2, to: 3, step: 0.3 } }, 'using 17 cells'],
  [{ 'solver.subdomains': { cuts: [0, 1.01] } }, 'cuts[1] = 1.01 is not a node: cutting at 1.'],
  [{ parameters: { K: 3, a: 1, b: 'a' }, 'time.end': 'b' }, 'parameters.K = 3 is not used.'],
  [{ 'solver.window': 99 }, 'one window of 40 steps'],
  [
    { solver: { subdomains: 2, threads: 16 } },
    'solver.threads = 16 is more than the number of subdomains: using 2.',
  ],
  [
    { solver: { method: 'direct', accelerator: 'gmres' } },
    'solver.accelerator = "gmres" has no effect',
  ],
  [{ 'solver.guess': 'random' }, 'solver.guess = "random" has no effect with the method direct.'],
  [{ solver: { method: 'single-domain', subdomains: 4 } }, 'solver.subdomains = 4 has no effect'],
])('%j is not adjusted in silence', async (changes, warning) => {
  const { summary } = await solve(change(lively, changes));
  expect(summary.warnings).toEqual([expect.stringContaining(warning)]);
});

describe('snapshots', () => {
  test.each([1, 3, 10])('every %i steps change no bit of the run', async (every) => {
    const { final } = await solve({ ...decomposed, output: { every } });
    expectSameBits(final, (await solve(decomposed)).final);
  });

  test('are the states at their times, the first and the last included', async () => {
    const snapshots = [];
    await solve(
      { ...decomposed, output: { every: 15 } },
      { onSnapshot: (snapshot) => snapshots.push(snapshot) },
    );
    expect(snapshots.map(({ step, time }) => [step, time])).toEqual([
      [0, 0],
      [15, 0.15],
      [30, 0.3],
      [40, 0.4],
    ]);
    const shorter = await solve(
      change(lively, { 'time.end': 0.15, 'solver.method': 'single-domain' }),
    );
    expectClose(snapshots[1].state, shorter.final, { absolute: 1e-12 });
  });
});

test('progress and residuals are reported for each window', async () => {
  const [steps, iterations] = [[], []];
  await solve(decomposed, {
    onProgress: ({ step }) => steps.push(step),
    onIteration: (row) => iterations.push(row),
  });
  expect(steps).toEqual([0, 7, 14, 21, 28, 35, 40]);
  expect(iterations.map(({ window }) => window)).toEqual([1, 2, 3, 4, 5, 6]);
  expect(
    iterations.every(({ relativeResidual }) => relativeResidual > 0 && relativeResidual < 1e-13),
  ).toBe(true);
});

test('a result is ndarray views, and a periodic axis omits its last node', async () => {
  const { x, final } = await solve(change(lively, { 'domain.boundary': 'periodic' }));
  expect([x.shape, final.re.shape, final.im.shape]).toEqual([[100], [100], [100]]);
  expect([x.get(0), x.get(99)]).toEqual([-2, 2.95]);
  expect(final.im.lo(10).get(0)).toBe(final.re.data[21]);
});

test('the recorded settings give the same run again', async () => {
  const first = await solve(
    change(lively, { 'domain.x.cells': 9001, 'time.step': 0.03, 'domain.boundary': 'robin' }),
  );
  const again = await solve(JSON.parse(JSON.stringify(first.summary.settings)));
  expectSameBits(again.final, first.final);
  expect(again.summary).toMatchObject({ settings: first.summary.settings, warnings: [] });
});

test('every setting may be spelt out at its default, and a number may be a formula', async () => {
  const { final } = await solve({
    parameters: { half: 0.5, n: '0.07/0.01 * 100/7' },
    equation: { ...lively.equation, kind: 'schrodinger' },
    domain: { x: { from: '-4*half', to: '3', cells: 'n' }, boundary: { kind: 'neumann' } },
    initial: lively.initial,
    time: lively.time,
    scheme: { space: { kind: 'p1' }, time: 'midpoint' },
    solver: {
      method: 'auto',
      subdomains: 'auto',
      window: 'auto',
      threads: 'auto',
      overlap: 0,
      transmission: 'robin',
      accelerator: 'none',
      levels: 1,
      guess: 'zero',
      maxIterations: 2000,
    },
    output: null,
  });
  expectSameBits(final, (await solve(lively)).final);
});

test.each(['neumann', 'periodic'])(
  'functions serve as formulas, on threads too, with %s ends',
  async (boundary) => {
    const problem = change(decomposed, { 'domain.boundary': boundary, 'solver.threads': 2 });
    const size = (x) => (1 + 0.3 * x) * Math.exp(-(x * x) / 4);
    const { final } = await solve(
      change(problem, {
        'equation.potential': (x) => 3 * x * x - 2 * x + 4 * Math.sin(3 * x),
        initial: (x) => ({ re: size(x) * Math.cos(2 * x), im: size(x) * Math.sin(2 * x) }),
      }),
    );
    expectClose(final, (await solve(problem)).final, { absolute: 1e-13 });
  },
);

describe('data with nothing at the interfaces', () => {
  test('zero stays exactly zero', async () => {
    const { final, summary } = await solve({ ...decomposed, initial: 0 });
    expect(final.re.data.every((value) => value === 0)).toBe(true);
    expect(summary).toMatchObject({ status: 'converged', mass: 0, energy: 0 });
  });

  test('a packet far from every cut converges', async () => {
    const far = {
      'domain.x': { from: -50, to: 50, cells: 4000 },
      initial: 'exp(-x^2 + 30i*x)',
      'equation.potential': 0,
    };
    const { summary } = await solve(
      change(decomposed, { ...far, 'solver.subdomains': { cuts: [-40, 12] } }),
    );
    expect(summary.status).toBe('converged');
  });

  test.each([1e-150, 1e120])('the scale %d of the data does not matter', async (scale) => {
    const { final } = await solve({ ...decomposed, initial: `${scale} * ${lively.initial}` });
    expectClose(
      final.re.data.map((value) => value / scale),
      (await solve(decomposed)).final,
      { absolute: 1e-13 },
    );
  });
});

test('a Dirichlet end is exactly zero, whatever the initial formula gives there', async () => {
  const { final } = await solve(change(decomposed, { 'domain.boundary': 'dirichlet' }));
  expect([0, 100].map((node) => Math.hypot(final.re.get(node), final.im.get(node)))).toEqual([
    0, 0,
  ]);
});

describe('a run that fails', () => {
  test.each([{ subdomains: 1 }, { subdomains: 4 }, { method: 'single-domain' }])(
    'by overflow says so under %j',
    async (solver) => {
      const growing = change(lively, { 'equation.potential': '190i', 'time.end': 5, solver });
      await expect(solve(growing)).rejects.toMatchObject({
        name: 'SolveError',
        status: 'diverged',
      });
    },
  );
});
