import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { solveInFolder } from '../../support/folders.js';
import { livelyDisc } from '../../support/plane.js';
import { change, singleDomain } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';
import { figureOf, loadReport } from '../../support/reports.js';
import { freePacket, largestGap, polar, times } from '../../support/waves.js';

/** `exact` is of the radius and the angle. */
function errorOf({ x: radii, y: angles, final }, exact) {
  const values = [...radii.data].flatMap((r) =>
    [...angles.data].flatMap((theta) => exact(r, theta)),
  );
  return largestGap(final.re.data, Float64Array.from(values));
}

async function expectSecondOrder(problemAt, exact) {
  const errors = [];
  for (const fineness of [1, 2, 4]) errors.push(errorOf(await solve(problemAt(fineness)), exact));
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 0);
  expect(Math.log2(errors[1] / errors[2])).toBeCloseTo(2, 1);
}

const crossing = (radius, cells, angles, time, boundary) => ({
  domain: { r: { from: 0, to: radius, cells }, theta: { cells: angles }, boundary },
  initial: 'exp(-(x + 0.5)^2 - y^2 + 2i*(x + 0.5) - i*y)',
  time,
});

test('a Gaussian that crosses the centre of a disc converges at second order', () =>
  expectSecondOrder(
    (fineness) => crossing(6, 48 * fineness, 48 * fineness, { end: 0.2, step: 0.02 / fineness }),
    (r, theta) =>
      times(
        freePacket(r * Math.cos(theta) + 0.5, 2, 0.2),
        freePacket(r * Math.sin(theta), -1, 0.2),
      ),
  ));

// The potential cancels the centrifugal one, so √r u is a standing wave of a line.
test('a mode of an annulus converges at second order', () =>
  expectSecondOrder(
    (fineness) => ({
      equation: { potential: '-(4 - 1/4)/r^2' },
      domain: { r: { from: 1, to: 2, cells: 8 * fineness }, theta: { cells: 16 * fineness } },
      initial: 'sin(pi*(r - 1))/sqrt(r) * exp(2i*theta)',
      time: { end: 0.2, step: 0.02 / fineness },
    }),
    (r, theta) => polar(Math.sin(Math.PI * (r - 1)) / Math.sqrt(r), 2 * theta - 0.2 * Math.PI ** 2),
  ));

test('mass and energy are those of the Gaussian, and are conserved', async () => {
  const seen = [];
  const problem = {
    ...crossing(5, 80, 96, { end: 0.1, step: 0.02 }),
    equation: { potential: 'y^2' },
  };
  await solve(problem, { onSnapshot: ({ mass, energy }) => seen.push([mass, energy]) });
  // ⟨|∇u|²⟩ is 2 + k², and ⟨y²⟩ is 1/4.
  expectClose(seen[0], [Math.PI / 2, (Math.PI / 2) * 7.25], { relative: 0.01 });
  expectClose(seen[1], seen[0], { relative: 1e-12 });
});

test('a function is of the Cartesian position', async () => {
  const potential = (x, y) => 3 * x * x - 2 * x * y + 4 * Math.sin(3 * Math.hypot(x, y));
  const given = await solve({ ...livelyDisc, equation: { kinetic: 0.7, potential } });
  expectClose(given.final, (await solve(livelyDisc)).final, { absolute: 1e-12 });
});

test('a packet leaves through a layer at the rim as on a larger disc', async () => {
  const time = { end: 1, step: 0.025 };
  // The first node is half a cell out, so these two have the same nodes.
  const [small, large] = [32, 160].map((cells) => [(cells + 0.5) / 8, cells, 32, time]);
  const { final: wide } = await solve(crossing(...large));
  const gapWith = async (boundary) => {
    const { data } = (await solve(crossing(...small, boundary))).final.re;
    return largestGap(data, wide.re.data.subarray(0, data.length));
  };
  expect(await gapWith({ kind: 'pml', tolerance: 1e-4 })).toBeLessThan(1e-4);
  expect(await gapWith('dirichlet')).toBeGreaterThan(0.1);
});

const classical = { method: 'classical', window: 3 };

const SOLVERS = {
  'direct on rings': { subdomains: 3 },
  'direct on sectors of rings': { subdomains: [2, 3] },
  'transparent on rings': { ...classical, subdomains: { cuts: [1.1, 1.6] } },
  'the operator of the circle': {
    ...classical,
    subdomains: 2,
    transmission: { kind: 'potential', order: 4 },
  },
  'Robin with overlap': { ...classical, subdomains: [2, 2], transmission: 'robin', overlap: 1 },
  'Padé with GMRES': {
    ...classical,
    subdomains: [3, 3],
    transmission: 'pade',
    accelerator: 'gmres',
  },
  preconditioned: { method: 'preconditioned', window: 3, subdomains: [2, 2] },
};

describe.each([
  ['a disc', livelyDisc],
  [
    'an annulus with V(t)',
    change(livelyDisc, {
      'domain.r.from': 0.5,
      'domain.inner': { kind: 'robin', p: 2 },
      'equation.potential': 'x^2 + 30sin(9t)*y',
    }),
  ],
])('%s', (_name, problem) => {
  const cut = (solver) =>
    solve({ ...problem, solver: { ...solver, tolerance: { relative: 1e-11 } } });

  test.each(Object.entries(SOLVERS))('%s gives the single-domain result', async (_how, solver) => {
    const { final, summary } = await cut(solver);
    expect(summary.status).toBe('converged');
    expectClose(final, (await solve(singleDomain(problem))).final, { absolute: 1e-8 });
  });

  test('has the same bits on any count of threads', async () => {
    const solver = SOLVERS['Padé with GMRES'];
    expectSameBits((await cut({ ...solver, threads: 3 })).final, (await cut(solver)).final);
  });
});

test('a nonlinear problem on sectors gives the single-domain result', async () => {
  const problem = change(livelyDisc, { 'equation.nonlinearity': '-r*rho', 'time.end': 0.03 });
  const { final } = await solve({ ...problem, solver: { subdomains: [2, 3] } });
  expectClose(final, (await solve(singleDomain(problem))).final, { absolute: 1e-8 });
});

test('the report names the axes', async () => {
  const { x, y } = figureOf(loadReport(await solveInFolder(livelyDisc)), 'density-maps');
  expect([x.label, y.label]).toEqual(['r', 'θ']);
});

test.each([
  [{ 'domain.r.from': -1 }, /^domain.r.from = -1: must not be negative/],
  [{ 'domain.r.to': 0 }, /^domain.r.to = 0/],
  [{ 'domain.inner': 'neumann' }, /^domain.inner = "neumann": a disc has no inner edge/],
  [{ 'domain.theta.cells': 2 }, /^domain.theta.cells = 2: must be 3 or more/],
  [{ 'domain.boundary': 'periodic' }, /^domain.boundary.* = "periodic"/],
  [{ 'scheme.space': 'p1' }, /^scheme.space.* = "p1"/],
  [{ 'solver.subdomains': { cuts: [3] } }, /^solver.subdomains.cuts.* = .*3/],
  [{ 'solver.subdomains': [2, 40] }, /^solver.subdomains = \[2,40\].*theta/],
  [{ 'solver.levels': 2 }, /^solver.levels = 2: .*no coarser levels/],
  [{ parameters: { r: 1 } }, /^parameters.r = 1: "r" is a coordinate/],
  [{ groundState: {} }, /^groundState = {}: .*only real time/],
])('%j is refused', async (changes, message) => {
  expect(await refusal(change(livelyDisc, changes))).toMatch(message);
});
