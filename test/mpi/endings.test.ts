// However a job ends, it ends whole, says why once, and can be resumed.

import { existsSync, readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { remembering, STATIONARY_CASES, TIME_CASES } from '../support/cases.js';
import { expectClose } from '../support/close.js';
import {
  breakOff,
  contentsOf,
  expectCloseResults,
  expectSameResults,
  problemFile,
  solveInFolder,
} from '../support/folders.js';
import { waverelaxOn } from '../support/mpi.js';
import { change, lively } from '../support/problems.js';
import { loadJson, loadNpy, temporaryFolder } from '../support/shell.js';

const eager = (problem) =>
  change(problem, { 'output.checkpoint': 0, 'solver.tolerance.relative': 1e-13 });
const command = (problem, out, ...more) => [
  'run',
  problemFile(problem),
  '--out',
  out,
  '--quiet',
  '--resume',
  ...more,
];
const errorsIn = ({ stderr }) => stderr.match(/^error: .*/gm);

async function finish(ranks, problem, out) {
  const { code, stderr } = await waverelaxOn(ranks, command(problem, out));
  expect(code, stderr).toBe(0);
  return loadJson(out, 'summary.json');
}

describe('a job that breaks', () => {
  const problem = eager(remembering);

  test('by a killed rank resumes to the bits of an unbroken one', async () => {
    const [whole, out] = [temporaryFolder(), temporaryFolder()];
    await finish(2, problem, whole);
    for (const mishap of [
      { rank: 1, only: 'writeSync .*3-1.part', at: 4 },
      { rank: 0, only: 'renameSync .*manifest', at: 3 },
    ]) {
      const { code } = await waverelaxOn(2, command(problem, out), { kind: 'kill', ...mishap });
      expect(code).toBe(137);
    }
    expect((await finish(2, problem, out)).resumedAt).toBe(16);
    expectSameResults(out, whole);
  });

  test.each([
    [
      'a killed worker',
      { kind: 'worker', only: 'snapshots', at: 5 },
      /on rank 1, a worker thread died/,
    ],
    [
      'a full disk',
      { kind: 'full', only: 'writeSync .*3-1.part', at: 2 },
      /on rank 1, could not write .*no space left/,
    ],
  ])('by %s records the cause, and resumes on other ranks', async (_name, mishap, cause) => {
    const out = temporaryFolder();
    const ended = await waverelaxOn(2, command(problem, out, '--threads', '2'), {
      ...mishap,
      rank: 1,
    });
    expect(ended.code).toBe(1);
    expect(errorsIn(ended)).toEqual([expect.stringMatching(cause)]);
    expect(loadJson(out, 'summary.json')).toMatchObject({
      status: 'fault',
      reason: expect.stringMatching(cause),
    });
    expect((await finish(3, problem, out)).resumedAt).toBeGreaterThan(0);
    expectCloseResults(out, await solveInFolder(problem));
  });
});

test.each([
  ['SIGUSR2 to mpirun', { kind: 'warn', rank: 0, only: 'observables' }, 140],
  ['SIGTERM to one rank', { kind: 'signal', rank: 1, only: 'snapshots' }, 143],
])('%s stops all ranks at a checkpoint, which threads can take up', async (_name, mishap, code) => {
  const problem = change(TIME_CASES['direct, midpoint'], {
    'domain.x.cells': 3000,
    'time.step': 1e-3,
  });
  const out = temporaryFolder();
  const ended = await waverelaxOn(2, command(problem, out), { ...mishap, at: 5 });
  expect(ended.code).toBe(code);
  expect(errorsIn(ended)).toEqual([
    expect.stringMatching(
      /at step (\d+) of 400, the run was stopped. It can be resumed from step \1\./,
    ),
  ]);
  await solve(problem, { out, resume: true });
  expectCloseResults(out, await solveInFolder(problem));
});

test('ranks take up the checkpoint of threads, with its coarse levels', async () => {
  const problem = eager(TIME_CASES['three levels']);
  const out = await breakOff(problem, 17);
  expect((await finish(3, problem, out)).resumedAt).toBe(20);
  expectCloseResults(out, await solveInFolder(problem));
});

test('a stationary run that fails does so on all ranks, and goes on on others', async () => {
  const problem = STATIONARY_CASES['an odd state'];
  const out = temporaryFolder();
  const ended = await waverelaxOn(3, command(change(problem, { 'groundState.maxSteps': 2 }), out));
  expect(ended.code).toBe(1);
  expect(errorsIn(ended)).toEqual([expect.stringMatching(/max-iterations/)]);
  expect(existsSync(join(out, 'final.npy'))).toBe(false);
  expect((await finish(2, problem, out)).resumedAt).toBe(2);
  expectClose(loadNpy(out, 'final.npy').data, (await solve(problem)).final, { absolute: 1e-9 });
});

test.each([
  [{ 'time.end': -1 }, /time.end = -1/],
  [
    { 'equation.potential': '1/(x - 2.5)' },
    /equation.potential = "1\/\(x - 2.5\)": it is not finite at x = 2.5/,
  ],
  [{ 'solver.subdomains': 1 }, /solver.subdomains = 1: each of the 2 ranks needs a subdomain/],
  [{ 'solver.method': 'single-domain' }, /one domain, which 2 ranks cannot share/],
  [{ 'scheme.space': 'fd4' }, /scheme.space = "fd4": it cannot be decomposed: .* Use one rank/],
  [{ 'scheme.space': 'fourier' }, /"fourier": it cannot be decomposed: each mode .* Use one rank/],
])('the bad input %j gives one message, exit code 2 and no output', async (changes, message) => {
  const out = temporaryFolder();
  const ended = await waverelaxOn(2, command(change(lively, changes), out));
  expect(ended.code).toBe(2);
  expect(errorsIn(ended)).toEqual([expect.stringMatching(message)]);
  expect(readdirSync(out)).toEqual([]);
});

test('a damaged part that only the last rank reads is refused before any file is touched', async () => {
  const out = temporaryFolder();
  await finish(2, lively, out);
  truncateSync(join(out, 'checkpoint', '1-1.part'), 100);
  const before = contentsOf(out);
  const ended = await waverelaxOn(2, command(lively, out));
  expect(ended.code).toBe(2);
  expect(errorsIn(ended)).toEqual([expect.stringMatching(/damaged: 1-1.part has 100 bytes/)]);
  expect(contentsOf(out)).toEqual(before);
});
