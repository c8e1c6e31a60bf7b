// Under a real mpirun. Without Open MPI these tests fail.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readProblem, solve } from '../../src/index.js';
import { PLUGIN, remembering, STATIONARY_CASES, TIME_CASES } from '../support/cases.js';
import { expectClose } from '../support/close.js';
import { expectCloseResults, problemFile, solveInFolder } from '../support/folders.js';
import { mpirun, waverelaxOn } from '../support/mpi.js';
import { change } from '../support/problems.js';
import { loadJson, loadNpy, ROOT, temporaryFolder } from '../support/shell.js';

describe.each([2, 3])('the command on %d ranks gives the result of two threads', (ranks) => {
  test.each([
    ['long-domain', { 'time.end': 0.1 }],
    ['soliton', { 'time.end': 0.02 }],
    ['optical-lattice', {}],
  ])('%s', async (name, changes) => {
    const problem = change(await readProblem(name), changes);
    const out = temporaryFolder();
    const { code, stdout, stderr } = await waverelaxOn(ranks, [
      'run',
      problemFile(problem),
      '--out',
      out,
      '--quiet',
      '--json',
    ]);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
    expect(JSON.parse(stdout)).toMatchObject({ status: 'converged', ranks });
    expectCloseResults(out, await solveInFolder(change(problem, { 'solver.threads': 2 })));
  });
});

describe('every method', () => {
  const cases = Object.entries({
    ...TIME_CASES,
    ...STATIONARY_CASES,
    'two threads in each rank': change(remembering, {
      'solver.threads': 2,
      'solver.tolerance.relative': 1e-13,
    }),
    'a flow on two threads in each rank': change(STATIONARY_CASES['a flow by interface-matrix'], {
      'solver.threads': 2,
      'groundState.maxSteps': 500,
    }),
    'a wave that is not resolved': change(TIME_CASES.direct, {
      initial: 'exp(-9(x-2)^2 + 125i*x)',
    }),
  });
  const folder = mkdtempSync(join(tmpdir(), 'waverelax-'));
  const outOf = (ranks, index) => join(folder, `${ranks}-${index}`);

  beforeAll(async () => {
    for (const ranks of [2, 3]) {
      const runs = cases.map(([, problem], index) => ({ problem, out: outOf(ranks, index) }));
      writeFileSync(join(folder, 'runs.json'), JSON.stringify({ plugin: PLUGIN, runs }));
      const script = ['--import', 'tsx', 'test/mpi/many-runs.ts', join(folder, 'runs.json')];
      expect(await mpirun(ranks, script, { cwd: ROOT })).toEqual({
        code: 0,
        stdout: '',
        stderr: '',
      });
    }
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test.each(cases.map((one, index) => [...one, index]))('%s', async (_name, problem, index) => {
    const whole = temporaryFolder();
    const { summary } = await solve(problem, { out: whole, plugins: [PLUGIN] });
    for (const ranks of [2, 3]) {
      const out = outOf(ranks, index);
      const { steps, warnings, iterations } = loadJson(out, 'summary.json');
      expect({ steps, warnings }).toEqual({ steps: summary.steps, warnings: summary.warnings });
      // Near rounding, a residual may meet the tolerance a little sooner or later.
      expect(Math.abs(iterations - summary.iterations)).toBeLessThanOrEqual(
        summary.iterations / 10,
      );
      expectCloseResults(out, whole);
      if (problem.time)
        expectClose(loadNpy(out, 'frames.npy').data, loadNpy(whole, 'frames.npy').data, {
          relative: 1e-12,
        });
    }
  });
});
