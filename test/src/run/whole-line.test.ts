// What a run owes its user under each scheme that cannot be decomposed.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { PAIRS } from '../../support/differences.js';
import { breakOff, expectSameResults } from '../../support/folders.js';
import { change, equationKinds, lively } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';
import { figureOf, loadReport, plainPeaks, shownFrames } from '../../support/reports.js';
import { loadCsv, loadJson, loadNpy, temporaryFolder } from '../../support/shell.js';

const SERIES = ['strang', 'lie', 'yoshida'].map((time) => ['fourier', time]);

/** Resolves to the folder and the result of the resumed run. */
async function expectResumes(problem, step) {
  const out = await breakOff(change(problem, { 'output.checkpoint': 0 }), step);
  const result = await solve(problem, { out, resume: true });
  const whole = temporaryFolder();
  await solve(problem, { out: whole });
  expect(result.summary.resumedAt).toBeGreaterThan(step / 2);
  expectSameResults(out, whole);
  return { out, ...result };
}

describe.each([...PAIRS, ...SERIES])('%s with %s', (space, time) => {
  const layer = { kind: space === 'fourier' ? 'absorbing-potential' : 'pml', width: 1 };
  const problem = change(equationKinds['f(rho), relaxation'], {
    'domain.boundary': { left: layer, right: 'transparent' },
    time: { end: 0.003, step: 5e-4 },
    output: { every: 2 },
    scheme: { space, time },
  });

  test('resumes to the same bits, and leaves its layers out of the folder and the report', async () => {
    const { out, final } = await expectResumes(problem, 2);
    expectSameBits(loadNpy(out, 'final.npy').data, final);
    expect(loadNpy(out, 'snapshots.npy').shape).toEqual([4, 101]);
    expect(loadCsv(out, 'observables.csv').rows).toHaveLength(4);
    expect(loadJson(out, 'summary.json').settings.scheme).toEqual({ space, time });
    const report = loadReport(out);
    expect(figureOf(report, 'density').times).toHaveLength(7);
    expectClose(shownFrames(report).at(-1), plainPeaks(final.re.data, 1), { relative: 1e-3 });
  });

  test.each([
    ['solver.subdomains', 2],
    ['solver.method', 'classical'],
  ])('says why it cannot have %s = %s', async (key, value) => {
    const reason = { fourier: 'each mode spans', fd2: 'two-level' }[space] ?? 'stencil reaches';
    const blamed = space === 'fd2' ? `time ${time}` : `space ${space}`;
    expect(await refusal(change(problem, { [key]: value }))).toMatch(
      new RegExp(`^${key} = .*scheme.${blamed} cannot be decomposed: .*${reason}`),
    );
  });

  test('reports a state that overflows as diverged', async () => {
    const growing = change(lively, {
      'equation.potential': '1500i',
      initial: 1e150,
      time: { end: 0.05, step: 5e-4 },
      scheme: { space, time },
    });
    await expect(solve(growing)).rejects.toMatchObject({
      status: 'diverged',
      message: expect.stringContaining('no longer finite'),
    });
  });
});

test('an unstable run says so, and leaves a report', async () => {
  const out = temporaryFolder();
  const problem = change(lively, {
    'equation.potential': '2000*x^2',
    time: { end: 0.1, step: 1e-3 },
    scheme: { space: 'fd4', time: 'rk4' },
  });
  await expect(solve(problem, { out })).rejects.toThrow(/rk4 is unstable here. Shorten time.step/);
  expect(loadJson(out, 'summary.json').status).toBe('diverged');
  expect(JSON.stringify(loadReport(out))).toContain('rk4 is unstable here');
});

test('a run resumes while a soliton is being timed', async () => {
  const problem = {
    equation: { kinetic: 0.5, nonlinearity: 'rho' },
    domain: {
      x: { from: -3, to: 3, step: 0.25 },
      boundary: { left: 'background', right: { kind: 'relay', timing: 1.5, runOut: 1.5 } },
    },
    initial: '2*tanh(2*x) + 2i',
    time: { end: 1.5, step: 0.02 },
    scheme: { space: 'fd2', time: 'rk4' },
  };
  expect((await expectResumes(problem, 20)).summary.solitons).toHaveLength(1);
});

test('a run resumes with the history of a linear transparent end', async () => {
  const problem = change(lively, {
    'domain.boundary': 'transparent',
    time: { end: 0.05, step: 5e-4 },
    scheme: { space: 'fd2', time: 'dufort-frankel' },
  });
  await expectResumes(problem, 40);
});
