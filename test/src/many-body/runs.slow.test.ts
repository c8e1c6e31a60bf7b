import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { breakOff, contentsOf, solveInFolder } from '../../support/folders.js';
import { helium, line, shaken } from '../../support/many-body.js';
import { change } from '../../support/problems.js';
import { figureOf, loadReport } from '../../support/reports.js';
import { loadNpy } from '../../support/shell.js';

const well = (equation) => ({
  equation: { kind: 'many-body', potential: 'x^2/2', repulsion: 0, ...equation },
  domain: line(4.5, 18),
  groundState: { tolerance: 1e-4 },
  scheme: { basis: { kind: 'gaussians', count: 7 } },
  solver: { subdomains: 3, tolerance: { relative: 1e-6 } },
});

test.each([
  [3, 'antisymmetric', 4.5],
  [3, 'symmetric', 1.5],
  [2, 'triplet', 2],
  [1, 'none', 0.5],
])(
  '%i particles in a harmonic well, %s, have the energy %d',
  async (electrons, symmetry, energy) => {
    const { summary, final } = await solve(well({ electrons, symmetry }));
    expectClose(summary.energy, energy, { relative: 0.01 });
    expect(final.re.shape).toEqual(Array(electrons).fill(19));
  },
);

test('the defaults find helium, with no warning', async () => {
  const { summary } = await solve(helium);
  expectClose(summary.energy, -2.238258, { absolute: 1e-3 });
  expect(summary.warnings).toEqual([]);
});

test('intervals may differ in their kind of basis', async () => {
  const [gaussians, orbitals] = ['gaussians', { kind: 'orbitals', count: 12 }];
  const basis = [gaussians, gaussians, orbitals, gaussians, gaussians];
  const { summary } = await solve({ ...helium, scheme: { basis } });
  expectClose(summary.energy, -2.238258, { absolute: 2e-3 });
});

// In a harmonic well the centre of mass moves as a classical particle, whatever the repulsion.
test('the dipole in a constant field is that of a driven oscillator', async () => {
  const { summary } = await solve({
    equation: { kind: 'many-body', potential: 'x^2/2', laser: { field: 0.3 }, symmetry: 'singlet' },
    domain: line(6, 48),
    initial: 'exp(-(x1^2 + x2^2)/2)',
    time: { end: 1.5, step: 0.025 },
  });
  expectClose(summary.dipole, -0.6 * (1 - Math.cos(1.5)), { absolute: 1e-3 });
  expectClose(summary.acceleration, -0.6 * Math.cos(1.5), { absolute: 1e-3 });
});

test('the window and the accelerator do not change the answer', async () => {
  const { final } = await solve(shaken);
  const other = change(shaken, { 'solver.window': 12, 'solver.accelerator': 'anderson' });
  expectClose((await solve(other)).final, final, { absolute: 1e-8 });
});

const settling = well({ symmetry: 'triplet' });

test.each([
  ['in a laser', shaken],
  ['to a ground state', settling],
])('a run %s has the same bits on three threads, and when resumed', async (_name, problem) => {
  const whole = await solveInFolder(problem);
  const threaded = change(problem, { 'solver.threads': 3, 'output.checkpoint': 0 });
  const out = await breakOff(threaded, 5);
  const { final, summary } = await solve(problem, { out, resume: true });
  expect(summary.resumedAt).toBeGreaterThan(2);
  expectSameBits(final, loadNpy(whole, 'final.npy').data);
  const names = ['snapshots.npy', 'observables.csv', 'convergence.csv'];
  expect(contentsOf(out, names)).toEqual(contentsOf(whole, names));
});

test.each([
  [{ 'groundState.maxSteps': 2 }, /groundState.maxSteps = 2/],
  [{ 'solver.maxIterations': 1 }, /solver.maxIterations/],
])('with %j a ground state does not pass for converged', async (changes, reason) => {
  await expect(solve(change(settling, changes))).rejects.toMatchObject({
    message: expect.stringMatching(reason),
    result: { summary: { status: 'max-iterations' } },
  });
});

test.each([
  [{ initial: 'exp(-9x1^2 - 9x2^2)' }, 'the bases hold initial only'],
  [{ initial: 'exp(-(x1^2 + x2^2)/9)' }, 'Widen the domain'],
  [{ 'equation.symmetry': 'singlet' }, 'initial is not singlet'],
])('%j gets a warning', async (changes, warning) => {
  const { summary } = await solve(change(shaken, { ...changes, 'time.end': 0.1 }));
  expect(summary.warnings.join()).toContain(warning);
});

test('the report has maps of two electrons', async () => {
  const { x, y } = figureOf(loadReport(await solveInFolder(shaken)), 'density-maps');
  expect([x.label, y.label]).toEqual(['x1', 'x2']);
});
