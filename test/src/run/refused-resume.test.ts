import {
  copyFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  rmSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { remembering, STATIONARY_CASES } from '../../support/cases.js';
import { breakOff, contentsOf, expectSameResults, solveInFolder } from '../../support/folders.js';
import { change, lively, randomValues } from '../../support/problems.js';
import { ROOT, temporaryFolder } from '../../support/shell.js';

const halfDone = (problem = remembering) =>
  breakOff(change(problem, { 'output.checkpoint': 0 }), 20);

async function expectRefusal(problem, out, key, message) {
  const before = contentsOf(out);
  await expect(solve(problem, { out, resume: true })).rejects.toMatchObject({
    name: 'InputError',
    key,
    message: expect.stringMatching(message),
  });
  expect(contentsOf(out)).toEqual(before);
}

describe('a checkpoint of another problem is refused, and nothing is lost', () => {
  test.each([
    ['equation.kinetic', 0.8, /0.8: .* another problem, which had 0.7/],
    ['equation.nonlinearity', undefined, /which had "-3rho/],
    ['domain.x.cells', 4, /4: .* which had 100/],
    ['initial', 'x', /which had/],
    ['time.step', 0.005, /which had 0.01/],
    ['scheme.time', 'midpoint', /which had "relaxation"/],
    ['solver.subdomains', 5, /which had 6/],
    ['solver.window', 2, /which had 4/],
    ['time.end', 0.3, /goes to 0.4, and may be extended but not shortened/],
  ])('%s = %j', async (key, value, message) => {
    const problem = change(remembering, { 'solver.subdomains': undefined, [key]: value });
    await expectRefusal(problem, await halfDone(), key, message);
  });

  test('a later end that the step does not lead to', async () => {
    const problem = change(remembering, { 'time.end': 0.555 });
    await expectRefusal(
      problem,
      await halfDone(),
      'time.end',
      /steps of 0.01.* can end at 0.55 or 0.56/,
    );
  });

  test('an earlier end than that of a run which took no checkpoint', async () => {
    const out = await solveInFolder(lively);
    await solve(change(lively, { 'time.end': 0.8, 'output.checkpoint': false }), {
      out,
      resume: true,
    });
    await expectRefusal(change(lively, { 'time.end': 0.6 }), out, 'time.end', /goes to 0.8/);
  });

  test.each([
    ['equation.potential', (size) => (x, t) => size * t * x],
    ['equation.nonlinearity', (size) => (rho) => size * rho * (1 - rho)],
  ])('a function for %s that differs only at other times or densities', async (key, create) => {
    const out = await solveInFolder(change(lively, { [key]: create(1) }));
    await expectRefusal(change(lively, { [key]: create(2) }), out, key, /other values/);
  });

  test('a stationary one', async () => {
    await expectRefusal(
      STATIONARY_CASES.Newton,
      await halfDone(),
      expect.any(String),
      /another problem/,
    );
  });

  test('a data file goes by its values, and not by its path', async () => {
    const [file, moved] = ['V.csv', 'moved.csv'].map((name) => join(temporaryFolder(), name));
    for (const path of [file, moved])
      copyFileSync(join(ROOT, 'test', 'fixtures', 'well.csv'), path);
    const from = (path) => change(lively, { 'equation.potential': { file: path } });
    const out = await halfDone(from(file));
    writeFileSync(file, readFileSync(file, 'utf8').replace('4.0', '4.1'));
    await expectRefusal(from(file), out, 'equation.potential', /had other values/);
    expect((await solve(from(moved), { out, resume: true })).summary.resumedAt).toBe(21);
  });

  test('a function goes by its values too', async () => {
    const tilted = (slope) => change(lively, { 'equation.potential': (x) => slope * x });
    const out = await halfDone(tilted(1));
    await expectRefusal(tilted(2), out, 'equation.potential', /had other values/);
    expect((await solve(tilted(1), { out, resume: true })).summary.status).toBe('converged');
  });
});

describe('a damaged folder is refused, and nothing is lost', () => {
  const manifest = (out) => join(out, 'checkpoint', 'manifest.json');
  const part = (out) =>
    join(
      out,
      'checkpoint',
      readdirSync(join(out, 'checkpoint')).find((name) => name.endsWith('.part')),
    );
  const rewrite = (path, edit) => writeFileSync(path, edit(readFileSync(path, 'utf8')));

  test.each([
    [
      'a newer format',
      (out) => rewrite(manifest(out), (text) => text.replace('"format": 1', '"format": 2')),
      /has format 2, .* reads format 1/,
    ],
    [
      'an edited manifest',
      (out) => rewrite(manifest(out), (text) => text.replace('"steps": 20', '"steps": 24')),
      /manifest.json does not match its checksum/,
    ],
    [
      'half a manifest',
      (out) => truncateSync(manifest(out), 300),
      /damaged: manifest.json is not JSON/,
    ],
    ['another JSON file', (out) => writeFileSync(manifest(out), '[1]'), /is no manifest/],
    ['no part', (out) => rmSync(part(out)), /5-0.part is missing/],
    ['a short part', (out) => truncateSync(part(out), 1000), /5-0.part has 1000 bytes in place of/],
    [
      'no checkpoint',
      (out) => rmSync(join(out, 'checkpoint'), { recursive: true }),
      /a run with no checkpoint/,
    ],
    ['no snapshots', (out) => rmSync(join(out, 'snapshots.npy')), /snapshots.npy in it is missing/],
    [
      'a short table',
      (out) => truncateSync(join(out, 'observables.csv'), 20),
      /observables.csv in it has 20 bytes/,
    ],
  ])('%s', async (_name, damage, message) => {
    const out = await halfDone();
    damage(out);
    await expectRefusal(remembering, out, 'out', message);
  });

  test.each(['observables.csv', 'convergence.csv'])('%s with other line ends', async (name) => {
    const out = await halfDone();
    writeFileSync(join(out, name), readFileSync(join(out, name), 'utf8').replaceAll('\n', '\r\n'));
    await expectRefusal(remembering, out, 'out', new RegExp(`${name} in it has been changed`));
  });

  test('one wrong bit anywhere in a part', async () => {
    const problem = change(remembering, { 'domain.x.cells': 30 });
    const out = await halfDone(problem);
    const whole = readFileSync(part(out));
    for (const place of randomValues(25, 7)) {
      const bytes = Buffer.from(whole);
      bytes[Math.floor(Math.abs(place) * bytes.length)] ^= 4;
      writeFileSync(part(out), bytes);
      await expectRefusal(problem, out, 'out', /5-0.part does not match its checksum/);
    }
  });
});

test('a run that is under way is not resumed beside itself, but a copy of it can be later', async () => {
  const [out, copy] = [temporaryFolder(), temporaryFolder()];
  const onProgress = async ({ step }) => {
    if (step !== 21) return;
    await expectRefusal(remembering, out, 'out', /still under way, as process \d+/);
    cpSync(out, copy, { recursive: true });
  };
  await solve(change(remembering, { 'output.checkpoint': 0 }), { out, onProgress });
  expect((await solve(remembering, { out: copy, resume: true })).summary.resumedAt).toBe(20);
});

test.each([true, false])(
  'a run that is under way is not replaced (checkpoints: %s)',
  async (takes) => {
    const problem = change(lively, { 'output.checkpoint': takes && 600 });
    const out = temporaryFolder();
    const onProgress = async ({ step }) => {
      if (step === 0)
        await expect(solve(problem, { out, force: true })).rejects.toThrow(/still under way/);
    };
    await solve(problem, { out, onProgress });
    expectSameResults(out, await solveInFolder(problem));
  },
);

test('of two runs that resume together, one is refused', async () => {
  const out = await halfDone();
  const both = await Promise.allSettled(
    [0, 1].map(() => solve(remembering, { out, resume: true })),
  );
  expect(both.map(({ reason }) => reason?.name).sort()).toEqual(['InputError', undefined]);
  expectSameResults(out, await solveInFolder(remembering));
});

test('without resume, the refusal of a taken folder names it, and force removes the checkpoint', async () => {
  const out = await solveInFolder(lively);
  await expect(solve(lively, { out })).rejects.toThrow('use --resume');
  await solve(change(lively, { 'output.checkpoint': false }), { out, force: true });
  expect(readdirSync(out)).not.toContain('checkpoint');
});

test.each([
  [{ resume: true }, 'needs options.out'],
  [{ resume: true, force: true, out: 'unused' }, 'cannot go with options.force'],
])('the options %j are refused', async (options, message) => {
  await expect(solve(lively, options)).rejects.toThrow(message);
});
