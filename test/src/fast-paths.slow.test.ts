// What is done for speed must leave the answer alone. The reference is the single-domain solver,
// which shares no kernel with the others, or an exact solution.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { expectClose, expectSameBits, flat } from '../support/close.js';
import { change, equationKinds, lively, singleDomain } from '../support/problems.js';
import { loadNpy, temporaryFolder, waverelax } from '../support/shell.js';

const equations = {
  'V(x)': { potential: 'x/9' },
  gain: { potential: '0.1i' },
  drive: { potential: '-5*t*x' },
  'drive with a trap and an absorber': { potential: 'x^2/50 + x*sin(9t) - i*(x > 3)' },
  'V(t, x)': { potential: 'sin(x - 9t)' },
  cubic: { nonlinearity: '1 - 2rho + rho^2/2 - rho^3/9' },
  saturated: { potential: 'cos(x)', nonlinearity: '-rho/(1 + rho) - 0.1i*rho' },
  'f(t, rho)': { nonlinearity: '9t^2 - rho' },
};

const schemesOf = ({ nonlinearity }) => (nonlinearity ? ['midpoint', 'relaxation'] : ['midpoint']);
const cases = Object.entries(equations).flatMap(([name, equation]) =>
  schemesOf(equation).map((time) => ({ name, equation, time })),
);

describe.each(cases)(
  'a packet that enters empty subdomains: $name, $time',
  ({ equation, time }) => {
    const problem = {
      equation,
      domain: { x: { from: -4, to: 116, cells: 2399 }, boundary: 'dirichlet' },
      initial: 'abs(x) < 2 ? cos(pi*x/4)^2 * exp(9i*x) : 0',
      time: { end: 0.4, step: 0.01 },
      scheme: { time },
    };
    const run = async (solver) =>
      flat((await solve({ ...problem, solver: { subdomains: 61, ...solver } })).final);

    test('gives the single-domain state, even far down its tail', async () => {
      const [ours, expected] = [await run({}), flat((await solve(singleDomain(problem))).final)];
      expectClose(ours, expected, { absolute: 1e-12 });
      const tail = expected.findLastIndex((value) => Math.abs(value) > 1e-70);
      expect(tail).toBeGreaterThan(800);
      expect(ours[tail] / expected[tail]).toBeCloseTo(1, 6);
    });

    test('gives the same bits whichever subdomains share a batch', async () => {
      expectSameBits(await run({ threads: 3 }), await run({ threads: 1 }));
    });

    test('is found by an iteration too', async () => {
      const iterated = await run({ method: 'classical', window: 4, transmission: 'gauge' });
      expectClose(iterated, await run({}), { absolute: 1e-8 });
    });
  },
);

test.each(['V(x)', 'drive', 'cubic'])(
  'a subdomain that nothing reaches stays exactly zero: %s',
  async (name) => {
    const { final } = await solve({
      equation: equations[name],
      domain: { x: { from: -4, to: 116, cells: 2400 } },
      initial: 'exp(-x^2)',
      time: { end: 0.05, step: 0.01 },
      solver: { subdomains: 60 },
    });
    expectSameBits(flat(final).subarray(2400), new Float64Array(2402));
  },
);

// On Neumann ends, cos(kx) is an eigenvector of M and K. With W constant in x a step multiplies it
// by a known phase. A solver that adds W to 2/h² would keep only about seven digits here.
test.each([
  { equation: { potential: 0.3 }, waves: 1, mean: () => 0.3 },
  { equation: { potential: '0.3*t' }, waves: 1, mean: (t) => 0.3 * t },
  { equation: { nonlinearity: '0.3*rho' }, waves: 0, mean: () => 0.3 },
])('a very fine grid keeps its digits with $equation', async ({ equation, waves, mean }) => {
  const [cells, step, steps] = [100_003, 0.01, 20];
  const k = Math.PI * waves;
  const sine = Math.sin(k / (2 * cells)) ** 2;
  const eigenvalue = (4 * cells ** 2 * sine) / (1 - (2 * sine) / 3);
  let phase = 0;
  for (let n = 0; n < steps; n++)
    phase -= 2 * Math.atan((step / 2) * (eigenvalue + mean((n + 0.5) * step)));
  const exact = Array.from({ length: cells + 1 }, (_, node) => Math.cos((k * node) / cells)).map(
    (size) => ({ re: size * Math.cos(phase), im: size * Math.sin(phase) }),
  );
  const { final } = await solve({
    equation,
    domain: { x: { from: 0, to: 1, cells }, boundary: 'neumann' },
    initial: `cos(${waves}*pi*x)`,
    time: { end: steps * step, step },
    scheme: { time: 'relaxation' },
  });
  expectClose(final, exact, { absolute: 1e-11 });
});

test.each(Object.keys(equationKinds))(
  'the kernels without fused arithmetic agree: %s',
  async (kind) => {
    const cwd = temporaryFolder();
    const problem = change(equationKinds[kind], { solver: { subdomains: 6 } });
    writeFileSync(join(cwd, 'plain.json'), JSON.stringify(problem));
    const env = { ...process.env, WAVERELAX_FMA: '0' };
    expect((await waverelax(['run', 'plain.json'], { cwd, env })).code).toBe(0);
    const { final } = await solve(singleDomain(problem));
    expectClose(loadNpy(cwd, 'plain.out', 'final.npy').data, final, { absolute: 1e-12 });
  },
);

test('a drive that is not finite at a later time is named', async () => {
  const problem = change(lively, {
    'equation.potential': 'x/(t - 0.25)',
    'time.step': 0.05,
    solver: { subdomains: 3 },
  });
  await expect(solve(problem)).rejects.toThrow(/equation.potential.*not finite.*t = 0.25/);
});
