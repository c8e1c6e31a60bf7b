import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { csvOf } from '../../../src/files/study-folder.js';
import { scaleReport } from '../../../src/report/scale-report.js';
import { sweepReport } from '../../../src/report/sweep-report.js';
import { figureOf, loadReport, pointsOf } from '../../support/reports.js';
import { loadCsv, loadJson, temporaryFolder, waverelax } from '../../support/shell.js';
import { readTable, studyFolder } from '../../support/studies.js';

const COMMANDS = {
  scale: 'scale problem.json --threads 1 --repeats 1',
  sweep: 'sweep problem.json --vary equation.kinetic=1,2',
  spectrum: 'spectrum problem.json',
};

const run = (cwd, command) => waverelax(command.split(' '), { cwd });

test.each(Object.keys(COMMANDS))(
  '%s reports under --out only, and `report` does it again',
  async (name) => {
    const cwd = studyFolder();
    await run(cwd, COMMANDS[name]);
    expect(readdirSync(cwd).sort()).toEqual(['mortal.mjs', 'problem.json']);
    expect((await run(cwd, `${COMMANDS[name]} --out out`)).code).toBe(0);
    const report = loadReport(cwd, 'out');
    expect(report.subject.toLowerCase()).toContain(name.slice(0, 4));
    rmSync(join(cwd, 'out', 'report.html'));
    await run(cwd, 'report out');
    expect(loadReport(cwd, 'out')).toEqual(report);
  },
);

test('a sweep overlays its methods, and its points get a report only when asked', async () => {
  const cwd = studyFolder();
  const varied = '--vary solver.subdomains=2,3,5 --vary solver.method=classical,preconditioned';
  await run(cwd, `sweep problem.json ${varied} --out out`);
  const report = loadReport(cwd, 'out');
  const rows = readTable(readFileSync(join(cwd, 'out', 'sweep.csv'), 'utf8'));
  for (const method of ['classical', 'preconditioned']) {
    expect(pointsOf(figureOf(report, 'iterations'), method)).toEqual(
      rows
        .filter((row) => row['solver.method'] === method)
        .map((row) => [row['solver.subdomains'], row.iterations]),
    );
  }
  expect(pointsOf(figureOf(report, 'residuals'), 'subdomains = 3, preconditioned')).toEqual(
    loadCsv(cwd, 'out', 'point-4', 'convergence.csv').rows.map((row) => [row[1], row[3]]),
  );
  expect(readdirSync(join(cwd, 'out', 'point-4')).join(' ')).not.toMatch(/report|frames/);
  await run(cwd, 'report out/point-4');
  expect(loadReport(cwd, 'out', 'point-4').verdict.tone).toBe('good');
});

test('the largest sweep gives a small report, which tells of its one failure', () => {
  const points = Array.from({ length: 100_000 }, (_, index) => {
    const status = index === 77_777 ? 'stagnated' : 'converged';
    const summary = { status, iterations: 5 + (index % 7), sweeps: 1, mass: 1, energy: index };
    return {
      point: index + 1,
      values: { a: index },
      status,
      summary: { ...summary, seconds: { total: 1 } },
    };
  });
  const report = sweepReport({ problem: {}, points }, temporaryFolder());
  expect(JSON.stringify(report).length).toBeLessThan(2e5);
  expect(report.verdict).toMatchObject({ tone: 'bad', detail: '1 × stagnated' });
  expect(pointsOf(figureOf(report, 'iterations'), 'did not converge')).toEqual([[77_777, 5]]);
});

test('a scaling study keeps measured, predicted and oversubscribed rows apart from the ideal', () => {
  const row = (kind, threads, speedUp, more) => ({
    ...{ kind, method: 'direct', cells: 100 * threads, subdomains: 8 * threads, threads },
    ...{ seconds: 1, speedUp, efficiency: speedUp / (3 * threads), ...more },
  });
  const rows = [
    row('baseline', 1, undefined),
    row('measured', 1, 3),
    row('measured', 2, 5),
    row('measured', 4, 4, { oversubscribed: true }),
    row('predicted', 8, 12),
  ];
  const report = scaleReport({
    scaling: 'weak',
    repeats: 1,
    machine: { cores: 2 },
    problem: {},
    rows,
  });
  const flat = (id, label) => pointsOf(figureOf(report, id), label).flat();
  expect(flat('speed-up', 'direct, 8 subdomains a thread')).toEqual([1, 3, 2, 5]);
  expect(flat('speed-up', 'more threads than cores')).toEqual([4, 4]);
  expect(flat('speed-up', 'ideal')).toEqual([1, 3, 2, 6, 4, 12, 8, 24]);
  expect(flat('efficiency', 'predicted, not measured')).toEqual([8, 0.5]);
  expect(flat('efficiency', 'ideal')).toEqual([1, 1, 8, 1]);
});

test('a stored spectrum holds what is printed, and only --force replaces it', async () => {
  const cwd = studyFolder();
  const command = 'spectrum problem.json --json --out out';
  const printed = JSON.parse((await run(cwd, command)).stdout);
  const problem = loadJson(cwd, 'problem.json');
  expect(loadJson(cwd, 'out', 'spectrum.json')).toEqual({ format: 1, problem, ...printed });
  const rows = readTable(readFileSync(join(cwd, 'out', 'spectrum.csv'), 'utf8'));
  expect(rows.slice(0, 6)).toEqual(
    printed.plain.values.map((one) => ({ operator: 'plain', ...one })),
  );
  expect(pointsOf(figureOf(loadReport(cwd, 'out'), 'eigenvalues'), 'I − L')).toEqual(
    printed.plain.values.map(({ re, im }) => [re, im]),
  );
  expect(await run(cwd, command)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect((await run(cwd, `${command} --force`)).code).toBe(0);
});

test('a study whose report cannot be written is still stored', async () => {
  const cwd = studyFolder();
  writeFileSync(join(cwd, 'report.html'), 'mine');
  expect(await run(cwd, `${COMMANDS.sweep} --out .`)).toMatchObject({
    code: 0,
    stderr: expect.stringContaining('warning: the report could not be written'),
  });
  expect(existsSync(join(cwd, 'sweep.json'))).toBe(true);
  expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toBe('mine');
});

test('in sweep.csv a formula stays text, and a negative number stays a number', async () => {
  const cwd = studyFolder();
  await run(cwd, 'sweep problem.json --vary equation.nonlinearity=-rho,-2,=1+1 --out out');
  const cells = (rows) => rows.map((row) => row['equation.nonlinearity']);
  expect(cells(readTable(readFileSync(join(cwd, 'out', 'sweep.csv'), 'utf8')))).toEqual([
    "'-rho",
    -2,
    "'=1+1",
  ]);
  expect(cells(loadJson(cwd, 'out', 'sweep.json').points.map(({ values }) => values))).toEqual([
    '-rho',
    -2,
    '=1+1',
  ]);
});

test.each(['+x', '@SUM(A1)', '\t=1', ' =1', '=1+\n1'])(
  '%j is text in a cell and in the header',
  (text) => {
    const csv = csvOf({ columns: [text], rows: [{ [text]: text }] });
    expect(csv).toBe(`"'${text}"\n"'${text}"`);
  },
);
