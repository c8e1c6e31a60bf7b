// What the companion equations share with every other run: files, checkpoints, reports and commands.

import {
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readProblem, solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import {
  component,
  example,
  GLOBAL_COMPANIONS,
  LOCAL_COMPANIONS,
} from '../../support/companions.js';
import { breakOff, expectSameResults, problemFile, solveInFolder } from '../../support/folders.js';
import { change } from '../../support/problems.js';
import { blocksOf, figureOf, loadReport, pointsOf } from '../../support/reports.js';
import {
  loadCsv,
  loadJson,
  loadNpy,
  ROOT,
  runProcess,
  temporaryFolder,
  waverelax,
} from '../../support/shell.js';

const coupled = LOCAL_COMPANIONS['coupled, compact, ETDRK4'];
const nonlocal = LOCAL_COMPANIONS['nonlocal with exact ends'];
const spectral = LOCAL_COMPANIONS['Chebyshev domains, Gauss'];

const CASES = {
  ...Object.fromEntries(
    Object.entries(LOCAL_COMPANIONS).map(([name, problem]) => [
      name,
      { ...problem, solver: { subdomains: 3 } },
    ]),
  ),
  ...GLOBAL_COMPANIONS,
  'nonlocal in windows': { ...nonlocal, solver: { method: 'classical', subdomains: 3, window: 4 } },
};

describe.each(Object.entries(CASES))('%s', (_name, given) => {
  const problem = change(given, { 'output.every': 7 });

  test('is resumed to the same bits, has a report, and is solved again from its settings', async () => {
    const whole = await solveInFolder(problem);
    const out = await breakOff(change(problem, { 'output.checkpoint': 0 }), 10);
    const { summary, final } = await solve(problem, { out, resume: true });
    expect(summary).toMatchObject({
      status: 'converged',
      steps: 20,
      resumedAt: expect.any(Number),
    });
    expect(summary.warnings).toEqual(loadJson(whole, 'summary.json').warnings);
    expectSameResults(out, whole);
    expect(loadNpy(out, 'final.npy').shape).toEqual(final.re.shape);
    expect(loadJson(out, 'report.json').frames).toEqual(loadJson(whole, 'report.json').frames);
    expect(
      blocksOf(loadReport(out)).find(({ kind }) => kind.startsWith('density')).times,
    ).toHaveLength(21);
    expectSameBits((await solve(summary.settings)).final, final);
  });
});

test('a run with exact ends may be extended, on other threads', async () => {
  const out = await solveInFolder({ ...nonlocal, solver: { subdomains: 3 } });
  const longer = change(nonlocal, { 'time.end': 1 });
  const { final } = await solve({ ...longer, solver: { threads: 2 } }, { out, resume: true });
  expectClose(final, (await solve(longer)).final, { relative: 1e-12 });
});

test('a folder has the components along a last axis, and its report shows each', async () => {
  const out = await solveInFolder(change(coupled, { output: { every: 10, hdf5: true } }));
  const { data } = loadNpy(out, 'final.npy');
  const report = loadReport(out);
  expect(loadNpy(out, 'snapshots.npy').shape).toEqual([3, 61, 2]);
  expect([existsSync(join(out, 'y.npy')), existsSync(join(out, 'run.h5'))]).toEqual([false, true]);
  for (const index of [0, 1]) {
    const shown = pointsOf(figureOf(report, `last-state-${index + 1}`), `Im u${'₁₂'[index]}`);
    expectClose(
      shown.map(([, value]) => value),
      component(data, index, 2).filter((_, at) => at % 2 === 1),
      { absolute: 1e-6 },
    );
  }
  const densities = Array.from(
    { length: 61 },
    (_, node) => Math.hypot(...data.subarray(4 * node, 4 * node + 4)) ** 2,
  );
  expectClose(loadNpy(out, 'frames.npy').data.subarray(-61), densities, { relative: 1e-14 });
});

test('a report is made from the snapshots of a spinor on a rectangle', async () => {
  const out = await solveInFolder(GLOBAL_COMPANIONS['Dirac on a rectangle']);
  const heights = () =>
    blocksOf(loadReport(out)).find(({ kind }) => kind === 'density-maps').heights;
  const fromFrames = heights();
  rmSync(join(out, 'report.json'));
  expect(await waverelax(['report', out])).toMatchObject({ code: 0 });
  expectClose(heights(), [fromFrames[0], fromFrames.at(-1)], { relative: 1e-12 });
  expect(figureOf(loadReport(out), 'last-state-2').title).toBe('Re u₂ at t = 0.2');
});

test('the residuals of GMRES are rows of the convergence table', async () => {
  const out = await solveInFolder(GLOBAL_COMPANIONS['fractional by Padé']);
  const { rows } = loadCsv(out, 'convergence.csv');
  const last = rows.filter(([window], at) => rows[at + 1]?.[0] !== window);
  expect(last.map(([window]) => window)).toEqual(Array.from({ length: 20 }, (_, step) => step + 1));
  expect(last.every(([, , , relative]) => relative <= 1e-10)).toBe(true);
  expect(loadJson(out, 'summary.json').iterations).toBe(
    Math.max(...last.map(([, iteration]) => iteration)),
  );
});

describe('a field may be', () => {
  const single = change(coupled, {
    equation: { kind: 'coupled', potential: 't*x', nonlinearity: '-rho' },
    initial: '(x + 2)*(3 - x)',
  });

  test('a function, which keeps a run on one thread if it varies', async () => {
    const functions = change(single, {
      equation: { kind: 'coupled', potential: (x, t) => t * x, nonlinearity: (rho) => -rho / 9 },
      initial: (x) => (x + 2) * (3 - x),
      'solver.subdomains': 2,
    });
    const { final, summary } = await solve(functions);
    expectClose(final, (await solve(change(single, { 'equation.nonlinearity': '-rho/9' }))).final, {
      relative: 1e-12,
    });
    expect(summary.settings.solver.threads).toBe(1);
    await expect(solve(change(functions, { 'solver.threads': 2 }))).rejects.toThrow(
      'equation.potential is a function',
    );
  });

  test('a data file beside the problem, which a checkpoint knows by its values', async () => {
    const path = problemFile(
      change(GLOBAL_COMPANIONS.Dirac, {
        initial: [0, { file: 'lower.csv' }],
        'equation.potential': { file: 'v.csv' },
      }),
    );
    const write = (name, text) => writeFileSync(join(path, '..', name), text);
    write('lower.csv', 'x,u\n-2,0\n0.5,1\n3,0\n');
    write('v.csv', 'x,V\n-2,-2\n3,3\n');
    const out = await solveInFolder(await readProblem(path));
    const formulas = {
      initial: [0, 'max(0, 1 - abs(x - 0.5)/2.5)'],
      'equation.potential': 'min(3, max(-2, x))',
    };
    expectClose(
      loadNpy(out, 'final.npy').data,
      (await solve(change(GLOBAL_COMPANIONS.Dirac, formulas))).final,
      { absolute: 1e-12 },
    );
    write('lower.csv', 'x,u\n-2,0\n0.5,2\n3,0\n');
    await expect(solve(await readProblem(path), { out, resume: true })).rejects.toThrow(
      /^initial\[1\] = .* had other values/,
    );
  });

  test('an array on a rectangle, which is 0 in the layer', async () => {
    const problem = change(GLOBAL_COMPANIONS['Klein–Gordon on a rectangle'], {
      initial: 'exp(-9(x - 1)^2 - 9y^2)',
      initialVelocity: 0,
    });
    const still = await solveInFolder(change(problem, { time: { end: 1e-9, step: 1e-9 } }));
    const { final } = await solve({ ...problem, initial: { file: join(still, 'final.npy') } });
    expectClose(final, (await solve(problem)).final, { absolute: 1e-10 });
  });
});

test.each([
  [
    'an explicit term with a long step',
    change(coupled, { 'equation.potential': '900', 'solver.subdomains': 3 }),
    'Shorten time.step',
  ],
  [
    'the same with gain, which has no bound',
    change(coupled, { 'equation.potential': '9000 + i', 'solver.subdomains': 3 }),
    'no longer finite',
  ],
  [
    'an implicit step that does not settle',
    change(spectral, { 'equation.nonlinearity': '-9000rho' }),
    'does not converge',
  ],
  [
    'the same on a single domain',
    change(spectral, { 'equation.nonlinearity': '-9000rho', 'solver.method': 'single-domain' }),
    'does not converge',
  ],
])('a run that diverges says so, and has no final state: %s', async (_name, problem, reason) => {
  const out = temporaryFolder();
  await expect(solve(problem, { out })).rejects.toMatchObject({
    status: 'diverged',
    message: expect.stringContaining(reason),
  });
  expect(loadJson(out, 'summary.json').status).toBe('diverged');
  expect(existsSync(join(out, 'final.npy'))).toBe(false);
});

test('a signal stops a run within GMRES', async () => {
  const controller = new AbortController();
  const onIteration = () => controller.abort();
  await expect(
    solve(await example('fractional'), { signal: controller.signal, onIteration }),
  ).rejects.toMatchObject({ status: 'aborted' });
});

test('a wave that the grid does not resolve is warned of', async () => {
  const { summary } = await solve(
    change(GLOBAL_COMPANIONS['Dirac on a rectangle'], { initial: ['exp(-x^2 - y^2 + 7i*y)', 0] }),
  );
  expect(summary.warnings).toEqual([expect.stringContaining('Raise domain.y.cells')]);
});

describe('the commands', () => {
  test('check shows the equation as read', async () => {
    const { stdout } = await waverelax(['check', 'manakov']);
    expect(stdout).toMatch(/^equation +i d\/dt u_n = kinetic .* sum_m coupling/);
    expect(stdout).toMatch(/^initial\[1\] +sqrt\(2\)/m);
    expect(stdout).toMatch(/^solver +direct, 4 subdomains/m);
  });

  test('scale times threads beside the single domain', async () => {
    const args = [
      'scale',
      problemFile(nonlocal),
      '--threads',
      '1,2',
      '--subdomains',
      '4',
      '--repeats',
      '1',
      '--json',
    ];
    const { rows } = JSON.parse((await waverelax(args, { cwd: temporaryFolder() })).stdout);
    expect(
      rows
        .filter(({ status }) => status)
        .map(({ threads, subdomains, status }) => [threads, subdomains, status]),
    ).toEqual([
      [1, 1, 'converged'],
      [1, 4, 'converged'],
      [2, 4, 'converged'],
    ]);
  });

  test('sweep varies an option of a layer', async () => {
    const args = [
      'sweep',
      'klein-gordon',
      '--set',
      'domain.x.step=1/16',
      '--vary',
      'domain.boundary.strength=0,4',
      '--json',
    ];
    const { points } = JSON.parse((await waverelax(args, { cwd: temporaryFolder() })).stdout);
    expect(points.map(({ status }) => status)).toEqual(['converged', 'converged']);
    expect(points[1].summary.energy).toBeLessThan(points[0].summary.energy);
  });
});

test('the main job runs with none of their code there', async () => {
  const root = temporaryFolder();
  for (const name of ['package.json', 'dist', 'examples'])
    cpSync(join(ROOT, name), join(root, name), {
      recursive: true,
      filter: (path) => !path.endsWith('types'),
    });
  symlinkSync(join(ROOT, 'node_modules'), join(root, 'node_modules'));
  const theirs =
    /^\/\/ (src\/companions|subdomains\/(staged|layers|chebyshev|coupled|nonlocal|klein-gordon|dirac|fractional))\//m;
  for (const name of readdirSync(join(root, 'dist'))) {
    if (theirs.test(readFileSync(join(root, 'dist', name), 'utf8')))
      rmSync(join(root, 'dist', name));
  }
  const run = (...args) =>
    runProcess(process.execPath, [join(root, 'dist', 'cli.js'), 'run', ...args, '--quiet'], {
      cwd: root,
    });
  expect(await run('long-domain', '--threads', '2', '--set', 'time.end=0.01')).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect((await run('dirac')).stderr).toContain('Cannot find module');
});
