import { expect, test } from 'vitest';
import { loadPlugins, NO_EXTENSIONS } from '../../../src/research/plugins.js';
import { planScaling } from '../../../src/studies/scaling-cases.js';
import { change, lively } from '../../support/problems.js';

function outline(groups) {
  const describe = ({ grid, settings: { solver } }) =>
    [solver.method, grid.cells, solver.subdomains, solver.threads].join(' ');
  return groups.map((plans) => plans.map(describe));
}

test('there is a series for each method and count of subdomains, and no run comes twice', async () => {
  const request = {
    threads: [1, 2, 4],
    subdomains: [2, 8],
    methods: ['classical', 'single-domain'],
  };
  const { series, baselines } = await planScaling(lively, request, NO_EXTENSIONS);
  expect(outline(series)).toEqual([
    ['classical 100 2 1', 'classical 100 2 2'],
    ['classical 100 8 1', 'classical 100 8 2', 'classical 100 8 4'],
    ['single-domain 100 1 1'],
  ]);
  expect(outline(baselines)).toEqual([['direct 100 1 1', 'single-domain 100 1 1']]);
});

test('weak scaling refines the grid, also one that is given by its step', async () => {
  const problem = change(lively, { 'domain.x': { from: -2, to: 3, step: 0.05 } });
  const request = { threads: [1, 3], subdomains: [2], isWeak: true };
  const { series, baselines } = await planScaling(problem, request, NO_EXTENSIONS);
  expect(outline(series)).toEqual([['direct 100 2 1', 'direct 300 6 3']]);
  expect(series[0][1].settings.domain.x).toEqual({ from: -2, to: 3, cells: 300 });
  expect(outline(baselines).map(([first]) => first)).toEqual(['direct 100 1 1', 'direct 300 1 1']);
});

test("the problem's own method keeps its options beside others", async () => {
  const mine = { options: { weight: 1 }, solve: (window) => window.source() };
  const problem = { ...lively, solver: { method: { kind: 'mine', weight: 0.5 } } };
  const request = { threads: [1], methods: ['direct', 'mine'] };
  const { series } = await planScaling(
    problem,
    request,
    await loadPlugins([{ methods: { mine } }]),
  );
  expect(series.flat().map(({ settings }) => settings.solver.method)).toEqual([
    'direct',
    { kind: 'mine', weight: 0.5 },
  ]);
});

test('a baseline has a finer zone once', async () => {
  const refine = { from: 0, to: 1, ratio: 3 };
  const problem = change(lively, { 'domain.x': { from: -2, to: 3, cells: 100, refine } });
  const request = { threads: [1, 2], subdomains: [2], isWeak: true };
  const { baselines } = await planScaling(problem, request, NO_EXTENSIONS);
  expect(baselines.map(([{ grid }]) => grid.cells)).toEqual([140, 280]);
});

test('a scheme on one thread is not blamed for the threads of the study', async () => {
  const problem = {
    domain: { x: { from: -8, to: 8, cells: 64 }, boundary: 'periodic' },
    initial: 'exp(-x^2)',
    time: { end: 1, step: 0.1 },
    scheme: { space: 'fourier' },
  };
  expect((await planScaling(problem, { threads: [1, 2] }, NO_EXTENSIONS)).warnings).toEqual([]);
});
