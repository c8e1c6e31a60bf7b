import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { InputError, solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { change, equationKinds, lively, singleDomain } from '../../support/problems.js';
import { rememberingOperator } from '../../support/remembering-operator.js';
import { ROOT, runProcess, temporaryFolder, waverelax } from '../../support/shell.js';

const ROBIN = `export const transmissions = {
  mine: { options: { p: 1 }, create: ({ p }) => ({ terms: () => ({ present: { re: 0, im: -p }, past: { re: 0, im: 0 } }) }) },
};`;

function moduleOf(text) {
  const path = join(temporaryFolder(), 'plugin.mjs');
  writeFileSync(path, text);
  return path;
}

const using = (solver, problem = lively) => ({
  ...problem,
  solver: { subdomains: 4, window: 10, ...solver },
});

describe('a transmission condition of your own', () => {
  test('from a module runs on threads, with its options, as ours does', async () => {
    const solver = { method: 'classical', threads: 3 };
    const mine = await solve(using({ ...solver, transmission: { kind: 'mine', p: '3*4' } }), {
      plugins: [moduleOf(ROBIN)],
    });
    const ours = await solve(using({ ...solver, transmission: { kind: 'robin', p: 12 } }));
    expect(mine.summary.settings.solver).toMatchObject({
      threads: 3,
      transmission: { kind: 'mine', p: 12 },
    });
    expect(mine.summary.iterations).toBe(ours.summary.iterations);
    expectClose(mine.final, ours.final, { absolute: 1e-13 });
  });

  test('serves as an outer end', async () => {
    const ends = (kind) =>
      singleDomain({ ...lively, domain: { ...lively.domain, boundary: { kind, p: 2 } } });
    expectSameBits(
      (await solve(ends('mine'), { plugins: [moduleOf(ROBIN)] })).final,
      (await solve(ends('robin'))).final,
    );
  });

  test('from an object runs on one thread, and refuses more', async () => {
    const plugins = [{ transmissions: { mine: { create: rememberingOperator } } }];
    const { final } = await solve(using({ transmission: 'mine' }), { plugins });
    expectClose(final, (await solve(singleDomain(lively))).final, { absolute: 1e-12 });
    await expect(solve(using({ transmission: 'mine', threads: 2 }), { plugins })).rejects.toThrow(
      'Give its plugin as the path of a module',
    );
  });

  test('needs --plugin on the command line', async () => {
    const args = [
      'run',
      'barrier',
      '--set',
      'solver.transmission={ kind: mine, p: 30 }',
      '--threads',
      '2',
      '--quiet',
    ];
    const cwd = temporaryFolder();
    expect(await waverelax(args, { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('solver.transmission.kind = "mine"'),
    });
    expect(await waverelax([...args, '--plugin', moduleOf(ROBIN)], { cwd })).toMatchObject({
      code: 0,
      stderr: '',
    });
  });

  const zero = { re: 0, im: 0 };
  test.each([
    [
      () => ({ terms: () => ({ present: zero, past: zero }) }),
      'would cost the result about 16 digits',
    ],
    [
      () => ({ terms: () => ({ present: { re: 0, im: -1e12 }, past: zero }) }),
      'would cost the result about 11 digits',
    ],
    [
      () => ({ pinsValue: true, terms: () => ({ present: zero, past: zero }) }),
      'Set solver.overlap to 1 or more',
    ],
    [() => ({}), 'create must return an object with terms()'],
    [() => ({ terms: () => ({ present: 3, past: 0 }) }), 'each a finite { re, im }'],
    [() => ({ ...rememberingOperator(), restore: undefined }), 'all of record, save and restore'],
    [
      (_options, _context, _potential, count = 0) => ({
        terms: () => ({ present: { re: 0, im: -++count }, past: zero }),
      }),
      'the present term of a transmission condition changed',
    ],
  ])('that is faulty or degenerate ends with the cause (%#)', async (create, message) => {
    await expect(
      solve(using({ transmission: 'mine' }), {
        plugins: [{ transmissions: { mine: { create } } }],
      }),
    ).rejects.toThrow(message);
  });

  test.each(['direct', 'interface-matrix'])(
    'that is not linear cannot pass as converged under %s',
    async (method) => {
      const create = () => {
        const operator = rememberingOperator();
        return { ...operator, record: ({ re, im }) => operator.record({ re: re * re, im }) };
      };
      const run = solve(using({ method, transmission: 'mine' }), {
        plugins: [{ transmissions: { mine: { create } } }],
      });
      await expect(run).rejects.toMatchObject({ status: 'tolerance-not-met' });
    },
  );
});

describe('a condition with the name of one of ours', () => {
  const run = (name, changes) =>
    solve(singleDomain(change(lively, { 'time.end': 0.02, ...changes })), {
      plugins: [{ transmissions: { [name]: { create: rememberingOperator } } }],
    });

  test.each(['background', 'relay'])('does as it would under any other: %s', async (name) => {
    const [named, plain] = await Promise.all(
      [name, 'mine'].map((kind) => run(kind, { 'domain.boundary': kind, initial: 'ground-state' })),
    );
    expectSameBits(named.final, plain.final);
    expect(named.summary).not.toHaveProperty('solitons');
  });

  test.each([
    ['gauge', 'transparent', { 'scheme.carrier': 1 }, 'which a plugin hides'],
    ['pml', 'transparent', { 'scheme.space': 'fd4' }, 'which a plugin hides'],
    ['pml', 'pml', { 'scheme.space': 'fd4' }, "a plugin's condition needs"],
    ['transparent', 'transparent', { 'scheme.space': 'fourier' }, "a plugin's condition needs"],
  ])('is not taken for ours: %s, for the end %s', async (name, end, changes, message) => {
    await expect(run(name, { ...changes, 'domain.boundary': end })).rejects.toThrow(message);
  });
});

describe('an interface method of your own', () => {
  const damped = {
    options: { weight: 0.5 },
    async solve(problem, { weight }) {
      for (let g = problem.zeros(); ;) {
        const image = await problem.sweep(g);
        if (await problem.shouldStop(g, image)) return image;
        g = g.map((value, at) => value + weight * (image[at] - value));
      }
    },
  };
  const plugins = [
    {
      methods: {
        damped,
        outright: {
          solve: async (problem) => (await problem.interfaceMatrix()).solve(await problem.source()),
        },
        lazy: { solve: (problem) => problem.source() },
        forgetful: { solve() {} },
        recovering: {
          async solve(problem) {
            await problem.shouldStop(problem.zeros(), problem.zeros().fill(NaN));
            const g = (await problem.interfaceMatrix()).solve(await problem.source());
            await problem.shouldStop(g, await problem.sweep(g));
            return g;
          },
        },
        hasty: {
          async solve(problem) {
            const g = (await problem.interfaceMatrix())
              .solve(await problem.source())
              .map((value) => value * (1 + 5e-10));
            await problem.shouldStop(g, await problem.sweep(g));
            return g;
          },
        },
      },
    },
  ];

  test.each(['V(x)', 'f(rho), midpoint'])(
    'runs %s on threads, and at weight 1 is the classical one',
    async (kind) => {
      const mine = await solve(
        using({ method: { kind: 'damped', weight: 1 }, threads: 2 }, equationKinds[kind]),
        { plugins },
      );
      const ours = await solve(using({ method: 'classical' }, equationKinds[kind]));
      expect(mine.summary.iterations).toBe(ours.summary.iterations);
      expectClose(mine.final, ours.final, { absolute: 1e-12 });
    },
  );

  test('need not iterate', async () => {
    const { final, summary } = await solve(using({ method: 'outright' }), { plugins });
    expect(summary).toMatchObject({ status: 'converged', iterations: 0 });
    expectClose(final, (await solve(singleDomain(lively))).final, { absolute: 1e-12 });
  });

  test.each([
    [{ method: 'damped', maxIterations: 3 }, 'max-iterations'],
    [{ method: 'damped', tolerance: { relative: 0 } }, 'rounding-floor'],
    [{ method: 'lazy' }, 'tolerance-not-met'],
    [{ method: 'hasty' }, 'tolerance-not-met'],
    [{ method: 'recovering' }, 'converged'],
  ])('with %j ends as %s', async (solver, status) => {
    expect((await solve(using(solver), { plugins, allowUnconverged: true })).summary.status).toBe(
      status,
    );
  });

  test('that never returns can be aborted', async () => {
    const controller = new AbortController();
    const stuck = { solve: () => new Promise(() => controller.abort()) };
    const run = solve(using({ method: 'stuck' }), {
      plugins: [{ methods: { stuck } }],
      signal: controller.signal,
    });
    await expect(run).rejects.toMatchObject({ status: 'aborted' });
  });

  test('that returns nothing fails the run', async () => {
    await expect(solve(using({ method: 'forgetful' }), { plugins })).rejects.toThrow(
      'g: must be a Float64Array',
    );
  });
});

test.each([
  [() => 'nowhere.mjs', 'plugin = "nowhere.mjs": it could not be loaded.'],
  [() => moduleOf('export default 1'), 'it must export transmissions or methods'],
  [() => ({ methods: { mine: {} } }), 'methods.mine must have a function solve.'],
  [() => ({ methods: { auto: { solve() {} } } }), 'methods.auto is a name that is already taken.'],
  [
    () => ({ transmissions: { mine: { create() {}, options: { p: 'big' } } } }),
    'must have options that are numbers',
  ],
  [
    () => ({ transmissions: { robin: { create() {} } } }),
    'transmissions.robin is a name that is already taken.',
  ],
  [() => 7, 'options.plugins[0] = 7: must be the path or URL of a module'],
])('a bad plugin is refused (%#)', async (plugin, message) => {
  const error = await solve(lively, { plugins: [plugin()] }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain(message);
});

test('the example defines a condition in under 60 lines, runs it on threads, and beats Robin', async () => {
  const path = join(ROOT, 'examples', 'own-transmission.mjs');
  expect(readFileSync(path, 'utf8').split('\n').length).toBeLessThan(60);
  const { code, stdout, stderr } = await runProcess(process.execPath, [path]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const [robin, own] = [...stdout.matchAll(/(\d+) iterations on 2 threads, (\S+) from/g)].map(
    (match) => match.slice(1).map(Number),
  );
  expect(own[0]).toBeLessThan(robin[0] / 2);
  expect(Math.max(robin[1], own[1])).toBeLessThan(1e-8);
});
