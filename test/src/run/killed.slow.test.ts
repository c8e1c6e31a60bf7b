// A real process is killed in the middle of a call that changes its folder. The moments are counted in
// such calls and not in time, so they are the same on every machine.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { remembering, TIME_CASES } from '../../support/cases.js';
import { expectSameResults, problemFile, solveInFolder } from '../../support/folders.js';
import { change, randomValues } from '../../support/problems.js';
import { loadJson, temporaryFolder, waverelax, waverelaxWith } from '../../support/shell.js';

const eager = (problem) => change(problem, { 'output.checkpoint': 0 });
const command = (file, out) => ['run', file, '--out', out, '--quiet', '--resume'];

/** The calls of an unbroken run, and its folder. */
async function rehearse(file) {
  const [out, log] = [temporaryFolder(), join(temporaryFolder(), 'calls.json')];
  expect((await waverelaxWith({ log }, command(file, out))).code).toBe(0);
  return { whole: out, calls: loadJson(log) };
}

/** Seeded, and so many from each kind of call. */
function momentsOf(calls, kinds) {
  return kinds.flatMap(([pattern, count], seed) => {
    const places = calls.flatMap((call, index) => (pattern.test(call) ? [index + 1] : []));
    const draws = [...randomValues(places.length, 1e6 * (seed + 1))];
    const shuffled = places
      .map((place, index) => [draws[index], place])
      .sort(([one], [other]) => one - other);
    return shuffled.slice(0, count).map(([, place]) => place);
  });
}

describe('SIGKILL', () => {
  test('at 20 seeded moments loses no bit of a run with histories and relaxation', async () => {
    const file = problemFile(eager(remembering));
    const { whole, calls } = await rehearse(file);
    const moments = momentsOf(calls, [
      [/writeSync .*\.part$/, 5],
      [/manifest/, 4],
      [/(rm|fsync)Sync .*\.part$/, 2],
      [/snapshots|times|observables/, 4],
      [/convergence/, 2],
      [/summary|final|frames|report|x\.npy/, 3],
    ]);
    expect(new Set(moments).size).toBe(20);
    const starts = new Set();
    for (const at of moments) {
      const out = temporaryFolder();
      expect((await waverelaxWith({ kind: 'kill', at }, command(file, out))).code).toBe('SIGKILL');
      starts.add((await solve(remembering, { out, resume: true })).summary.resumedAt);
      expectSameResults(out, whole);
      expect(readdirSync(out).sort()).toEqual(readdirSync(whole).sort());
      expect(readdirSync(join(out, 'checkpoint'))).toHaveLength(2);
    }
    expect(starts.size).toBeGreaterThan(5);
  });

  test('again and again, from the first moment and while a run resumes, loses none either', async () => {
    const problem = TIME_CASES['direct with uneven cuts and open ends'];
    const [file, out] = [problemFile(eager(problem)), temporaryFolder()];
    const afterCheckpoint = { at: 7, only: 'observables' };
    const calls = (...counts) => counts.map((at) => ({ at }));
    for (const moment of [...calls(2, 6, 9, 13), afterCheckpoint, ...calls(4, 19, 23, 80, 70)])
      expect((await waverelaxWith({ kind: 'kill', ...moment }, command(file, out))).code).toBe(
        'SIGKILL',
      );
    expect((await solve(problem, { out, resume: true })).summary.resumedAt).toBeGreaterThan(7);
    expectSameResults(out, await solveInFolder(problem));
  });
});

/** Long enough for the event loop to turn. */
const slow = change(remembering, { 'domain.x.cells': 30000 });

test.each([
  ['signal', 143],
  ['interrupt', 130],
])('%s: the run finishes its window and takes a checkpoint', async (kind, code) => {
  const [file, out] = [problemFile(slow), temporaryFolder()];
  const stopped = await waverelaxWith({ kind, at: 9, only: 'observables' }, command(file, out));
  const [, step] =
    /at step (\d+) of 40, the run was stopped. It can be resumed from step \1\./.exec(
      stopped.stderr,
    );
  expect(stopped.code).toBe(code);
  expect(loadJson(out, 'summary.json').status).toBe('aborted');
  const { stdout } = await waverelax([...command(file, out), '--json']);
  expect(JSON.parse(stdout)).toMatchObject({ status: 'converged', resumedAt: Number(step) });
  expectSameResults(out, await solveInFolder(slow));
});

test('a worker that dies ends the run with exit code 1, and the run resumes', async () => {
  const [file, out] = [problemFile(eager(remembering)), temporaryFolder()];
  const mishap = { kind: 'worker', at: 6, only: 'observables' };
  const { code, stderr } = await waverelaxWith(mishap, [...command(file, out), '--threads', '2']);
  expect(code).toBe(1);
  expect(stderr).toMatch(/a worker thread died.* It can be resumed from step \d+/);
  await solve(remembering, { out, resume: true });
  expectSameResults(out, await solveInFolder(remembering));
});

test.each([
  ['writeSync .*4-0.part', 9],
  ['fsyncSync .*4-0.part', 1],
  ['writeSync .*manifest', 5],
])('a disk that is full at %s leaves the last checkpoint whole', async (only, at) => {
  const [file, out] = [problemFile(eager(remembering)), temporaryFolder()];
  const { code, stderr } = await waverelaxWith({ kind: 'full', at, only }, command(file, out));
  expect(code).toBe(1);
  expect(stderr).toMatch(/could not write .*checkpoint.*no space left.* resumed from step 12\./);
  expect(readdirSync(join(out, 'checkpoint'))).toEqual(['3-0.part', 'manifest.json']);
  await solve(remembering, { out, resume: true });
  expectSameResults(out, await solveInFolder(remembering));
});
