// Beams and switched voltages, against runs with no inflow on a line so long that its ends play no part.

import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { relativeGap, turned } from '../../support/devices.js';
import { change } from '../../support/problems.js';
import { film, gapOverTime } from '../../support/waves.js';

const [WIDTH, ENERGY] = [0.1, 4];

const beam = {
  equation: { potential: '3*exp(-2x^2)' },
  domain: {
    x: { from: -5, to: 5, step: WIDTH },
    boundary: 'transparent',
    inflow: { energy: ENERGY },
  },
  initial: 0,
  time: { end: 2, step: 0.01 },
};

/** From the row of the scheme: (2 − 2 cos kh)/h² = E (1 − 2μ + 2μ cos kh). */
function incomingWave(space) {
  const mu = space === 'p1' ? 1 / 6 : 0;
  const cosine = (WIDTH ** -2 - ENERGY * (0.5 - mu)) / (WIDTH ** -2 + ENERGY * mu);
  return `exp(i*${Math.acos(cosine) / WIDTH}*(x + 5))`;
}

/** `lead` is u(0, x) on the left of the domain. It fades far away. */
function onLongLine(problem, lead) {
  const initial = `x < -5.05 ? (${lead})*(1 + tanh((x + 150)/4))/2 : (${problem.initial})`;
  return change(problem, { domain: { x: { from: -230, to: 100, step: WIDTH } }, initial });
}

async function gapFromLongLine(problem, lead) {
  const run = await film(problem, 20);
  expect(run.summary.warnings).toEqual([]);
  return gapOverTime(run, await film(onLongLine(problem, lead), 20));
}

describe.each(['p1', 'fd2'])('under %s', (space) => {
  const wave = incomingWave(space);
  const own = change(beam, { 'scheme.space': space });
  const smooth = change(own, { initial: `${wave}*(1 - tanh(4(x + 1)))/2` });

  test('a shutter that opens on an empty domain is exact', async () => {
    // Linear elements spread the jump over a few nodes of the lead.
    const spread = space === 'p1' ? ' - cos(10*pi*(x + 5))*(2 - sqrt(3))^(-10(x + 5))' : '';
    expect(await gapFromLongLine(own, wave + spread)).toBeLessThan(1e-11);
  });

  test.each([
    ['transparent', 1e-11],
    ['pml', 1e-4],
  ])('a smooth front enters through %s', async (boundary, limit) => {
    const problem = change(smooth, { 'domain.boundary': boundary });
    expect(await gapFromLongLine(problem, wave)).toBeLessThan(limit);
  });

  test.each([
    ['transparent', 3e-3],
    ['pml', 1e-4],
  ])('%s follows voltages on both leads', async (boundary, limit) => {
    const potential = '3*exp(-2x^2) + 2*sin(3t)*(x < 0) - 3t*min(1, max(0, x))';
    const problem = change(smooth, {
      'domain.boundary': boundary,
      'equation.potential': potential,
    });
    expect(await gapFromLongLine(problem, wave)).toBeLessThan(limit);
  });
});

test('a gauged lead differs from the long line to second order in the step', async () => {
  const wave = incomingWave('p1');
  const gapAt = (step) =>
    gapFromLongLine(
      change(beam, {
        'equation.potential': '4*sin(3t)*min(1, max(0, -x))',
        initial: `${wave}*exp(-max(0, x + 4)^4/9)`,
        time: { end: 1.6, step },
      }),
      wave,
    );
  expect(Math.log2((await gapAt(0.02)) / (await gapAt(0.01)))).toBeCloseTo(2, 0);
});

test.each(['transparent', 'pml'])(
  'a voltage on the whole device only turns its state, with %s',
  async (boundary) => {
    const { frames } = await film(
      change(beam, {
        'equation.potential': '3*exp(-2x^2) + 5t',
        'domain.boundary': boundary,
        initial: 'scattering-state',
      }),
      200,
    );
    let angle = 0;
    for (let step = 0; step < 200; step++)
      angle += 2 * Math.atan(0.005 * (ENERGY + 0.05 * (step + 0.5)));
    expect(relativeGap(frames[1].u, turned(frames[0].u, -angle))).toBeLessThan(1e-12);
  },
);

test.each(['midpoint', 'relaxation', 'strang'])(
  'a beam passes a nonlinear region under %s',
  async (time) => {
    const wave = incomingWave('p1');
    const problem = change(beam, {
      'equation.nonlinearity': '2*exp(-2x^2)*rho',
      initial: `${wave}*(1 - tanh(4(x + 1)))/2`,
      scheme: { time },
      'time.end': 1,
    });
    expect(await gapFromLongLine(problem, wave)).toBeLessThan(1e-9);
    expect((await solve(problem)).summary.scattering).toBeUndefined();
  },
);

test('a beam from the right is the mirror image of one from the left', async () => {
  const fromLeft = (await solve(beam)).final.re.data;
  const fromRight = (await solve(change(beam, { 'domain.inflow.side': 'right' }))).final.re.data;
  const mirrored = fromRight.map((_, at) => fromRight[fromRight.length - 2 - at + 2 * (at & 1)]);
  expectClose(mirrored, fromLeft, { absolute: 1e-12 });
});

test('a beam adds to a ground state that is there before it', async () => {
  const well = change(beam, { 'equation.potential': '-30*exp(-2x^2)' });
  const prepared = change(well, { initial: 'ground-state' });
  const [both, lit, bound] = await Promise.all(
    [prepared, well, change(prepared, { 'domain.inflow': undefined })].map((one) => solve(one)),
  );
  const sum = lit.final.re.data.map((value, at) => value + bound.final.re.data[at]);
  expectClose(both.final, sum, { absolute: 1e-12 });
  expect(both.summary.scattering).toEqual(lit.summary.scattering);
});

describe('five subdomains give the answer of one', () => {
  const short = change(beam, { 'time.end': 0.6 });
  const problems = {
    'a shutter': short,
    'a switched device': change(short, {
      'equation.potential': '3*exp(-2x^2) + (5 - 4t)*min(1, max(0, x))',
      'domain.boundary': { left: 'pml', right: 'transparent' },
      initial: 'scattering-state',
    }),
  };
  const solvers = [
    { method: 'direct' },
    { method: 'direct', overlap: 3, transmission: 'transparent' },
    { method: 'classical', window: 10 },
    { method: 'classical', window: 10, levels: 2 },
    { method: 'preconditioned', window: 10, accelerator: 'gmres' },
    { method: 'neumann-neumann', window: 2, accelerator: 'gmres' },
  ];

  describe.each(Object.entries(problems))('for %s', (_, problem) => {
    test.each(solvers)('by %j', async (solver) => {
      const whole = await solve({ ...problem, solver: { method: 'single-domain' } });
      const cut = await solve({ ...problem, solver: { ...solver, subdomains: 5 } });
      expectClose(cut.final, whole.final, { absolute: 1e-8 });
      expect(cut.summary.warnings).toEqual([]);
    });
  });

  test('to the bit on two threads', async () => {
    const on = (threads) =>
      solve({ ...problems['a switched device'], solver: { subdomains: 5, threads } });
    expectSameBits((await on(2)).final, (await on(1)).final);
  });
});

test('a static potential keeps the long windows of the direct method', async () => {
  const { summary } = await solve({ ...beam, solver: { subdomains: 5 } });
  expect(summary.settings.solver).toMatchObject({ method: 'direct', window: 15 });
  expect(summary.iterations).toBe(0);
});

test('the settings of a run repeat it, and name an inflow only if it has one', async () => {
  const first = await solve(
    change(beam, { initial: 'scattering-state', 'equation.potential': 't*(x > 0)' }),
  );
  expectSameBits((await solve(first.summary.settings)).final, first.final);
  const { summary } = await solve(change(beam, { 'domain.inflow': undefined }));
  expect(Object.keys(summary.settings.domain)).toEqual(['x', 'boundary']);
  expect(summary).not.toHaveProperty('scattering');
});
