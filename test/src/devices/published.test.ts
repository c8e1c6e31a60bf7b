// The checks of Mennemann and Jüngel (J. Comput. Phys. 275, 2014).

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import {
  driftOf,
  HBAR,
  KINETIC,
  LAYER,
  ramp,
  relativeGap,
  runGap,
  SWITCHED,
  turned,
} from '../../support/devices.js';
import { change } from '../../support/problems.js';
import { film, gapOverTime, polar, sampled } from '../../support/waves.js';

test.each([0, 25])('three packets leave V = %d meV as they do the whole line', async (height) => {
  const packets = [0, 25, 75].map(
    (energy) => `exp(-(x - 60)^2/225 + i*${Math.sqrt(energy / HBAR / KINETIC)}*(x - 60))`,
  );
  const on = (from, to, boundary) => ({
    equation: { kinetic: KINETIC, potential: height / HBAR },
    domain: { x: { from, to, step: 0.5 }, boundary },
    initial: `abs(x - 60) < 59.25 ? ${packets.join(' + ')} : 0`,
    time: { end: 300, step: 0.1 },
    scheme: { space: 'fd2' },
  });
  const open = await film(on(0, 120, 'transparent'), 100);
  const padded = await film(on(-1500, 1620, 'dirichlet'), 100);
  expect(open.masses.at(-1)).toBeLessThan(0.5 * open.masses[0]);
  expect(gapOverTime(open, padded)).toBeLessThan(1e-10);
});

describe('the ramp of 25 meV', () => {
  test('passes 0.996153 of a wave of 35 meV, and returns the rest', async () => {
    const { summary } = await solve(ramp(25, 35));
    const { transmission, reflection } = summary.scattering;
    expect(Math.abs(transmission - 0.99615281)).toBeLessThan(1e-8);
    expect(Math.abs(transmission + reflection - 1)).toBeLessThan(1e-12);
    expect(summary.warnings).toEqual([]);
  });

  // A scattering state does not touch a layer. A beam that is switched on does, from both sides.
  test('settles between layers to the state that the exact ends have', async () => {
    const stationary = await solve(ramp(25, 35));
    const energy = 35 / HBAR;
    const wavenumber = Math.sqrt(energy / KINETIC);
    const step = 2;
    const turn = 2 * Math.atan((energy * step) / 2);
    const { final } = await solve(
      change(ramp(25, 35), {
        'domain.boundary': LAYER,
        initial: `exp(i*${wavenumber}*x - (x/20)^2)`,
        time: { end: 20_000, step },
      }),
    );
    expect(
      relativeGap(final.re.data, turned(stationary.final.re.data, energy * 0.1 - 10_000 * turn)),
    ).toBeLessThan(3e-3);
  });
});

test('a free wave of 25 meV under fd6 is within 5e-5 of e^(ikx), and stays so between layers', async () => {
  const energy = 25 / HBAR;
  const wave = (position) => polar(1, Math.sqrt(energy / KINETIC) * position);
  const changes = { 'scheme.space': 'fd6', 'domain.boundary': LAYER };
  const { frames, x } = await film(change(ramp(0, 25, 100), changes), 250);
  expect(relativeGap(frames[0].u, sampled(wave, x))).toBeLessThan(5e-5);
  expect(driftOf(frames, energy, 0.1)).toBeLessThan(1e-10);
});

test('a switched ramp stands still until its voltage moves, and layers then agree', async () => {
  const problem = ramp(SWITCHED, 25, 1000);
  const exact = await film(problem, 100);
  const layered = await film(change(problem, { 'domain.boundary': LAYER }), 100);
  expect(exact.summary.settings.domain.boundary).toEqual({
    left: { kind: 'transparent' },
    right: { kind: 'transparent', exterior: 'gauged' },
  });
  expect(exact.summary.warnings).toEqual([]);
  expect(driftOf(exact.frames.slice(0, 11), 25 / HBAR, 0.1)).toBeLessThan(1e-10);
  expect(runGap(layered, exact)).toBeLessThan(4e-3);
  const [closed, open] = [0, -1].map((index) => Math.hypot(...exact.frames.at(index).u.slice(-2)));
  expect(closed).toBeLessThan(1e-6);
  expect(open).toBeGreaterThan(0.5);
});
