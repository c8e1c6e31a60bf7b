import { expect, test } from 'vitest';
import { planProblem } from '../../../src/plan/kinds.js';
import { publishedTables } from '../../../src/studies/reproduce.js';
import { waverelax } from '../../support/shell.js';

const ROW = 'fixed point, Robin p = 20, 2 ';

test('with no table, lists them', async () => {
  const { stdout } = await waverelax(['reproduce']);
  expect(
    stdout
      .trimEnd()
      .split('\n')
      .map((line) => line.split(' ')[0]),
  ).toEqual([...Object.keys(publishedTables), 'all']);
});

test("prints the paper's figure beside ours, on a coarse grid", async () => {
  const { code, stdout } = await waverelax(['reproduce', 'per-step', '--only', ROW]);
  expect(code).toBe(0);
  expect(stdout).toMatch(
    /paper +ours +cells +seconds\nV = x\^2, fixed point, Robin p = 20, 2 subdomains +45 +4\d +32768 /,
  );
});

test("--full takes the paper's grid, and a row that fails says so", async () => {
  const { stdout } = await waverelax([
    'reproduce',
    'all',
    '--only',
    ROW,
    '--full',
    '--json',
    '--set',
    'solver.maxIterations=2',
  ]);
  expect(JSON.parse(stdout)).toMatchObject({
    'per-step': [{ paper: '45', cells: 3_200_000, iterations: 2, status: 'max-iterations' }],
  });
});

test.each([
  [['clasical'], 'Did you mean "classical"?'],
  [['classical', '--only', 'Padé'], '--only = "Padé": no row of classical'],
])('refuses %j', async (args, message) => {
  expect(await waverelax(['reproduce', ...args])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});

test('every row is a valid problem, on both grids', async () => {
  for (const { problem, cells } of Object.values(publishedTables).flatMap(({ rows }) => rows)) {
    for (const count of Object.values(cells))
      expect((await planProblem(problem(count))).warnings).toEqual([]);
  }
});
