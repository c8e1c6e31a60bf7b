// Scattering states against closed forms.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { driftOf } from '../../support/devices.js';
import { change } from '../../support/problems.js';
import { film, polar, sampled, within } from '../../support/waves.js';

function device(potential, energy, changes = {}) {
  const problem = {
    equation: { kinetic: 0.5, potential },
    domain: { x: { from: -2, to: 3, cells: 1000 }, boundary: 'transparent', inflow: { energy } },
    initial: 'scattering-state',
    time: { end: 0.001, step: 0.001 },
  };
  return change(problem, changes);
}

const sharesOf = async (problem) => (await solve(problem)).summary.scattering;

/** Its edges lie midway between nodes, so that it has its width on the grid too. */
function rectangle(height, cells = 1000) {
  return `abs(x - 0.5 - ${2.5 / cells}) < 0.5 ? ${height} : 0`;
}

/** For a = 1/2 and the width 1. */
function throughRectangle(height, energy) {
  const root = Math.sqrt(2 * Math.abs(energy - height));
  const swing = energy > height ? Math.sin(root) : Math.sinh(root);
  return 1 / (1 + (height * swing) ** 2 / (4 * energy * Math.abs(energy - height)));
}

describe.each(['p1', 'fd2'])('under %s', (space) => {
  const scheme = { 'scheme.space': space };

  test.each([
    [8, 3],
    [8, 11],
    [-8, 3],
  ])(
    'a rectangle of %d passes its closed form at the energy %d, to second order',
    async (height, energy) => {
      const errorOn = async (cells) => {
        const changes = { ...scheme, 'domain.x.cells': cells };
        const shares = await sharesOf(device(rectangle(height, cells), energy, changes));
        expect(shares.transmission + shares.reflection).toBeCloseTo(1, 12);
        return shares.transmission / throughRectangle(height, energy) - 1;
      };
      const [coarse, fine] = [await errorOn(500), await errorOn(1000)];
      expect(Math.abs(fine)).toBeLessThan(2e-4);
      expect(coarse / fine).toEqual(within(0.02, 4));
    },
  );

  test.each(['left', 'right'])('a smooth step passes its closed form from the %s', async (side) => {
    const [before, after] = [6, 2].map((excess) => Math.sqrt(2 * excess));
    const sinh = (wavenumber) => Math.sinh((Math.PI * wavenumber) / 12);
    const changes = { ...scheme, 'domain.inflow.side': side };
    const { reflection } = await sharesOf(device('4/(1 + exp(-12x))', 6, changes));
    expect(reflection).toEqual(within(3e-4, (sinh(before - after) / sinh(before + after)) ** 2));
  });

  test.each([
    ['between exact ends', {}],
    ['between layers', { 'domain.boundary': 'pml' }],
    ['from the right', { 'domain.inflow': { energy: 6, side: 'right', amplitude: 1e-30 } }],
    ['before a wall', { 'domain.boundary': { left: 'transparent' } }],
    ['before a Neumann end', { 'domain.boundary': { left: 'pml', right: 'neumann' } }],
    ['before a lead that is too high', { 'equation.potential': '4*(1 + tanh(9x))' }],
    ['before a lead that is too deep', { 'equation.potential': 'x > 2 ? -9000 : 0' }],
    ['in a lead that absorbs', { 'equation.potential': 'x > 1 ? 1 - 2i : 0' }],
    ['on two widths of cell', { 'domain.x.refine': { from: 0, to: 3, ratio: 3 } }],
    ['as one domain', { 'solver.method': 'single-domain' }],
  ])('the state stands still %s', async (_, changes) => {
    const coarse = { ...scheme, 'domain.x.cells': 200, time: { end: 1, step: 0.01 } };
    const run = await film(device('7*exp(-9x^2) + 1 + tanh(9x)', 6, { ...coarse, ...changes }), 25);
    expect(driftOf(run.frames, 6, 0.01)).toBeLessThan(1e-12);
    expect(run.summary.warnings).toEqual([]);
  });
});

test('a transmission of 1e-175 keeps its digits', async () => {
  const changes = { 'domain.x.cells': 100_000, 'time.step': 1e-6, 'time.end': 1e-6 };
  const { transmission } = await sharesOf(device(rectangle(20_000, 100_000), 3, changes));
  expect(transmission).toEqual(within(0.01, throughRectangle(20_000, 3)));
});

test('a barrier that nothing passes leaves a standing wave, and does not overflow', async () => {
  const { frames, x, summary } = await film(
    device('x >= 0 ? 1e12 : 0', 2, { 'scheme.space': 'fd2' }),
  );
  const standing = (position) =>
    position < 0 ? polar(2 * Math.sin(2 * position), 4 + Math.PI / 2) : [0, 0];
  expectClose(frames[0].u, sampled(standing, x), { absolute: 1e-4 });
  expect(summary.scattering).toEqual({ transmission: 0, reflection: within(1e-12, 1) });
});

test('a free wave has its amplitude at the end that it enters by', async () => {
  const inflow = { energy: 3, amplitude: 0.4, side: 'right' };
  const { frames, x } = await film(device(1, 3, { 'domain.inflow': inflow }));
  expectClose(
    frames[0].u,
    sampled((position) => polar(0.4, 2 * (3 - position)), x),
    { absolute: 2e-5 },
  );
});

test('what an absorbing potential takes is missing from the two shares', async () => {
  const { frames, x, summary } = await film(device('-i*exp(-9x^2)', 2, { 'scheme.space': 'fd2' }));
  const [{ u }] = frames;
  const loss = (sum, position, node) =>
    sum + 2 * 0.005 * Math.exp(-9 * position ** 2) * (u[2 * node] ** 2 + u[2 * node + 1] ** 2);
  const { transmission, reflection } = summary.scattering;
  // The incoming current is 2ak = 2.
  expect(1 - transmission - reflection).toEqual(within(1e-4, x.reduce(loss, 0) / 2));
});

test('one step between layers gives the shares of exact ends', async () => {
  const problem = device('5*exp(-9x^2)', 4, { 'domain.x.cells': 100 });
  const layered = change(problem, { 'domain.boundary': 'pml' });
  expect(await sharesOf(layered)).toEqual(await sharesOf(problem));
});

test('a potential that is a function gives the shares of its formula', async () => {
  const ofFormula = await sharesOf(device('5*exp(-9x^2)', 4));
  const ofFunction = await sharesOf(device((x) => 5 * Math.exp(-9 * x * x), 4));
  expect(ofFunction.transmission).toBeCloseTo(ofFormula.transmission, 12);
});
