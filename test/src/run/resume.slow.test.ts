import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { PLUGIN, remembering, STATIONARY_CASES, TIME_CASES } from '../../support/cases.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { breakOff, contentsOf, expectSameResults, solveInFolder } from '../../support/folders.js';
import { change, equationKinds, lively, singleDomain } from '../../support/problems.js';
import { loadCsv, loadJson, loadNpy, temporaryFolder } from '../../support/shell.js';

const plugins = [PLUGIN];
const eager = (problem, changes) => change(problem, { 'output.checkpoint': 0, ...changes });

describe('a resumed run has the bits of an unbroken one', () => {
  const cases = {
    ...TIME_CASES,
    'single-domain': singleDomain(change(remembering, { 'domain.boundary': 'gauge' })),
    'one subdomain': change(lively, { 'domain.boundary': 'transparent' }),
  };

  test.each(Object.entries(cases))('%s', async (_name, problem) => {
    const whole = await solveInFolder(problem, { plugins });
    const { steps, iterations, warnings } = loadJson(whole, 'summary.json');
    const out = await breakOff(eager(problem), steps / 2, { plugins });
    const { summary, final } = await solve(problem, { out, plugins, resume: true });
    expect(summary.resumedAt).toBeGreaterThan(steps / 4);
    expect(summary).toMatchObject({ steps, iterations, warnings });
    expectSameResults(out, whole);
    expectSameBits(final, loadNpy(whole, 'final.npy').data);
  });

  test.each([
    'direct, midpoint',
    'subdomains that sleep, nonlinear',
    'three levels',
    'a condition of a plugin',
  ])('on 2, 3 and 1 threads in turn: %s', async (name) => {
    const problem = TIME_CASES[name];
    const out = await breakOff(eager(problem, { 'solver.threads': 2 }), 12, { plugins });
    await breakOff(eager(problem, { 'solver.threads': 3 }), 27, { plugins, out, resume: true });
    await solve(problem, { out, plugins, resume: true });
    expectSameResults(out, await solveInFolder(problem, { plugins }));
  });
});

test('the report of a resumed run has the mass and energy of every frame', async () => {
  const out = await breakOff(eager(remembering), 20);
  await solve(remembering, { out, resume: true });
  const { frames } = loadJson(await solveInFolder(remembering), 'report.json');
  expect(frames.measurements).toHaveLength(39);
  expect(loadJson(out, 'report.json').frames).toEqual(frames);
});

test('callbacks see only what is new', async () => {
  const out = await breakOff(eager(remembering), 20);
  const steps = [];
  await solve(remembering, { out, resume: true, onSnapshot: ({ step }) => steps.push(step) });
  expect(steps).toEqual([21, 24, 27, 30, 33, 36, 39, 40]);
});

test('a checkpoint is taken by the clock, and after the last window', async () => {
  const out = temporaryFolder();
  const seen = [];
  const onProgress = async ({ step }) => {
    seen.push(loadJson(out, 'checkpoint', 'manifest.json').content.steps);
    if (step === 12) await new Promise((resolve) => setTimeout(resolve, 1100));
  };
  await solve(change(lively, { 'solver.window': 4, 'output.checkpoint': 1 }), { out, onProgress });
  expect(seen.slice(0, 5)).toEqual([0, 0, 0, 0, 12]);
  expect(loadJson(out, 'checkpoint', 'manifest.json').content.steps).toBe(40);
});

test('output.checkpoint false writes none', async () => {
  const out = await solveInFolder(change(lively, { 'output.checkpoint': false }));
  expect(existsSync(join(out, 'checkpoint'))).toBe(false);
});

test('resume begins a run in a new folder, and changes no result of one that has ended', async () => {
  const out = join(temporaryFolder(), 'new');
  expect((await solve(remembering, { out, resume: true })).summary.resumedAt).toBeUndefined();
  const { summary } = await solve(remembering, { out, resume: true });
  expect(summary).toMatchObject({ status: 'converged', resumedAt: 40, steps: 40 });
  expectSameResults(out, await solveInFolder(remembering));
});

test('a run that ran out of iterations goes on with more, and loses the window that failed', async () => {
  const problem = change(lively, {
    'equation.potential': 't > 0.2 ? 300x : 0',
    solver: { method: 'preconditioned', subdomains: 4, window: 5 },
  });
  const out = temporaryFolder();
  await expect(solve(eager(problem, { 'solver.maxIterations': 3 }), { out })).rejects.toThrow(
    'max-iterations',
  );
  const { summary } = await solve(change(problem, { 'solver.maxIterations': 500 }), {
    out,
    resume: true,
  });
  expect(summary.resumedAt).toBe(20);
  expectSameResults(out, await solveInFolder(problem));
});

test('a run that solved no window may begin again with another solver', async () => {
  const out = temporaryFolder();
  const failing = change(lively, { solver: { method: 'classical', maxIterations: 2 } });
  await expect(solve(failing, { out })).rejects.toMatchObject({ status: 'max-iterations' });
  await solve(lively, { out, resume: true });
  expectSameResults(out, await solveInFolder(lively));
});

describe('a later time.end', () => {
  test('keeps the layers that were designed for the first', async () => {
    const problem = change(lively, {
      'domain.boundary': { right: 'pml' },
      solver: { subdomains: 3, transmission: 'pml' },
    });
    const out = temporaryFolder();
    const { settings } = (await solve(problem, { out })).summary;
    const resumed = await solve(change(problem, { 'time.end': 0.8 }), { out, resume: true });
    expectClose(resumed.final, (await solve(change(settings, { 'time.end': 0.8 }))).final, {
      absolute: 1e-12,
    });
  });

  test.each([
    [
      'from within a window',
      change(lively, { 'solver.subdomains': 5, 'domain.boundary': 'transparent' }),
    ],
    [
      'with one window at first',
      change(lively, { solver: { method: 'classical', subdomains: 2, accelerator: 'gmres' } }),
    ],
    ['with V(t, x)', equationKinds['V(t, x)']],
    ['on three levels', TIME_CASES['three levels']],
  ])('extends a run %s', async (_name, problem) => {
    const out = await solveInFolder(problem);
    const longer = change(problem, { 'time.end': 0.72, 'output.every': 30 });
    const { summary, final } = await solve(longer, { out, resume: true });
    expect(summary).toMatchObject({ steps: 72, resumedAt: 40 });
    expect(summary.warnings.join()).not.toMatch('level');
    expectClose(final, (await solve(singleDomain(longer))).final, { absolute: 1e-8 });
    expectClose(loadNpy(out, 'times.npy').data.slice(-3), [0.4, 0.6, 0.72], { relative: 1e-15 });
    const windows = [...new Set(loadCsv(out, 'convergence.csv').rows.map(([window]) => window))];
    expect(windows).toEqual(windows.map((_, index) => index + 1));
  });

  test('that gives a coarse level another step goes on without it', async () => {
    const out = await solveInFolder(TIME_CASES['three levels']);
    const longer = change(TIME_CASES['three levels'], { 'time.end': 0.51 });
    const { summary, final } = await solve(longer, { out, resume: true });
    expect(summary.warnings.join()).toMatch('would give the level of 50 cells another step');
    expectClose(final, (await solve(singleDomain(longer))).final, { absolute: 1e-9 });
  });

  test('keeps the frames few, and in order', async () => {
    const out = temporaryFolder();
    for (const end of [2, 4, 9])
      await solve(change(lively, { 'time.end': end }), { out, resume: true });
    const { times } = loadJson(out, 'report.json').frames;
    expect(times.length).toBeLessThanOrEqual(202);
    expect([times[0], times.at(-1)]).toEqual([0, 9]);
    const gaps = times.slice(1).map((time, index) => time - times[index]);
    expect(Math.min(...gaps)).toBeGreaterThan(0);
    expect(Math.max(...gaps)).toBeLessThan(0.1);
  });
});

describe('a stationary run', () => {
  const names = [
    'Newton',
    'an attractive state',
    'an odd state',
    'a flow on levels, with overlap on a ring',
    'a flow with a coarse preconditioner',
    'the ground state of a rectangle',
  ];

  test.each(names)('goes on to the same state: %s', async (name) => {
    const problem = change(STATIONARY_CASES[name], { 'groundState.tolerance': undefined });
    const whole = await solve(problem);
    const out = temporaryFolder();
    const maxSteps = Math.ceil(whole.summary.steps / 2);
    await expect(
      solve(change(problem, { 'groundState.maxSteps': maxSteps }), { out }),
    ).rejects.toThrow('max-iterations');
    const { summary, final } = await solve(problem, { out, resume: true });
    expect(summary).toMatchObject({ status: 'converged', resumedAt: maxSteps });
    expect(summary.steps - maxSteps).toBeLessThan(whole.summary.steps);
    expectClose(final, whole.final, { absolute: 1e-9 });
  });

  test('that has used up its steps does not pass for converged when it is resumed', async () => {
    const problem = change(STATIONARY_CASES.Newton, { 'groundState.maxSteps': 1 });
    const out = temporaryFolder();
    for (let turn = 0; turn < 2; turn++)
      await expect(solve(problem, { out, resume: true })).rejects.toThrow('max-iterations');
    expect(existsSync(join(out, 'final.npy'))).toBe(false);
  });

  test('that has ended stays as it is', async () => {
    const out = await solveInFolder(STATIONARY_CASES['an odd state']);
    const files = ['final.npy', 'snapshots.npy', 'observables.csv', 'convergence.csv'];
    const [before, { energy, steps }] = [contentsOf(out, files), loadJson(out, 'summary.json')];
    const { summary } = await solve(STATIONARY_CASES['an odd state'], { out, resume: true });
    expect(summary).toMatchObject({ status: 'converged', energy, steps });
    expect(contentsOf(out, files)).toEqual(before);
  });
});
