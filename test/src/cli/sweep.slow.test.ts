import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { loadJson, waverelax } from '../../support/shell.js';
import { onceItPrints, readTable, studyFolder } from '../../support/studies.js';

function sweep(cwd, flags, options = {}) {
  return waverelax(['sweep', 'problem.json', ...flags.split(' ')], { cwd, ...options });
}

const read = (...path) => readFileSync(join(...path), 'utf8');
const statusesIn = (cwd) => loadJson(cwd, 'out', 'sweep.json').points.map(({ status }) => status);

test('a point is the same run bit for bit, and the CSV and the JSON agree', async () => {
  const cwd = studyFolder();
  const varied = '--vary equation.kinetic=0.1:0.3:0.1 --vary equation.potential=x^2,max(x,0)';
  const { code, stdout } = await sweep(cwd, `${varied} --out out --json`);
  expect(code).toBe(0);
  expect(stdout).toBe(read(cwd, 'out', 'sweep.json'));
  const { format, problem, points } = JSON.parse(stdout);
  expect({ format, problem }).toEqual({ format: 1, problem: loadJson(cwd, 'problem.json') });
  const csv = read(cwd, 'out', 'sweep.csv');
  expect(csv.split('\n')[0]).toBe(
    'point,equation.kinetic,equation.potential,status,iterations,sweeps,mass,energy,seconds,reason',
  );
  expect(readTable(csv)).toEqual(
    points.map(({ point, values, status, summary }) => {
      const { iterations, sweeps, mass, energy, seconds } = summary;
      return { point, ...values, status, iterations, sweeps, mass, energy, seconds: seconds.total };
    }),
  );

  const last = '--set equation.kinetic=0.3 --set equation.potential=max(x,0) --threads 2';
  await waverelax(`run problem.json ${last} --out alone`.split(' '), { cwd });
  for (const name of ['final.npy', 'snapshots.npy', 'observables.csv', 'convergence.csv'])
    expect(readFileSync(join(cwd, 'out', 'point-6', name))).toEqual(
      readFileSync(join(cwd, 'alone', name)),
    );
  expect(points[5].summary).toEqual(loadJson(cwd, 'out', 'point-6', 'summary.json'));
});

describe('the other points are kept, and the exit code is 1, after', () => {
  const mortal = '--plugin mortal.mjs --set solver.method=mortal --vary solver.method.code';
  test.each([
    ['bad input', '--vary scheme.space=p1,p9,fd2', 'bad-input', 'scheme.space = "p9"'],
    [
      'bad input that only the run finds',
      '--vary equation.potential=x,1/x,1',
      'bad-input',
      'not finite',
    ],
    [
      'an iteration that does not converge',
      '--set solver.method=classical --vary solver.maxIterations=500,1,600',
      'max-iterations',
      'solver.maxIterations = 1',
    ],
    ['the death of the only worker', `--jobs 1 ${mortal}=-1,0,-2`, 'fault', 'exited with code: 0'],
    [
      'the death of a worker with threads',
      `--jobs 2 --threads 2 ${mortal}=-1,7,-2`,
      'fault',
      'code: 7',
    ],
  ])('%s', async (_, flags, status, reason) => {
    const cwd = studyFolder();
    const { code, stdout, stderr } = await sweep(cwd, `${flags} --out out --csv`);
    expect(code).toBe(1);
    expect(stderr).toContain('1 of the 3 points failed');
    expect(stdout).toBe(read(cwd, 'out', 'sweep.csv'));
    expect(statusesIn(cwd)).toEqual(['converged', status, 'converged']);
    const rows = readTable(stdout);
    expect(rows[1].reason).toContain(reason);
    expect(rows.map((row) => 'energy' in row)).toEqual([true, false, true]);
    const hasResult = (point) => existsSync(join(cwd, 'out', `point-${point}`, 'final.npy'));
    expect([1, 2, 3].map(hasResult)).toEqual([true, false, true]);
  });
});

test('the printed table has the reasons, and a warning comes once', async () => {
  const flags = '--vary parameters.unused=1,2 --vary scheme.space=p1,p9 --quiet';
  const { stdout, stderr } = await sweep(studyFolder(), flags);
  expect(stdout).toMatch(/^3 +2 +p1 +converged /m);
  expect(stdout).toContain('point 4: scheme.space = "p9": must be one of');
  expect(stderr.trimEnd().split('\n')).toEqual([
    'warning: parameters.unused = 1 is not used.',
    'error: 2 of the 4 points failed. See their status.',
  ]);
});

test('a stationary sweep has a column for the chemical potential, even if no point gives one', async () => {
  const flags = '--set domain.x.cells=128 --vary equation.potential=1/x --csv';
  const { stdout } = await waverelax(['sweep', 'optical-lattice', ...flags.split(' ')]);
  expect(stdout).toMatch(/,energy,chemicalPotential,seconds,reason\n1,1\/x,bad-input,/);
});

describe.skipIf(process.platform === 'win32')('a sweep that is stopped', () => {
  const ENDLESS = '--vary time.end=0.01,0.02,1e7,0.03 --jobs 1 --out out';
  const isUnderWay = (cwd) => existsSync(join(cwd, 'out', 'point-3', 'summary.json'));
  const waitUntil = (condition) => vi.waitUntil(condition, { timeout: 60_000 });

  test('by SIGINT keeps its finished points', async () => {
    const cwd = studyFolder();
    const started = async (child) => {
      await waitUntil(() => isUnderWay(cwd));
      child.kill('SIGINT');
    };
    const { code, stdout } = await sweep(cwd, `${ENDLESS} --csv`, { started });
    expect(code).toBe(130);
    expect(statusesIn(cwd)).toEqual(['converged', 'converged', 'aborted', 'not-run']);
    expect(stdout).toBe(read(cwd, 'out', 'sweep.csv'));
    expect(loadJson(cwd, 'out', 'point-3', 'summary.json').status).toBe('aborted');
  });

  test('has them on disk while a long point runs, for when it is killed outright', async () => {
    const cwd = studyFolder();
    const started = onceItPrints(/point 2 of 4/, (child) =>
      waitUntil(() => statusesIn(cwd)[1] === 'converged').finally(() => child.kill('SIGKILL')),
    );
    await sweep(cwd, ENDLESS, { started });
    expect(statusesIn(cwd)).toEqual(['converged', 'converged', 'not-run', 'not-run']);
  });
});

test('only --force replaces a sweep, and then none of its points is left', async () => {
  const cwd = studyFolder();
  const out = join(cwd, 'out');
  await sweep(cwd, '--vary equation.kinetic=1:10 --jobs 1 --out out');
  writeFileSync(join(out, 'point-03', 'plot.png'), '');
  const before = read(out, 'sweep.json');
  const again = '--vary equation.kinetic=5 --out out';
  expect(await sweep(cwd, again)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(read(out, 'sweep.json')).toBe(before);

  expect((await sweep(cwd, `${again} --force`)).code).toBe(0);
  expect(readdirSync(out).sort()).toEqual([
    'point-03',
    'point-1',
    'report.html',
    'sweep.csv',
    'sweep.json',
  ]);
  expect(readdirSync(join(out, 'point-03'))).toEqual(['plot.png']);
});

test('points without their table also hold a folder', async () => {
  const cwd = studyFolder();
  mkdirSync(join(cwd, 'out', 'point-1'), { recursive: true });
  expect((await sweep(cwd, '--vary equation.kinetic=5 --out out')).code).toBe(2);
});

test.each([
  ['--vary time.end=5:1', '--vary = "time.end=5:1": steps of 1 do not lead'],
  ['--vary time.end=1,2 --jobs 0', '--jobs = "0": must be a whole number'],
  ['--vary solver.windw=1,2', 'solver.windw = 1: unknown key. Did you mean "window"?'],
  ['--jobs 1', "required option '--vary <path=values>'"],
])('%s is one line, exit 2 and no output', async (flags, message) => {
  const cwd = studyFolder();
  const { code, stdout, stderr } = await sweep(cwd, `${flags} --out out`);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(message)]);
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});
