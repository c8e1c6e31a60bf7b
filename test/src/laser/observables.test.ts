// In V = x²/2 with a = ½, the ground state stays a coherent state. Under E = sin 2t its centre is
//
//     X = (sin 2t − 2 sin t)/3,     X″ = −X − E,     survival = exp(−(X² + X′²)/2)

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { breakOff, expectSameResults, solveInFolder } from '../../support/folders.js';
import { change, lively } from '../../support/problems.js';
import { figureOf, loadReport, pointsOf } from '../../support/reports.js';
import { loadCsv, loadJson, temporaryFolder } from '../../support/shell.js';
import { within } from '../../support/waves.js';

const NAMES = ['survival', 'ionisation', 'dipole', 'acceleration'];

/** Its mass is not 1, and the radius lies between two nodes. */
const oscillator = {
  equation: {
    kinetic: 0.5,
    potential: 'x^2/2',
    laser: { field: 'sin(2t)', ionisationRadius: 1.02 },
  },
  domain: { x: { from: -6, to: 6, step: 0.05 } },
  initial: '3*exp(-x^2/2)',
  time: { end: 2, step: 0.01 },
  output: { every: 70 },
};

function integral(f, from, to, parts = 2000) {
  const width = (to - from) / parts;
  let sum = 0;
  for (let part = 0; part < parts; part++) sum += width * f(from + (part + 0.5) * width);
  return sum;
}

const centreAt = (t) => (Math.sin(2 * t) - 2 * Math.sin(t)) / 3;

function exactAt(t) {
  const centre = centreAt(t);
  const speed = (2 * (Math.cos(2 * t) - Math.cos(t))) / 3;
  const density = (x) => Math.exp(-((x - centre) ** 2)) / Math.sqrt(Math.PI);
  const survival = Math.exp(-(centre ** 2 + speed ** 2) / 2);
  return [survival, 1 - integral(density, -1.02, 1.02), centre, -centre - Math.sin(2 * t)];
}

const valuesOf = (seen) => NAMES.map((name) => seen[name]);

test.each([
  ['in the length gauge', {}],
  ['in the velocity gauge', { 'equation.laser.gauge': 'velocity' }],
  ['on overlapping subdomains', { solver: { subdomains: 5, overlap: 3 } }],
  ['on a refined grid', { 'domain.x.refine': { from: -1, to: 0.5, ratio: 3 } }],
  ['on a single domain', { solver: { method: 'single-domain' } }],
  ['under a carrier', { 'scheme.carrier': 0.3 }],
  ['by wide differences', { 'scheme.space': 'fd4' }],
  ['by Fourier splitting', { 'scheme.space': 'fourier' }],
  [
    'if V has half of the force',
    { 'equation.potential': 'x^2/2 + x*sin(2t)/2', 'equation.laser.field': 'sin(2t)/2' },
  ],
])('the snapshots and the summary follow a coherent state %s', async (_name, changes) => {
  const seen = [];
  const onSnapshot = (snapshot) => seen.push(snapshot);
  const { summary } = await solve(change(oscillator, changes), { onSnapshot });
  expect(seen.map(({ step }) => step)).toEqual([0, 70, 140, 200]);
  for (const snapshot of seen)
    expectClose(valuesOf(snapshot), exactAt(snapshot.time), { absolute: 1e-3 });
  expect(valuesOf(summary)).toEqual(valuesOf(seen[3]));
});

test('without a radius, the ionisation is the share of the mass that has left', async () => {
  const { summary } = await solve({
    equation: { laser: { field: 0 } },
    domain: { x: { from: -6, to: 6, step: 0.04 }, boundary: 'transparent' },
    initial: '2*exp(-x^2/2 + 3i*x)',
    time: { end: 1, step: 0.004 },
  });
  // The centre has just reached the end.
  expect(summary.ionisation).toBeCloseTo(0.5, 2);
});

test('a wave that is zero has observables that are zero', async () => {
  const { summary } = await solve(change(oscillator, { initial: 0, 'time.end': 0.05 }));
  expect(valuesOf(summary).map(Math.abs)).toEqual([0, 0, 0, 0]);
});

describe('the harmonic spectrum', () => {
  const periodic = change(oscillator, {
    'domain.x.step': 0.1,
    time: { end: '8*pi', step: 'pi/100' },
    output: {},
  });

  // Under the window, A sin ωt has the power (AT/4)² at ω, and a quarter of it at the two beside.
  test('has the two lines of the oscillator, though there are no snapshots between', async () => {
    const { frequency, order, dipole, acceleration } = (await solve(periodic)).harmonics;
    const power = (amplitude) => within(0.03, (amplitude * 2 * Math.PI) ** 2);
    expect([frequency.size, frequency.get(4), order.get(4)]).toEqual([
      401,
      expect.closeTo(1, 12),
      expect.closeTo(0.5, 9),
    ]);
    expect([dipole.get(4), dipole.get(8)]).toEqual([power(2 / 3), power(1 / 3)]);
    expect([4, 8, 9].map((at) => acceleration.get(at))).toEqual([2 / 3, 4 / 3, 2 / 3].map(power));
    expect(Math.max(...acceleration.data.subarray(12))).toBeLessThan(1e-4);
  });

  test('has orders of a frequency that lies between its own, and none of a static field', async () => {
    const small = change(periodic, { 'domain.x.step': 1, 'time.step': 'pi/10' });
    const run = async (field) =>
      (await solve(change(small, { 'equation.laser.field': field }))).harmonics;
    const { frequency, order } = await run('exp(-(t - 4pi)^2/20)*cos(2.1t)');
    expect(frequency.get(1) / order.get(1)).toEqual(within(2e-3, 2.1));
    expect(await run(0.1)).not.toHaveProperty('order');
  });
});

describe('the output folder', () => {
  const windowed = change(oscillator, {
    'domain.x.step': 0.1,
    'time.step': 0.02,
    'output.every': 35,
    solver: { method: 'preconditioned', subdomains: 5, window: 8 },
  });

  test('has the tables, and figures of them', async () => {
    const out = temporaryFolder();
    const { harmonics, summary } = await solve(windowed, { out });
    const [snapshots, response, spectrum] = [
      'observables.csv',
      'laser-response.csv',
      'harmonic-spectrum.csv',
    ].map((name) => loadCsv(out, name));
    expect(snapshots.header).toBe(`time,mass,energy,${NAMES}`);
    expect(response.header).toBe(`time,field,${NAMES}`);
    expect(spectrum.header).toBe('frequency,dipole,acceleration');
    expect(response.rows).toHaveLength(101);
    for (const [time, ...values] of response.rows)
      expectClose(values, [Math.sin(2 * time), ...exactAt(time)], { absolute: 4e-3 });
    expect(snapshots.rows[1].slice(3)).toEqual(response.rows[35].slice(2));
    expect(spectrum.rows.map((row) => row[2])).toEqual([...harmonics.acceleration.data]);
    expect(valuesOf(loadJson(out, 'summary.json'))).toEqual(valuesOf(summary));

    const report = loadReport(out);
    expect(pointsOf(figureOf(report, 'survival'), 'ionisation').at(-1)).toEqual([
      2,
      expect.closeTo(summary.ionisation, 5),
    ]);
    expect(pointsOf(figureOf(report, 'dipole'), '')).toHaveLength(101);
    expect(pointsOf(figureOf(report, 'harmonic-spectrum'), '')[1]).toEqual([
      within(1e-5, Math.PI),
      within(1e-5, harmonics.acceleration.get(1)),
    ]);
  });

  test('has the same bits after a break, other threads and a later end', async () => {
    const eager = change(windowed, { 'output.checkpoint': 0, 'solver.threads': 2 });
    const out = await breakOff(eager, 50);
    expect(existsSync(join(out, 'harmonic-spectrum.csv'))).toBe(false);
    expect(pointsOf(figureOf(loadReport(out), 'dipole'), '')).toHaveLength(2);
    await solve(windowed, { out, resume: true });
    expectSameResults(out, await solveInFolder(windowed));

    const { summary } = await solve(change(windowed, { 'time.end': 3 }), { out, resume: true });
    expectClose(valuesOf(summary), exactAt(3), { absolute: 1e-2 });
    expect(loadCsv(out, 'laser-response.csv').rows).toHaveLength(151);
  });

  test('of a run with no laser has nothing of one, even in place of a run that had', async () => {
    const out = await solveInFolder(change(lively, { 'equation.laser.field': 1 }));
    const result = await solve(lively, { out, force: true });
    expect(readdirSync(out).filter((name) => name.endsWith('.csv'))).toEqual([
      'convergence.csv',
      'observables.csv',
    ]);
    expect(loadCsv(out, 'observables.csv').header).toBe('time,mass,energy');
    expect(result).not.toHaveProperty('harmonics');
    expect(result.summary).not.toHaveProperty('survival');
  });
});
