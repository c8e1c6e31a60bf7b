import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, loadJson, runProcess } from '../../support/shell.js';
import { onceItPrints, readTable, studyFolder } from '../../support/studies.js';

/** The flags and the predictions depend on the cores, so the command is told that there are two. */
const TWO_CORES = `data:text/javascript,
  import os from 'node:os';
  import { syncBuiltinESMExports } from 'node:module';
  os.availableParallelism = () => 2;
  syncBuiltinESMExports();`;

function scale(cwd, flags, options = {}) {
  const args = ['--import', TWO_CORES, CLI, 'scale', 'problem.json', ...flags.split(' ')];
  return runProcess(process.execPath, args, { cwd, ...options });
}

const read = (...path) => readFileSync(join(...path), 'utf8');

test('the table, the CSV and the JSON agree, and mark predictions and too many threads', async () => {
  const cwd = studyFolder();
  const flags = '--threads 1,2,3 --subdomains 8 --repeats 2 --out out';
  const { code, stdout, stderr } = await scale(cwd, flags);
  expect(code).toBe(0);
  const { rows, ...head } = loadJson(cwd, 'out', 'scale.json');
  expect(head).toEqual({
    format: 1,
    scaling: 'strong',
    repeats: 2,
    machine: { processor: expect.any(String), cores: 2, node: process.version },
    problem: loadJson(cwd, 'problem.json'),
  });
  const csv = read(cwd, 'out', 'scale.csv');
  expect(csv.split('\n')[0]).toBe(
    'kind,method,cells,subdomains,threads,oversubscribed,status,runs,seconds,fastest,slowest,' +
      'spread,speedUp,efficiency,iterations,sweeps,setup,local,interface,waiting,output,' +
      'difference,reason',
  );
  expect(readTable(csv)).toEqual(rows);
  expect(
    rows.map((row) => [row.kind, row.subdomains, row.threads, row.oversubscribed, row.runs]),
  ).toEqual([
    ['baseline', 1, 1, false, 2],
    ['measured', 8, 1, false, 2],
    ['measured', 8, 2, false, 2],
    ['measured', 8, 3, true, 2],
    ['predicted', 8, 4, undefined, undefined],
    ['predicted', 8, 8, undefined, undefined],
  ]);
  for (const { difference } of rows.slice(1, 4)) expect(difference).toBeLessThan(1e-12);

  const lines = stdout.split('\n').filter((line) => /^\S+ +100 /.test(line));
  expect(lines.map((line) => line.split(/ +/)[4])).toEqual(
    rows.map(({ seconds }) => seconds.toFixed(3)),
  );
  expect(lines.map((line) => /predicted$|more threads than cores$/.exec(line)?.[0])).toEqual([
    ...[undefined, undefined, undefined],
    ...['more threads than cores', 'predicted', 'predicted'],
  ]);
  expect(stderr).toContain('warning: --threads goes past the 2 cores');
});

test('weak scaling grows the problem with the threads, and so does its prediction', async () => {
  const { stdout, stderr } = await scale(
    studyFolder(),
    '--weak --repeats 1 --predict 6 --json --quiet',
  );
  const { scaling, rows } = JSON.parse(stdout);
  expect({ scaling, stderr }).toEqual({ scaling: 'weak', stderr: '' });
  expect(
    rows.map(({ kind, cells, subdomains, threads }) => [kind, cells, subdomains, threads]),
  ).toEqual([
    ['baseline', 100, 1, 1],
    ['baseline', 200, 1, 1],
    ['measured', 100, 4, 1],
    ['measured', 200, 8, 2],
    ['predicted', 600, 24, 6],
  ]);
});

test('a method that does not converge loses no other row, and the exit code is 1', async () => {
  const flags =
    '--methods classical,direct --set solver.maxIterations=1 --threads 1 --predict 4 --csv';
  const { code, stdout, stderr } = await scale(studyFolder(), flags);
  expect(code).toBe(1);
  expect(readTable(stdout).map((row) => [row.status, row.runs, 'seconds' in row])).toEqual([
    ['converged', 3, true],
    ['max-iterations', 1, false],
    ['converged', 3, true],
  ]);
  expect(stderr).toContain('warning: --predict 4 gave no row');
  expect(stderr).toContain('1 of the 3 rows failed');
});

test('a formula that fails only on a finer grid loses no other row', async () => {
  const flags = '--weak --repeats 1 --set equation.potential=abs(x-0.025)<0.001?1/0:0 --csv';
  const { code, stdout } = await scale(studyFolder(), flags);
  expect(code).toBe(1);
  expect(readTable(stdout).map(({ cells, status }) => `${cells} ${status}`)).toEqual([
    ...['100 converged', '200 bad-input'],
    ...['100 converged', '200 bad-input'],
  ]);
});

test.skipIf(process.platform === 'win32')('SIGINT keeps the runs so far', async () => {
  const cwd = studyFolder();
  const started = onceItPrints(/4 subdomains.*converged/, (child) => child.kill('SIGINT'));
  const { code, stdout } = await scale(cwd, '--threads 1 --repeats 1e9 --out out --json', {
    started,
  });
  expect(code).toBe(130);
  expect(stdout).toBe(read(cwd, 'out', 'scale.json'));
  const kept = { status: 'converged', seconds: expect.any(Number) };
  expect(JSON.parse(stdout).rows).toMatchObject([kept, kept]);
});

test('only --force replaces a study', async () => {
  const cwd = studyFolder();
  mkdirSync(join(cwd, 'out'));
  writeFileSync(join(cwd, 'out', 'scale.csv'), 'earlier');
  const flags = '--threads 1 --repeats 1 --out out --csv';
  expect(await scale(cwd, flags)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--force'),
  });
  expect(read(cwd, 'out', 'scale.csv')).toBe('earlier');
  const { stdout } = await scale(cwd, `${flags} --force`);
  expect(read(cwd, 'out', 'scale.csv')).toBe(stdout);
});

test('a table that cannot be written is still finished and printed', async () => {
  const cwd = studyFolder();
  mkdirSync(join(cwd, 'out', 'scale.json'), { recursive: true });
  const { code, stdout, stderr } = await scale(cwd, '--threads 1 --out out --force --csv --quiet');
  expect({ code, stderr }).toEqual({ code: 1, stderr: expect.stringContaining('scale.json') });
  expect(readTable(stdout).map(({ runs }) => runs)).toEqual([3, 3]);
});

test.each([
  ['--threads 1,two', '--threads = "1,two": must be whole numbers'],
  ['--subdomains 0', '--subdomains = "0": must be whole numbers'],
  ['--subdomains 4,500', '--subdomains = 500: must be at most the number of cells'],
  ['--methods direct,clasical', '--methods = "clasical": must be one of'],
  ['--repeats 1.5', '--repeats = "1.5": must be a whole number'],
  ['--predict 4,', '--predict = "4,": must be whole numbers'],
  ['--weak --set solver.subdomains={"cuts":[0]}', 'Give one with --subdomains'],
  ['--set equation.potential=1/x', 'equation.potential = "1/x": it is not finite'],
  ['--csv --json', "option '--csv' cannot be used with option '--json'"],
])('%s is one line, exit 2 and no output', async (flags, message) => {
  const cwd = studyFolder();
  const { code, stdout, stderr } = await scale(cwd, `${flags} --out out`);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr.trimEnd().split('\n')).toEqual([expect.stringContaining(message)]);
  expect(existsSync(join(cwd, 'out'))).toBe(false);
});
