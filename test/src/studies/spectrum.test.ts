import { complex, divide, sqrt, subtract } from 'mathjs';
import { expect, test } from 'vitest';
import { solve, spectrum } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { change, equationKinds, lively } from '../../support/problems.js';
import { waverelax } from '../../support/shell.js';

const [P, STEP] = [12, 0.01];
const twoHalves = {
  domain: { x: { from: -4, to: 4, cells: 80000 } },
  initial: 'exp(-x^2)',
  time: { end: 1, step: STEP },
  solver: { subdomains: 2, transmission: { kind: 'robin', p: P } },
};

/** A half line sends back (S − k)/(S + k) of what it is given, with k² = V − 2i/Δt. */
function reflection(potential) {
  const [k, S] = [sqrt(complex(potential, -2 / STEP)), complex(0, -P)];
  return divide(subtract(S, k), S.add(k));
}

const aboutOne = (value) =>
  [value.neg().add(1), value.add(1)].sort((one, other) => one.re - other.re);

test.each([
  ['90', 1, 90],
  ['900t', 11, 94.5],
])(
  'for V = %s at step %i, the eigenvalues are those of two half lines',
  async (potential, step, value) => {
    const { plain, preconditioned } = await spectrum(
      { ...twoHalves, equation: { potential } },
      { step },
    );
    const [r, free] = [reflection(value), reflection(0)];
    const expected = [r.add(1).div(free.add(1)), r.sub(1).div(free.sub(1))].sort(
      (one, other) => one.re - other.re,
    );
    expectClose(plain.values, aboutOne(r), { absolute: 1e-6 });
    expectClose(plain.contraction, r.abs(), { absolute: 1e-6 });
    expectClose(preconditioned.values, expected, { absolute: 1e-6 });
  },
);

test('a nonlinear term is frozen at the state of that step', async () => {
  // ρ = 1/(1 + 2t) everywhere, so f is about (90 − i)/2 at t = ½.
  const problem = change(twoHalves, {
    'equation.nonlinearity': '(9 - i)*rho',
    initial: 1,
    'domain.boundary': 'neumann',
    'domain.x.cells': 8000,
  });
  const [early, late] = [await spectrum(problem), await spectrum(problem, { step: 51 })];
  expectClose(late.preconditioned.contraction / early.preconditioned.contraction, 0.5, {
    absolute: 0.02,
  });
});

test('the contraction is the rate at which Schwarz per step converges', async () => {
  const problem = change(lively, {
    'time.end': 0.01,
    solver: { method: 'classical', subdomains: 30, transmission: { kind: 'robin', p: 2 } },
  });
  const [{ plain }, { history }] = [await spectrum(problem), await solve(problem)];
  expect(plain.values).toHaveLength(58);
  expectClose((history.at(-1).residual / history.at(-21).residual) ** (1 / 20), plain.contraction, {
    relative: 0.01,
  });
});

test('a step outside the run and a single subdomain are refused', async () => {
  await expect(spectrum(equationKinds['V(t, x)'], { step: 41 })).rejects.toThrow(
    'step = 41: must be a whole number from 1 to 40.',
  );
  await expect(spectrum(change(lively, { 'solver.subdomains': 1 }))).rejects.toThrow(
    'solver.subdomains = 1: there is no interface.',
  );
});

test('the command prints a table, or JSON', async () => {
  const text = await waverelax(['spectrum', 'ramp', '--step', '200']);
  const { plain, preconditioned } = JSON.parse(
    (await waverelax(['spectrum', 'ramp', '--step', '200', '--json'])).stdout,
  );
  expect(text.stdout.trimEnd().split('\n')).toHaveLength(1 + 18 + 1);
  expect(text.stdout).toContain(plain.values[0].re.toFixed(8));
  expect(preconditioned.values).toHaveLength(18);
});
