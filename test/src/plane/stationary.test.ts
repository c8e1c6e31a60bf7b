import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { change } from '../../support/problems.js';

function inSquare(equation, radius, cells, changes = {}) {
  const axis = () => ({ from: -radius, to: radius, cells });
  const problem = {
    equation: { kinetic: 0.5, potential: '(x^2 + y^2)/2', ...equation },
    domain: { x: axis(), y: axis() },
    groundState: {},
  };
  return change(problem, changes);
}

const lopsided = {
  equation: { kinetic: 0.7, potential: '3x^2 - 2x*y + 4sin(3y)', nonlinearity: '(6 + y)*rho' },
  domain: {
    x: { from: -1, to: 2, cells: 12 },
    y: { from: 0, to: 2, cells: 13 },
    boundary: { right: 'neumann' },
  },
  groundState: { mass: 2 },
};

const KINDS = {
  'p1 with walls': lopsided,
  'fd2 on a torus': change(lopsided, { 'scheme.space': 'fd2', 'domain.boundary': 'periodic' }),
};

const PARTITIONS = [[1, 4], [3, 3], { cuts: { x: [-0.25, 1.25], y: [6 / 13] } }];

const classical = { method: 'classical' };

const SOLVERS = {
  direct: { method: 'direct' },
  Robin: classical,
  'Robin with overlap, from a random guess': { ...classical, overlap: 1, guess: 'random' },
  'Dirichlet with Anderson': { transmission: 'dirichlet', overlap: 2, accelerator: 'anderson' },
  GMRES: { ...classical, accelerator: 'gmres' },
  BiCGStab: { ...classical, accelerator: 'bicgstab', overlap: 2 },
  preconditioned: { method: 'preconditioned', accelerator: 'gmres' },
  'two levels': { ...classical, accelerator: 'gmres', levels: 2 },
  'a coarse preconditioner': {
    accelerator: 'gmres',
    levels: { count: 2, preconditioner: 'coarse' },
  },
};

const valuesOf = ({ final }) => final.re.data;

describe.each(Object.entries(KINDS))('%s', (name, problem) => {
  let whole;
  const reference = () =>
    (whole ??= solve(change(problem, { solver: { method: 'single-domain' } })));

  test('the state only turns, at the rate μ, under the scheme for real time', async () => {
    const ground = await reference();
    const { groundState, ...rest } = problem;
    const [step, steps] = [0.01, 5];
    const { final, summary } = await solve({
      ...change(rest, { 'scheme.time': 'relaxation' }),
      initial: { kind: 'ground-state', ...groundState },
      time: { end: steps * step, step },
    });
    const { chemicalPotential, energy } = ground.summary;
    const angle = -2 * steps * Math.atan((chemicalPotential * step) / 2);
    const turned = valuesOf(ground).map(
      (_, at, values) => values[at - (at % 2)] * (at % 2 ? Math.sin(angle) : Math.cos(angle)),
    );
    expectClose(final, turned, { absolute: 1e-9 });
    expect(summary.mass).toBeCloseTo(2, 10);
    expect(summary.energy).toBeCloseTo(energy, 9);
    expect(summary.initialState.chemicalPotential).toBeCloseTo(chemicalPotential, 9);
  });

  const isEvery = name === 'p1 with walls';
  const cases = Object.entries(SOLVERS).flatMap(([method, solver], index) =>
    (isEvery ? PARTITIONS : [PARTITIONS[index % 3]]).map((subdomains) => [
      method,
      subdomains,
      solver,
    ]),
  );

  test.each(cases)('%s on %j gives the single domain', async (_method, subdomains, solver) => {
    const { final, summary } = await solve(change(problem, { solver: { ...solver, subdomains } }));
    expect(summary.status).toBe('converged');
    expectClose(final, valuesOf(await reference()), { absolute: 1e-8 });
  });
});

test.each([
  [SOLVERS.direct, 3],
  [SOLVERS.BiCGStab, 2],
])('threads change no bit of %j', async (solver, threads) => {
  const on = (threads) =>
    solve(change(lopsided, { solver: { ...solver, subdomains: [3, 3], threads } }));
  expectSameBits((await on(threads)).final, (await on(1)).final);
});

test('the settings of a run give its bits again', async () => {
  const { final, summary } = await solve(change(lopsided, { solver: SOLVERS.GMRES }));
  expect(summary.settings.solver.transmission.p).toBeGreaterThan(0);
  expectSameBits((await solve(summary.settings)).final, final);
});

test.each(['fd2', 'p1'])(
  'a condensate extrapolates to its known energies under %s',
  async (space) => {
    const summaries = [];
    for (const cells of [24, 48, 96]) {
      const problem = inSquare({ nonlinearity: '10rho' }, 5, cells, { 'scheme.space': space });
      summaries.push((await solve(problem)).summary);
    }
    const limit = (key) =>
      (summaries[0][key] - 20 * summaries[1][key] + 64 * summaries[2][key]) / 45;
    expect(Math.abs(limit('energy') - 1.592319)).toBeLessThan(1e-6);
    expect(Math.abs(limit('chemicalPotential') - 2.063752)).toBeLessThan(1e-6);
    expect(summaries[2].steps).toBeLessThan(35);
  },
);

test('absorbing sides stand for the tail of a harmonic state', async () => {
  // That of the same mesh on (−6, 6)².
  const wide = 0.99937461;
  const errorWith = async (boundary) => {
    const problem = inSquare({}, 2.5, 50, { 'scheme.space': 'fd2', 'domain.boundary': boundary });
    return (await solve(problem)).summary.energy - wide;
  };
  expect(await errorWith({ kind: 'sabc', form: 'linearised' })).toBeCloseTo(-4.86e-4, 6);
  expect(await errorWith('dirichlet')).toBeCloseTo(9.95e-3, 5);
});

test('a quench starts from the ground state of its own potential and nonlinearity', async () => {
  const trap = inSquare({ potential: '9x^2', nonlinearity: '50rho' }, 5, 40);
  const { summary } = await solve({
    ...trap,
    groundState: undefined,
    initial: {
      kind: 'ground-state',
      potential: (x, y) => (x * x) / 2 + 2 * y * y,
      nonlinearity: 'none',
      mass: 3,
    },
    time: { end: 0.001, step: 0.001 },
  });
  expect(summary.initialState.energy / 3).toBeCloseTo(1.5, 1);
  expect(summary.mass).toBeCloseTo(3, 10);
});

describe('the state is the lowest', () => {
  const wells = { potential: '2(x^2 - 4)^2 + y^2/2' };
  const peakOf = ({ final }, side) => final.re.get(side < 0 ? 8 : 24, 16);

  test('from a start in the higher of two wells', async () => {
    const tilted = { potential: `${wells.potential} + x/4` };
    const result = await solve(inSquare(tilted, 4, 32, { initial: 'exp(-9(x - 2)^2 - y^2)' }));
    expect(peakOf(result, -1)).toBeGreaterThan(1000 * Math.abs(peakOf(result, 1)));
  });

  test('under attraction, where the symmetric one is a saddle', async () => {
    const result = await solve(inSquare({ ...wells, nonlinearity: '-rho' }, 4, 32));
    const [lower, higher] = [peakOf(result, -1), peakOf(result, 1)].sort(
      (one, other) => one - other,
    );
    expect(higher).toBeGreaterThan(1000 * Math.abs(lower));
  });

  test('with no potential on a torus', async () => {
    const changes = { 'domain.boundary': 'periodic', initial: '2 + sin(pi*x)' };
    const { final, summary } = await solve(inSquare({ potential: 0 }, 1, 8, changes));
    expect(summary.energy).toBeCloseTo(0, 12);
    expect(final.re.get(1, 5)).toBeCloseTo(0.5, 10);
  });
});

describe('a run that fails says so', () => {
  // The mass of Townes' soliton puts the threshold at 5.85.
  test('attraction collapses a state only beyond the threshold', async () => {
    const attracted = (strength) => solve(inSquare({ nonlinearity: `-${strength}rho` }, 4, 48));
    expect((await attracted(4)).summary).toMatchObject({ status: 'converged', warnings: [] });
    await expect(attracted(7)).rejects.toThrow('diverged: the state collapses');
  });

  test.each([
    [{ 'groundState.maxSteps': 3 }, 'groundState.maxSteps = 3'],
    [{ solver: { ...classical, maxIterations: 2 } }, 'solver.maxIterations = 2'],
  ])('%j', async (changes, reason) => {
    const { summary } = await solve(change(lopsided, changes), { allowUnconverged: true });
    expect(summary.status).toBe('max-iterations');
    expect(summary.reason).toContain(reason);
    expect(summary.residual).toBeGreaterThan(1e-6);
  });

  test('a tolerance below rounding', async () => {
    const { summary } = await solve(change(lopsided, { 'groundState.tolerance': 0 }));
    expect(summary.status).toBe('rounding-floor');
  });
});

test.each([
  [{ 'groundState.state': 1 }, 'groundState.state'],
  [{ 'groundState.symmetry': 'odd' }, 'groundState.symmetry'],
  [{ 'scheme.time': 'midpoint' }, 'scheme.time'],
  [{ 'solver.window': 4 }, 'solver.window'],
  [{ 'domain.boundary': { kind: 'sabc', form: 'square-root' } }, 'domain.boundary.form'],
  [{ 'domain.boundary': { kind: 'sabc', order: 4 } }, 'domain.boundary.order'],
  [{ 'domain.boundary': 'sabc', 'equation.potential': 'x^2' }, 'domain.boundary'],
  [{ 'domain.y.cells': 1 }, 'domain.y.cells'],
  [{ 'equation.potential': 'x*t' }, 'equation.potential'],
  [{ 'equation.potential': (x, y, t) => x * y * t }, 'equation.potential'],
  [{ 'equation.nonlinearity': 'i*rho' }, 'equation.nonlinearity'],
  [{ initial: 0 }, 'initial'],
])('%j is refused', async (changes, key) => {
  await expect(solve(change(lopsided, changes))).rejects.toMatchObject({ name: 'InputError', key });
});
