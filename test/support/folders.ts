import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { solve } from '../../src/index.js';
import { expectClose } from './close.js';
import { loadCsv, loadNpy, temporaryFolder } from './shell.js';

const RESULTS = [
  'x.npy',
  'final.npy',
  'snapshots.npy',
  'times.npy',
  'observables.csv',
  'convergence.csv',
  'frames.npy',
];

const LASER_TABLES = ['laser-response.csv', 'harmonic-spectrum.csv'];

const laserTablesOf = (folder) => LASER_TABLES.filter((name) => existsSync(join(folder, name)));

/** A checksum for each file, so that a failure names the one that differs. */
export function contentsOf(folder, names = readdirSync(folder, { recursive: true })) {
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [
      name,
      createHash('md5')
        .update(readFileSync(join(folder, name)))
        .digest('hex'),
    ]),
  );
}

export function expectSameResults(actual, expected) {
  const names = [...RESULTS, ...laserTablesOf(expected)];
  expect(contentsOf(actual, names)).toEqual(contentsOf(expected, names));
}

/** The states and what was measured of them, to within rounding. */
export function expectCloseResults(actual, expected, relative = 1e-12) {
  const exact = ['x.npy', 'times.npy'];
  expect(contentsOf(actual, exact)).toEqual(contentsOf(expected, exact));
  for (const name of ['final.npy', 'snapshots.npy'])
    expectClose(loadNpy(actual, name).data, loadNpy(expected, name).data, { relative });
  const measured = (folder) =>
    loadCsv(folder, 'observables.csv').rows.flatMap((row) => row.slice(0, 3));
  expectClose(measured(actual), measured(expected), { relative });
  for (const name of laserTablesOf(expected))
    expectClose(loadCsv(actual, name).rows.flat(), loadCsv(expected, name).rows.flat(), {
      relative,
    });
}

/** Resolves to the output folder. */
export async function solveInFolder(problem, options = {}) {
  const out = temporaryFolder();
  await solve(problem, { ...options, out });
  return out;
}

/** A run that is aborted once it has passed this step. */
export async function breakOff(problem, step, options = {}) {
  const { out = temporaryFolder() } = options;
  const controller = new AbortController();
  const onProgress = (progress) => progress.step > step && controller.abort();
  await expect(
    solve(problem, { ...options, out, onProgress, signal: controller.signal }),
  ).rejects.toThrow('aborted');
  return out;
}

export function problemFile(problem) {
  const file = join(temporaryFolder(), 'problem.json');
  writeFileSync(file, JSON.stringify(problem));
  return file;
}
