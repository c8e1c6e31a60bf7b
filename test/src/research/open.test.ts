import { describe, expect, onTestFinished, test } from 'vitest';
import { InputError, openDecomposition, solve } from '../../../src/index.js';
import { distance, expectClose, expectSameBits } from '../../support/close.js';
import {
  change,
  equationKinds,
  lively,
  randomValues,
  singleDomain,
} from '../../support/problems.js';
import { ROOT, runProcess } from '../../support/shell.js';

async function open(problem, solver) {
  const opened = await openDecomposition({ ...problem, solver: { subdomains: 5, ...solver } });
  onTestFinished(() => opened.close());
  return opened;
}

const plus = (one, other, factor = 1) => one.map((value, at) => value + factor * other[at]);

describe.each([
  ['neumann', { threads: 2 }, 8],
  ['periodic', { overlap: 2, transmission: 'pade' }, 10],
])('a decomposition with %s ends and %j', (boundary, solver, width) => {
  const problem = change(lively, { 'domain.boundary': boundary });

  test('has R(g) = L g + d, by sweeps and by the explicit matrix', async () => {
    const opened = await open(problem, solver);
    const g = randomValues(opened.zeros().length, 1);
    expect([opened.steps, opened.width, g.length]).toEqual([40, width, 2 * 40 * width]);
    const [image, d, response, L] = await Promise.all([
      opened.sweep(g),
      opened.source(),
      opened.respond(g),
      opened.interfaceMatrix(),
    ]);
    expectClose(plus(response, d), image, { relative: 1e-13 });
    expectClose(L.apply(g), response, { relative: 1e-13 });
    expectSameBits(g, randomValues(g.length, 1));
  });

  test('has blocks that are the responses to impulses', async () => {
    const opened = await open(problem, solver);
    const impulse = opened.zeros();
    impulse[2 * 3] = 1;
    const response = (await opened.respond(impulse)).subarray(2 * width * 7, 2 * width * 8);
    const { re, im } = (await opened.interfaceMatrix()).block(7);
    expectClose(
      opened.ends.map((_, row) => ({ re: re.get(row, 3), im: im.get(row, 3) })),
      response,
      { absolute: 1e-15 },
    );
    expect(Math.max(...response)).toBeGreaterThan(1e-3);
  });

  test('has the interface matrix of the free equation as its preconditioner', async () => {
    const uneven = { ...solver, subdomains: 7 };
    const [opened, free] = [
      await open(problem, uneven),
      await open(change(problem, { 'equation.potential': 0 }), uneven),
    ];
    const g = randomValues(opened.zeros().length, 1);
    expectClose((await opened.preconditioner()).solve(plus(g, await free.respond(g), -1)), g, {
      absolute: 1e-11,
    });
  });

  test('reconstructs the single-domain field from the fixed point, and another from any other g', async () => {
    const opened = await open(problem, solver);
    const expected = await solve(singleDomain(problem));
    expect(
      distance((await opened.reconstruct(opened.zeros())).state, expected.final),
    ).toBeGreaterThan(0.1);
    const field = await opened.reconstruct(
      (await opened.interfaceMatrix()).solve(await opened.source()),
    );
    expectClose(field.state, expected.final, { absolute: 1e-12 });
    expectClose([field.time, field.mass], [0.4, expected.summary.mass], { relative: 1e-12 });
  });
});

test('the ends are where the subdomains stop', async () => {
  expect((await open(lively, { subdomains: { cuts: [0, 1] }, overlap: 3 })).ends).toEqual([
    0.1, -0.05, 1.1, 0.95,
  ]);
});

test.each(Object.keys(equationKinds))('%s can be driven window by window', async (kind) => {
  const opened = await open(equationKinds[kind], { window: 15 });
  const preconditioner = await opened.preconditioner();
  const reached = [];
  while (opened.steps > 0) {
    let g = opened.zeros();
    for (let count = 0; count < 30; count++)
      g = plus(g, preconditioner.solve(plus(await opened.sweep(g), g, -1)));
    reached.push(await opened.advance(g));
  }
  expect(reached.map(({ step }) => step)).toEqual([15, 30, 40]);
  expectClose(reached[2].state, (await solve(singleDomain(equationKinds[kind]))).final, {
    absolute: 1e-10,
  });
});

test('misuse is refused by name, and spoils nothing', async () => {
  const opened = await open(equationKinds['f(rho), midpoint'], { threads: 2 });
  await expect(opened.sweep(new Float64Array(3))).rejects.toThrow(
    'g: must be a Float64Array of 640 values (40 steps × 8 ends × 2 parts), and has 3.',
  );
  await expect(opened.reconstruct([1])).rejects.toBeInstanceOf(InputError);
  await expect(opened.respond(opened.zeros())).rejects.toThrow(
    'a nonlinear sweep has no linear part',
  );
  await expect(opened.interfaceMatrix()).rejects.toThrow('Set solver.window to 1');
  const preconditioner = await opened.preconditioner();
  expect(() => preconditioner.block(40)).toThrow('lag = 40: must be a whole number from 0 to 39.');
  expect(await opened.source()).toHaveLength(640);
  await opened.close();
  await expect(opened.source()).rejects.toThrow('has been closed');
  await expect(open(lively, { method: 'neumann-neumann' })).rejects.toThrow('Use classical.');
});

test('after an error in the middle of a sweep, every later call fails too', async () => {
  const opened = await open(change(lively, { 'equation.potential': 't > 0.2 ? 1/(x + 1.5) : 0' }), {
    threads: 2,
  });
  await expect(opened.advance(opened.zeros())).rejects.toThrow('not finite at x = -1.5');
  await expect(opened.preconditioner()).rejects.toThrow('not finite at x = -1.5');
});

test('a call that waits behind an advance is checked against the new window', async () => {
  const opened = await open(lively, { window: 30 });
  const g = opened.zeros();
  const [, late] = await Promise.allSettled([opened.advance(g), opened.sweep(g)]);
  expect(late.reason.message).toContain('10 steps × 8 ends');
});

test('a script that forgets to close it still ends', async () => {
  const problem = JSON.stringify({ ...lively, solver: { subdomains: 4, threads: 2 } });
  const script = `import { openDecomposition } from 'waverelax';
    const opened = await openDecomposition(${problem});
    console.log((await opened.source()).length);`;
  expect(
    await runProcess(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT }),
  ).toMatchObject({ code: 0, stdout: '480\n' });
});
