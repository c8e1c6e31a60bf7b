// Each run here would take hours, so a test that ends at all has shown that the run was stopped.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { solve, SolveError } from '../../src/index.js';
import { expectSameBits } from '../support/close.js';
import { change, lively } from '../support/problems.js';
import { loadJson, loadNpy, ROOT, runProcess, temporaryFolder } from '../support/shell.js';

const endless = change(lively, { 'domain.x.cells': 20000, 'time.end': 1e7, 'solver.threads': 3 });

function watchWorkers(onWorker = () => {}) {
  const workers = [];
  const listener = (worker) => onWorker(worker, workers.push(worker));
  process.on('worker', listener);
  onTestFinished(() => void process.off('worker', listener));
  return workers;
}

function expectAllEnded(workers, count) {
  expect(workers.map((worker) => worker.threadId)).toEqual(Array(count).fill(-1));
}

describe('an AbortSignal', () => {
  test.each([
    ['on threads', {}, 2],
    ['in process', { 'solver.threads': 1 }, 0],
    ['in the reference solver', { solver: { method: 'single-domain' } }, 0],
    [
      'in the middle of one long window',
      { 'domain.x.cells': 2e6, 'solver.subdomains': 3, 'solver.window': 1e5 },
      2,
    ],
  ])('stops a run %s', async (_where, changes, count) => {
    const workers = watchWorkers();
    const controller = new AbortController();
    const onProgress = ({ step }) => step === 0 && setTimeout(() => controller.abort('enough'), 30);
    const error = await solve(change(endless, changes), {
      signal: controller.signal,
      onProgress,
    }).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SolveError);
    expect(error).toMatchObject({ name: 'AbortError', status: 'aborted', cause: 'enough' });
    expect(error.result.summary.status).toBe('aborted');
    expectAllEnded(workers, count);
  });

  test('does not wait for a callback that never settles', async () => {
    const controller = new AbortController();
    const onSnapshot = () => new Promise(() => controller.abort());
    await expect(solve(endless, { signal: controller.signal, onSnapshot })).rejects.toThrow(
      'aborted: at step 0',
    );
  });

  test('that is already aborted starts nothing', async () => {
    const workers = watchWorkers();
    const out = join(temporaryFolder(), 'out');
    await expect(solve(endless, { signal: AbortSignal.abort(), out })).rejects.toMatchObject({
      status: 'aborted',
    });
    expect(workers).toHaveLength(0);
    expect(existsSync(out)).toBe(false);
  });

  test('leaves the last snapshot as the partial result, and a folder that says so', async () => {
    const out = temporaryFolder();
    const controller = new AbortController();
    const onProgress = ({ step }) => step === 30 && controller.abort();
    const problem = change(endless, { 'time.end': 10, 'output.every': 10, 'solver.window': 8 });
    const { result } = await solve(problem, { signal: controller.signal, onProgress, out }).catch(
      (thrown) => thrown,
    );
    expect(loadJson(out, 'summary.json')).toMatchObject({
      status: 'aborted',
      steps: 30,
      time: 0.3,
    });
    expect(existsSync(join(out, 'final.npy'))).toBe(false);
    const snapshots = loadNpy(out, 'snapshots.npy');
    expect(snapshots.shape).toEqual([4, 20001]);
    expectSameBits(result.final, snapshots.data.subarray(3 * 2 * 20001));
  });
});

describe('a worker that dies', () => {
  test('while it starts ends the run with an error', async () => {
    const workers = watchWorkers((worker, count) => count === 2 && worker.terminate());
    await expect(solve(endless)).rejects.toMatchObject({
      status: 'fault',
      message: expect.stringMatching(/a worker thread died/),
    });
    expectAllEnded(workers, 2);
  });

  test('in the middle ends the run with an error, and the folder says so', async () => {
    const workers = watchWorkers();
    const out = temporaryFolder();
    const onIteration = ({ window }) => window === 3 && workers[0].terminate();
    await expect(solve(endless, { onIteration, out })).rejects.toThrow(
      /^fault: at step \d+ of \d+, a worker thread died/,
    );
    expect(loadJson(out, 'summary.json').status).toBe('fault');
    expectAllEnded(workers, 2);
  });
});

test.each(['onIteration', 'onProgress', 'onSnapshot'])(
  '%s that rejects ends the run and its workers',
  async (name) => {
    const workers = watchWorkers();
    const cause = new Error('from the callback');
    await expect(solve(endless, { [name]: () => Promise.reject(cause) })).rejects.toMatchObject({
      status: 'fault',
      cause,
    });
    expectAllEnded(workers, 2);
  },
);

test('bad input that only a worker sees is still bad input', async () => {
  const workers = watchWorkers();
  const problem = change(endless, { 'equation.potential': '1/(x - 2.5)' });
  await expect(solve(problem)).rejects.toMatchObject({
    name: 'InputError',
    key: 'equation.potential',
    message: expect.stringMatching(/x = 2.5/),
  });
  expectAllEnded(workers, 2);
});

test('a small problem starts no worker', async () => {
  const workers = watchWorkers();
  expect((await solve(lively)).summary.settings.solver.threads).toBe(1);
  expect(workers).toHaveLength(0);
});

test('a script exits by itself after a run on threads, whether it ends or is aborted', async () => {
  const script = `
    import { solve } from 'waverelax';
    const problem = ${JSON.stringify(endless)};
    const { summary } = await solve({ ...problem, time: { end: 0.1, step: 0.01 } });
    const error = await solve(problem, { signal: AbortSignal.timeout(300) }).catch((thrown) => thrown);
    console.log(summary.status, summary.settings.solver.threads, error.status);`;
  const outcome = await runProcess(process.execPath, ['--input-type=module', '-e', script], {
    cwd: ROOT,
  });
  expect(outcome).toEqual({ code: 0, stdout: 'converged 3 aborted\n', stderr: '' });
});
