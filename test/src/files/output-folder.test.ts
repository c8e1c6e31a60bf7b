import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectSameBits } from '../../support/close.js';
import { contentsOf } from '../../support/folders.js';
import { change, lively } from '../../support/problems.js';
import {
  loadCsv,
  loadJson,
  loadNpy,
  ROOT,
  runProcess,
  temporaryFolder,
} from '../../support/shell.js';

const problem = change(lively, { solver: { subdomains: 3, window: 16 }, output: { every: 10 } });

test('the folder holds what the callbacks and the result hold', async () => {
  const out = join(temporaryFolder(), 'new', 'run');
  const [snapshots, iterations] = [[], []];
  const result = await solve(problem, {
    out,
    onSnapshot: (snapshot) => snapshots.push(snapshot),
    onIteration: (iteration) => iterations.push(iteration),
  });
  expect(readdirSync(out).sort().join(' ')).toBe(
    'checkpoint convergence.csv final.npy frames.npy observables.csv report.html report.json snapshots.npy summary.json times.npy x.npy',
  );
  expect(loadJson(out, 'summary.json')).toEqual(result.summary);
  expect(result.summary).toMatchObject({ format: 1, status: 'converged' });
  const arrays = ['x', 'final', 'snapshots', 'times'].map((name) => loadNpy(out, `${name}.npy`));
  expect(arrays.map(({ dtype, shape }) => [dtype, ...shape])).toEqual([
    ['f8', 101],
    ['c16', 101],
    ['c16', 5, 101],
    ['f8', 5],
  ]);
  expectSameBits(arrays[0].data, result.x.data);
  expectSameBits(arrays[1].data, result.final);
  expectSameBits(
    arrays[2].data,
    snapshots.flatMap(({ state }) => [...state.re.data]),
  );
  expectSameBits(
    arrays[3].data,
    snapshots.map(({ time }) => time),
  );
  expect(loadCsv(out, 'observables.csv')).toEqual({
    header: 'time,mass,energy',
    rows: snapshots.map(({ time, mass, energy }) => [time, mass, energy]),
  });
  expect(loadCsv(out, 'convergence.csv')).toEqual({
    header: 'window,iteration,residual,relativeResidual',
    rows: iterations.map((row) => [row.window, row.iteration, row.residual, row.relativeResidual]),
  });
});

test('a folder can be read while its run is under way, and says that it is', async () => {
  const out = temporaryFolder();
  const seen = [];
  const onSnapshot = () =>
    seen.push([loadJson(out, 'summary.json').status, loadNpy(out, 'snapshots.npy').shape[0]]);
  await solve(problem, { out, onSnapshot });
  expect(seen).toEqual([1, 2, 3, 4, 5].map((count) => ['running', count]));
});

test('another run is replaced only by force, and only by a run that starts', async () => {
  const out = temporaryFolder();
  writeFileSync(join(out, 'notes.txt'), 'mine');
  await solve(problem, { out });
  const before = contentsOf(out);
  await expect(solve(problem, { out })).rejects.toThrow(/holds another run.*--force/);
  await expect(solve({ ...problem, initial: '1/x' }, { out, force: true })).rejects.toThrow(
    'not finite',
  );
  expect(contentsOf(out)).toEqual(before);

  const failing = change(problem, { solver: { method: 'classical', maxIterations: 1 } });
  await expect(solve(failing, { out, force: true })).rejects.toThrow('max-iterations');
  expect(loadJson(out, 'summary.json').status).toBe('max-iterations');
  expect(contentsOf(out)).not.toHaveProperty(['final.npy']);
  expect(contentsOf(out)['notes.txt']).toBe(before['notes.txt']);
});

test('of two runs that start together in one folder, one is refused', async () => {
  const out = temporaryFolder();
  const runs = [100, 50].map((cells) =>
    solve(change(problem, { 'domain.x.cells': cells }), { out }),
  );
  const outcomes = await Promise.allSettled(runs);
  const { value } = outcomes.find(({ status }) => status === 'fulfilled');
  const { reason } = outcomes.find(({ status }) => status === 'rejected');
  expect(reason).toMatchObject({
    name: 'InputError',
    reason: expect.stringContaining('another run'),
  });
  expectSameBits(loadNpy(out, 'x.npy').data, value.x.data);
  expectSameBits(loadNpy(out, 'final.npy').data, value.final);
});

test('a file in the way of the folder is refused', async () => {
  const file = join(temporaryFolder(), 'file');
  writeFileSync(file, '');
  await expect(solve(problem, { out: join(file, 'run') })).rejects.toMatchObject({
    key: 'out',
    message: expect.stringMatching(/not a folder/),
  });
});

test('memory does not grow with the length of the run', async () => {
  const script = `
    import { solve } from 'waverelax';
    const held = [];
    const onProgress = ({ step }) => {
      if (step !== 50 && step !== 400) return;
      gc();
      held.push(process.memoryUsage().rss);
    };
    const problem = ${JSON.stringify(change(lively, { 'domain.x.cells': 20000, 'time.end': 4, 'output.every': 1 }))};
    await solve(problem, { out: process.argv[1], onProgress });
    console.log(held[1] - held[0]);`;
  const out = temporaryFolder();
  const { stdout } = await runProcess(
    process.execPath,
    ['--expose-gc', '--input-type=module', '-e', script, out],
    { cwd: ROOT },
  );
  // The snapshots between the two readings come to 112 MB.
  expect(Number.parseFloat(stdout)).toBeLessThan(20e6);
});
