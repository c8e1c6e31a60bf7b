// Time-dependent and nonlinear equations against exact solutions.

import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { distance, expectClose } from '../support/close.js';
import { change, equationKinds, GAUSSIAN, lively, singleDomain } from '../support/problems.js';

function exactValues({ x }, valueAt) {
  return Array.from(x.data, valueAt).map(({ size, phase }) => ({
    re: size * Math.cos(phase),
    im: size * Math.sin(phase),
  }));
}

function expectSecondOrder(errors) {
  errors
    .slice(1)
    .forEach((error, index) => expect(Math.log2(errors[index] / error)).toBeCloseTo(2, 1));
}

describe.each(['midpoint', 'relaxation'])('under the scheme %s', (time) => {
  // i u_t = −u_xx − |u|²u has u = 2 sech(√2 (x + 2 − 2kt)) exp(i (k (x + 2) + (2 − k²) t)).
  const K = 2;
  const soliton = (cells, steps, solver = {}) => ({
    equation: { nonlinearity: '-rho' },
    domain: { x: { from: -16, to: 16, cells }, boundary: 'neumann' },
    initial: `2*sech(sqrt(2)*(x+2)) * exp(${K}i*(x+2))`,
    time: { end: 1, step: 1 / steps },
    scheme: { time },
    solver: { subdomains: 8, ...solver },
  });
  const errorOf = async (problem) => {
    const result = await solve(problem);
    const exact = (x) => ({
      size: 2 / Math.cosh(Math.SQRT2 * (x + 2 - 2 * K)),
      phase: K * (x + 2) + 2 - K * K,
    });
    return distance(result.final, exactValues(result, exact));
  };

  test('the bright soliton converges at second order in Δt', async () => {
    expectSecondOrder(
      await Promise.all([50, 100, 200].map((steps) => errorOf(soliton(32000, steps)))),
    );
  });

  test.each(['p1', 'fd2'])('and in h and Δt together under %s', async (space) => {
    const problems = [1, 2, 4].map((factor) =>
      change(soliton(800 * factor, 200 * factor), { 'scheme.space': space }),
    );
    expectSecondOrder(await Promise.all(problems.map(errorOf)));
  });

  test.each([{}, { method: 'preconditioned', window: 50, tolerance: { relative: 1e-12 } }])(
    'it keeps its mass to 1e-10 under %j',
    async (solver) => {
      const masses = [];
      await solve(
        { ...soliton(2000, 500, solver), output: { every: 25 } },
        { onSnapshot: ({ mass }) => masses.push(mass) },
      );
      expectClose(
        masses,
        masses.map(() => masses[0]),
        { absolute: 1e-10 },
      );
    },
  );

  test('and on a fine grid too', async () => {
    const masses = [];
    await solve(
      { ...soliton(400_000, 1000, { subdomains: 200 }), time: { end: 0.02, step: 1e-3 } },
      { onSnapshot: ({ mass }) => masses.push(mass) },
    );
    expect(Math.abs(masses[1] - masses[0])).toBeLessThan(1e-10);
  });

  test('its mass is 4√2 and its energy 4√2 (k² − 2/3)', async () => {
    const { summary } = await solve(soliton(16000, 400));
    expectClose(
      [summary.mass, summary.energy],
      [4 * Math.SQRT2, 4 * Math.SQRT2 * (K * K - 2 / 3)],
      { relative: 1e-4 },
    );
  });

  test('a gausson of f = −log ρ stands still, though ρ is 0 at the walls', async () => {
    // u = exp(−x²/2 − it), with the energy ∫ |u_x|² + ρ (1 − log ρ) = 2√π.
    const result = await solve({
      ...soliton(4000, 200),
      equation: { nonlinearity: '-log(rho)' },
      domain: { x: { from: -8, to: 8, cells: 4000 } },
      initial: 'exp(-x^2/2)',
      time: { end: 0.2, step: 1e-3 },
    });
    expectClose(
      result.final,
      exactValues(result, (x) => ({ size: Math.exp(-(x * x) / 2), phase: -0.2 })),
      { absolute: 1e-5 },
    );
    expectClose(result.summary.energy, 2 * Math.sqrt(Math.PI), { relative: 1e-5 });
  });

  test('a complex f that depends on t damps a plane wave at second order', async () => {
    // ρ′ = −2tρ², so ρ = 1/(1 + t²), and the phase is −3 atan t.
    const errors = await Promise.all(
      [20, 40, 80].map(async (steps) => {
        const result = await solve({
          ...soliton(16, steps),
          equation: { nonlinearity: '3rho - i*t*rho' },
          initial: 1,
        });
        return distance(
          result.final,
          exactValues(result, () => ({ size: Math.SQRT1_2, phase: (-3 * Math.PI) / 4 })),
        );
      }),
    );
    expectSecondOrder(errors);
  });
});

describe('a driven oscillator, V = x²/2 − x sin t', () => {
  // ⟨x⟩ = (sin t − t cos t)/2.
  const EXACT = (Math.sin(2) - 2 * Math.cos(2)) / 2;
  const driven = (steps, solver) => ({
    equation: { kinetic: 0.5, potential: 'x^2/2 - x*sin(t)' },
    domain: { x: { from: -8, to: 8, cells: 8000 } },
    initial: GAUSSIAN,
    time: { end: 2, step: 2 / steps },
    solver: { subdomains: 4, ...solver },
  });
  const errorOf = async (problem) => {
    const { x, final } = await solve(problem);
    const density = Array.from(
      x.data,
      (_, node) => final.re.get(node) ** 2 + final.im.get(node) ** 2,
    );
    const moment = density.reduce((sum, value, node) => sum + value * x.get(node), 0);
    return Math.abs(moment / density.reduce((sum, value) => sum + value) - EXACT);
  };

  test.each([
    ['auto', () => ({})],
    ['one window', () => ({ method: 'preconditioned' })],
    [
      'four windows',
      (steps) => ({ method: 'classical', transmission: 'gauge', window: steps / 4 }),
    ],
  ])('converges at second order to ⟨x⟩ = 0.87079555 with %s', async (_name, solver) => {
    expect(EXACT).toBeCloseTo(0.87079555, 8);
    expectSecondOrder(
      await Promise.all([20, 40, 80].map((steps) => errorOf(driven(steps, solver(steps))))),
    );
  });

  test('a restart at t = 1 gives the same state', async () => {
    const whole = driven(40);
    const { final } = await solve(change(whole, { 'time.end': 1 }));
    const initial = (x) => ({
      re: final.re.get(Math.round((x + 8) * 500)),
      im: final.im.get(Math.round((x + 8) * 500)),
    });
    const rest = change(whole, {
      'time.end': 1,
      initial,
      'equation.potential': 'x^2/2 - x*sin(t + 1)',
    });
    expectClose((await solve(rest)).final, (await solve(whole)).final, { absolute: 1e-11 });
  });
});

test.each([
  'exp(-(x - 9t)^2) + exp(i*x - x^2)*sin(t)/cosh(x)',
  'cos(3t)/sqrt(x^2 + 1) + 1/sqrt(x^2 + 1)',
  '5t',
])('hoisting leaves the potential %s as it is', async (potential) => {
  const problem = change(lively, {
    'equation.potential': potential,
    'equation.nonlinearity': 'rho*sin(x)^2',
    'solver.subdomains': 3,
  });
  expectClose((await solve(problem)).final, (await solve(singleDomain(problem))).final, {
    absolute: 1e-11,
  });
});

test('functions of (x, t) and of (rho, x, t) serve as formulas, on one thread', async () => {
  const problem = change(equationKinds['f(rho), relaxation'], { 'solver.subdomains': 3 });
  const { final, summary } = await solve(
    change(problem, {
      'equation.potential': (x, t = 0) => 3 * x * x - 2 * x + 4 * Math.sin(3 * x) + 9 * t * x,
      'equation.nonlinearity': (rho, x, t) => ({
        re: -3 * rho * (1 + t * Math.cos(x)),
        im: -0.2 * rho,
      }),
    }),
  );
  expect(summary.settings.solver.threads).toBe(1);
  expectClose(final, (await solve(problem)).final, { absolute: 1e-12 });
});

test.each(['none', 0])('the nonlinearity %j leaves the equation linear', async (nonlinearity) => {
  const { summary } = await solve(change(lively, { 'equation.nonlinearity': nonlinearity }));
  expect(summary.settings).toEqual((await solve(lively)).summary.settings);
});

test('a wall of 1e30 in a moving potential is as solid as in the reference', async () => {
  const problem = change(lively, {
    'equation.potential': 'x > 2 ? 1e30 : t*x',
    'scheme.space': 'fd2',
    'solver.subdomains': 7,
  });
  expectClose((await solve(problem)).final, (await solve(singleDomain(problem))).final, {
    absolute: 1e-11,
  });
});

test('a step that the lanes cannot solve fails the run, and gives no wrong answer', async () => {
  const problem = change(lively, {
    'equation.potential': 'x > 2 ? 1e200 : t*x',
    'scheme.space': 'fd2',
  });
  await expect(solve(problem)).rejects.toThrow('use the method single-domain');
});
