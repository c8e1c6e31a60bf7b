// Folders as format 1 wrote them, which every later version must open. Never write them again. They lack
// only report.html, which is made from the other files, and owner.json, which names a machine.

import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readProblem, solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { change } from '../../support/problems.js';
import { loadReport } from '../../support/reports.js';
import { loadCsv, loadNpy, ROOT, temporaryFolder, waverelax } from '../../support/shell.js';

const FIXTURES = join(ROOT, 'test', 'fixtures', 'format-1');

async function copyOf(name) {
  const out = temporaryFolder();
  cpSync(join(FIXTURES, name), out, { recursive: true });
  return { out, problem: await readProblem(join(FIXTURES, `${name}.yaml`)) };
}

test.each([
  ['two-ranks', 8, 3],
  ['levels', 8, 3],
  ['one-domain', 2, 1],
  ['direct', 20, 3],
])('%s goes on from step %d, past its end, and keeps what it had', async (name, step, kept) => {
  const { out, problem } = await copyOf(name);
  const longer = change(problem, { 'time.end': 0.4 });
  const { summary } = await solve(longer, { out, resume: true });
  expect(summary).toMatchObject({ status: 'converged', steps: 40, resumedAt: step });

  const whole = temporaryFolder();
  await solve({ ...longer, solver: { method: 'single-domain' } }, { out: whole });
  for (const file of ['final.npy', 'snapshots.npy', 'times.npy'])
    expectClose(loadNpy(out, file).data, loadNpy(whole, file).data, { absolute: 1e-11 });
  const rowsOf = (folder) => loadCsv(folder, 'observables.csv').rows;
  expectClose(rowsOf(out).flat(), rowsOf(whole).flat(), { absolute: 1e-10 });

  const firstOf = (folder) => {
    const { data, shape } = loadNpy(folder, 'snapshots.npy');
    return data.slice(0, 2 * kept * shape[1]);
  };
  expectSameBits(firstOf(out), firstOf(join(FIXTURES, name)));
});

test('a stationary run goes on to the state that one domain finds', async () => {
  const { out, problem } = await copyOf('stationary');
  const resumed = await solve(problem, { out, resume: true });
  expect(resumed.summary).toMatchObject({ status: 'converged', resumedAt: 2 });
  const whole = await solve({ ...problem, solver: { method: 'single-domain' } });
  expectClose(resumed.final, whole.final, { absolute: 1e-9 });
});

test.each([
  ['direct', /^Converged at t = 0.2/],
  ['stationary', /max-iterations/],
  ['levels', /^Not finished/],
])('the report of %s can be made again', async (name, headline) => {
  const { out } = await copyOf(name);
  expect(await waverelax(['report', out])).toMatchObject({ code: 0, stderr: '' });
  expect(loadReport(out).verdict.headline).toMatch(headline);
});
