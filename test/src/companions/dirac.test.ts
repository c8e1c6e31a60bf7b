// The figures were found for the scheme of Antoine and Lorin (2018) with Taylor substeps, by another program.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { example } from '../../support/companions.js';
import { change } from '../../support/problems.js';
import { film, firstAndLast, gap, largestGap, polar, times, within } from '../../support/waves.js';

const raw = await example('dirac');
const WIDTH = 1 / 16;

/** The paper's type II is σ₀δ³ times our power 3, and its type IV σ₀/δ² times our double pole. */
const cubic = { kind: 'pml', width: 1.6, profile: 'power', power: 3, strength: 1.6 ** 3 };
const singular = {
  kind: 'pml',
  width: 1.6,
  profile: 'double-pole',
  power: 0,
  strength: 0.01 / 1.6 ** 2,
};

const onRing = (problem, reach) =>
  change(problem, {
    domain: { x: { from: -reach, to: reach, step: WIDTH }, boundary: 'periodic' },
  });

/** At t = 0, 4, 8, …, over the norm of the start. */
async function layerErrors(problem, boundary) {
  const run = await film(change(problem, { 'domain.boundary': boundary }), 200);
  const reference = await film(onRing(problem, 32), 200);
  return run.frames.map(
    ({ u }, frame) =>
      gap(u, reference.frames[frame].u, WIDTH, 2 * 410) / Math.sqrt(reference.masses[0]),
  );
}

test('the splitting is of order 2', async () => {
  const finals = [];
  for (const step of [0.04, 0.02, 0.01])
    finals.push((await solve(change(onRing(raw, 8), { time: { end: 2, step } }))).final.re.data);
  const gaps = [0, 1].map((run) => gap(finals[run], finals[run + 1], WIDTH));
  expect(gaps).toEqual([within(0.02, 2.16e-3), within(0.02, 5.36e-4)]);
  expect(gaps[0] / gaps[1]).toEqual(within(0.05, 4));
});

test('the published layer takes most of a packet of positive energy', async () => {
  const positive = change(raw, { initialEnergies: 'positive' });
  const errors = await layerErrors(positive, { ...singular, variant: 'plain' });
  expect(errors[1]).toBeLessThan(1e-5);
  expect(errors[3]).toEqual(within(0.05, 0.155));
  expect((await layerErrors(positive, { ...singular, strength: 0 }))[3]).toBeGreaterThan(0.9);
});

test('the signed layer takes both signs', async () => {
  const errors = await layerErrors(change(raw, { 'time.end': 24 }), cubic);
  expect(Math.max(...errors)).toBeLessThan(2e-3);
  expect([errors[2], errors[3], errors[6]]).toEqual(
    [3.4e-4, 7.4e-4, 1.2e-3].map((error) => within(0.1, error)),
  );
});

test.each([cubic, singular])(
  'the published layer of $profile is reported when negative energies grow',
  async (layer) => {
    const error = await solve(
      change(raw, { 'domain.boundary': { ...layer, variant: 'plain' } }),
    ).catch((thrown) => thrown);
    expect(error.message).toMatch(/^diverged: the mass has grown .*\.variant to signed/);
    expect(error.result.summary).toMatchObject({ status: 'diverged' });
    expect(error.result.summary.time).toBeLessThan(12);
  },
);

describe('on a rectangle', () => {
  // With p = c k − A, the spinor (E + mc², p_x + i p_y) has the energy E + V.
  test('a plane wave in uniform fields turns with its energy', async () => {
    const [px, py, rest] = [2 * 1 - 0.3, 2 * -2 + 0.5, 0.25 * 4];
    const energy = Math.hypot(px, py, rest);
    const side = { from: 0, to: '2*pi', cells: 8 };
    const { x, y, final, summary } = await solve({
      equation: {
        kind: 'dirac',
        lightSpeed: 2,
        mass: 0.25,
        potential: '2t',
        vectorPotential: { x: 0.3, y: -0.5 },
      },
      domain: { x: side, y: { ...side, cells: 10 }, boundary: 'periodic' },
      initial: [`${energy + rest}*exp(i*(x - 2y))`, `(${px} + ${py}*i)*exp(i*(x - 2y))`],
      time: { end: 0.5, step: 0.001 },
    });
    const exact = [...x.data].flatMap((atX) =>
      [...y.data].flatMap((atY) =>
        [
          [energy + rest, 0],
          [px, py],
        ].flatMap((size) => times(size, polar(1, atX - 2 * atY - 0.5 * energy - 0.25))),
      ),
    );
    expect(final.re.shape).toEqual([8, 10, 2]);
    expect(largestGap(final.re.data, exact)).toBeLessThan(3e-5);
    expect(summary.energy / summary.mass).toEqual(within(1e-6, energy + 1));
  });

  test('the signed layers let a packet out through a corner', async () => {
    const side = { from: -3, to: 3, step: 0.25 };
    const [first, last] = await firstAndLast({
      equation: { kind: 'dirac' },
      domain: { x: side, y: side, boundary: { kind: 'pml', width: 2 } },
      initial: ['exp(-x^2 - y^2 + 3i*(x + y))', 0],
      time: { end: 10, step: 0.1 },
    });
    expect(last.mass).toBeLessThan(1e-3 * first.mass);
  });
});

test('a vector potential that is the same everywhere only turns the phase of a massless wave', async () => {
  const { x, final } = await solve({
    equation: { kind: 'dirac', mass: 0, vectorPotential: { x: '2t' } },
    domain: { x: { from: -8, to: 8, cells: 128 }, boundary: 'periodic' },
    initial: ['exp(-x^2)', 'exp(-x^2)'],
    time: { end: 2, step: 0.01 },
  });
  const exact = [...x.data].flatMap((at) =>
    [0, 1].flatMap(() => polar(Math.exp(-((at - 2) ** 2)), 4)),
  );
  expect(largestGap(final.re.data, exact)).toBeLessThan(1e-8);
});

test('the two signs of the energy add up to the start', async () => {
  const problem = change(onRing(raw, 8), { 'time.end': 0.02 });
  const [all, positive, negative] = await Promise.all(
    ['all', 'positive', 'negative'].map(
      async (initialEnergies) => (await firstAndLast({ ...problem, initialEnergies }))[0],
    ),
  );
  expect(positive.mass + negative.mass).toEqual(within(1e-12, all.mass));
  expect(positive.energy).toBeGreaterThan(5 * positive.mass);
  expect(negative.energy).toBeLessThan(-4.5 * negative.mass);
});
