// The package as a user gets it. Needs git and the npm registry; the git case installs HEAD.

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { expectClose } from '../support/close.js';
import { LONG_DOMAIN } from '../support/reference-values.js';
import { loadJson, loadNpy, ROOT, runProcess } from '../support/shell.js';

const SCRIPT = `
import { readProblem, solve } from 'waverelax';

let workers = 0;
process.on('worker', () => workers++);
const { final } = await solve({ ...(await readProblem('long-domain')), solver: { threads: 2 } });
const value = { re: final.re.get(${LONG_DOMAIN.node}), im: final.im.get(${LONG_DOMAIN.node}) };
console.log(JSON.stringify({ workers, value }));`;

const TYPED = `
import { type GroundStateProblem, openDecomposition, type Plugin, type Problem, solve } from 'waverelax';

const problem: Problem = {
  equation: { potential: (x) => x * x },
  domain: { x: { from: '-pi', to: 3, cells: 10 }, boundary: { left: 'neumann', right: { kind: 'robin', p: 2 } } },
  initial: 'exp(-x^2)',
  time: { end: 1, step: 0.1 },
  solver: { method: 'direct', subdomains: { cuts: [0] }, transmission: { kind: 'robin', p: 44 } },
};
const result = await solve(problem, { onProgress: ({ step }) => step.toFixed() });
export const numbers: number[] = [result.final.re.get(0), result.summary.seconds.total];
const plugin: Plugin = {
  transmissions: {
    mine: {
      create: (_, { timeStep }) => ({
        terms: ({ potential }) => ({ present: potential, past: { re: timeStep, im: 0 } }),
      }),
    },
  },
  methods: { mine: { solve: (window) => window.source() } },
};
await solve({ ...problem, solver: { method: 'mine', transmission: { kind: 'mine', p: 1 } } }, { plugins: [plugin] });
await openDecomposition({
  ...problem,
  equation: { potential: (x, t) => x * t, nonlinearity: (rho) => -rho },
  solver: { transmission: { kind: 'pade', terms: 9 }, accelerator: { kind: 'anderson', memory: 3 }, guess: 'random' },
});
const stationary: GroundStateProblem = {
  domain: { x: problem.domain.x, boundary: { kind: 'sabc', order: 4 } },
  groundState: { mass: 2, symmetry: 'odd' },
  solver: { levels: { count: 2, preconditioner: 'coarse' } },
};
numbers.push((await solve(stationary)).summary.chemicalPotential);
await solve({ ...problem, initial: { kind: 'ground-state', potential: 'x^2' } });
const line = { domain: { x: problem.domain.x }, time: problem.time };
numbers.push((await solve({ ...line, equation: { kind: 'dirac', mass: 2 }, initial: [1, (x) => x] })).final.re.get(0, 1));
await solve({ ...line, initial: 1, scheme: { space: { kind: 'chebyshev', degrees: [9, 9, 9] } } });
// @ts-expect-error: no such key in this equation
await solve({ ...line, equation: { kind: 'dirac', horizon: 2 }, initial: [1, 0] });
// @ts-expect-error: no such symmetry
await solve({ ...stationary, groundState: { symmetry: 'round' } });
// @ts-expect-error: no such key
await solve({ ...problem, solver: { subdomain: 2 } });
// @ts-expect-error: no such method
await solve({ ...problem, solver: { method: 'drect' } });
// @ts-expect-error: no such option
await solve({ ...problem, solver: { transmission: { kind: 'robin', q: 1 } } });
// @ts-expect-error: no time
await solve({ domain: problem.domain, initial: 1 });`;

async function succeed(command, args, cwd) {
  const { code, stdout, stderr } = await runProcess(command, args, { cwd });
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

const sources = {
  'npm pack': async (folder) => {
    const listing = await succeed('npm', ['pack', '--silent', '--pack-destination', folder], ROOT);
    return join(folder, listing.trim().split('\n').at(-1));
  },
  'a git URL': () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`,
};

describe.each(Object.keys(sources))('installed in an empty folder from %s', (source) => {
  const folder = mkdtempSync(join(tmpdir(), 'waverelax-install-'));
  beforeAll(async () => {
    writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
    await succeed('npm', ['install', await sources[source](folder)], folder);
  });
  afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test('it has the JSON Schema of a problem', () => {
    const schema = createRequire(join(folder, 'package.json'))('waverelax/problem.schema.json');
    expect(schema).toEqual(loadJson(ROOT, 'problem.schema.json'));
  });

  test('the command runs the example on threads', async () => {
    const command = join(folder, 'node_modules', '.bin', 'waverelax');
    const summary = JSON.parse(
      await succeed(command, ['run', 'long-domain', '--threads', '2', '--json'], folder),
    );
    expect(summary).toMatchObject({ status: 'converged', settings: { solver: { threads: 2 } } });
    const { data } = loadNpy(folder, 'long-domain.out', 'final.npy');
    expectClose(data.subarray(2 * LONG_DOMAIN.node, 2 * LONG_DOMAIN.node + 2), LONG_DOMAIN.value, {
      absolute: 1e-8,
    });
  });

  test('a sweep loads the worker of its pool', async () => {
    const command = join(folder, 'node_modules', '.bin', 'waverelax');
    const small = ['--set', 'domain.x.cells=2000', '--set', 'time.end=0.01'];
    const { points } = JSON.parse(
      await succeed(
        command,
        ['sweep', 'long-domain', ...small, '--vary', 'parameters.k=1,2', '--json'],
        folder,
      ),
    );
    expect(points).toMatchObject(
      [1, 2].map((k) => ({ status: 'converged', summary: { settings: { parameters: { k } } } })),
    );
  });

  test('solve runs the example on threads', async () => {
    writeFileSync(join(folder, 'script.js'), SCRIPT);
    const { workers, value } = JSON.parse(await succeed(process.execPath, ['script.js'], folder));
    expect(workers).toBe(1);
    expectClose(value, LONG_DOMAIN.value, { absolute: 1e-8 });
  });

  test('its types take a right problem and refuse wrong ones', async () => {
    writeFileSync(join(folder, 'typed.ts'), TYPED);
    const compiler = join(ROOT, 'node_modules', 'typescript', 'bin', 'tsc');
    await succeed(
      process.execPath,
      [compiler, '--noEmit', '--strict', '--module', 'nodenext', 'typed.ts'],
      folder,
    );
  });
});
