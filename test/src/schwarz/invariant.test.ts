// A converged decomposed run equals the single-domain discrete solution.

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readProblem, solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { change, lively, singleDomain } from '../../support/problems.js';

const longDomain = await readProblem('long-domain');

async function expectSingleDomain(problem, absolute) {
  const [result, reference] = [await solve(problem), await solve(singleDomain(problem))];
  expectClose(result.final, reference.final, { absolute });
  expectClose(result.summary.mass, reference.summary.mass, { relative: 1e-11 });
  return result;
}

test('random sizes, cuts, windows, ends and schemes', async () => {
  const end = fc.constantFrom('dirichlet', 'neumann', { kind: 'robin', p: 2 });
  const draw = fc.record({
    cells: fc.oneof(fc.integer({ min: 1, max: 6 }), fc.integer({ min: 7, max: 400 })),
    places: fc.array(fc.nat(), { maxLength: 14 }),
    steps: fc.integer({ min: 1, max: 150 }),
    window: fc.integer({ min: 1, max: 150 }),
    every: fc.integer({ min: 1, max: 150 }),
    step: fc.constantFrom(1e-3, 0.02, 0.5),
    boundary: fc.oneof(fc.constant('periodic'), fc.record({ left: end, right: end })),
    space: fc.constantFrom('p1', 'fd2'),
    p: fc.constantFrom(undefined, 1, 80),
    potential: fc.constantFrom(
      lively.equation.potential,
      0,
      '-90*exp(-x^2)',
      'x - 0.2i*x^2',
      '0.02i*x',
      'x > 1 ? 1e6 : 0',
    ),
  });
  const property = fc.asyncProperty(
    draw,
    async ({ cells, places, steps, window, every, step, boundary, space, p, potential }) => {
      const nodes = [...new Set(places.map((place) => place % cells))]
        .filter(Boolean)
        .sort((a, b) => a - b);
      const cuts = nodes.map((node) => -2 + (5 * node) / cells);
      const problem = change(lively, {
        'equation.potential': potential,
        'domain.x.cells': cells,
        'domain.boundary': boundary,
        time: { end: steps * step, step },
        scheme: { space },
        solver: { subdomains: { cuts }, window, transmission: { kind: 'robin', p } },
        output: { every },
      });
      const [result, reference] = [await solve(problem), await solve(singleDomain(problem))];
      expectClose(result.final, reference.final, { absolute: 1e-10 });
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 300 });
});

test.each([3, 4, 7, 100])('100 cells in %i subdomains', async (subdomains) => {
  await expectSingleDomain(change(lively, { solver: { subdomains } }), 1e-12);
});

test('a wall as high as 1e190 is no trouble', async () => {
  const walls = {
    'domain.x': { from: -21, to: 21, cells: 420 },
    'equation.potential': 'exp(x^2)',
    initial: 'exp(-x^2)',
  };
  await expectSingleDomain(change(lively, { ...walls, solver: { subdomains: 5 } }), 1e-12);
});

describe('a potential with gain', () => {
  test.each([1, 2])('amplifies nothing where there is no wave, on %i threads', async (threads) => {
    const problem = {
      equation: { potential: '500i*(x > 50)' },
      domain: { x: { from: -100, to: 100, cells: 4000 } },
      initial: 'exp(-(x+50)^2)',
      time: { end: 0.5, step: 1e-3 },
      solver: { threads },
    };
    await expectSingleDomain(problem, 1e-12);
  });

  test('keeps its digits in a window over which it grows by 1e19', async () => {
    const problem = change(lively, {
      'equation.potential': '5i',
      'time.end': 9,
      solver: { subdomains: 4, window: 900 },
    });
    const [result, reference] = [await solve(problem), await solve(singleDomain(problem))];
    expectClose(result.final, reference.final, { relative: 1e-11 });
  });
});

test.each([
  ['neumann', 1e4],
  ['periodic', 1e5],
])('with %s ends, the reference keeps up at Δt = %d and h = 1e-5', async (boundary, step) => {
  const stiff = {
    domain: { x: { from: -1, to: 1, cells: 2e5 }, boundary },
    time: { end: 3 * step, step },
  };
  await expectSingleDomain({ ...stiff, initial: 'exp(-x^2 + 3i*x)' }, 1e-10);
});

describe('where elimination without pivoting meets a zero pivot', () => {
  // With h = 1, Δt = 2 and differences, the first diagonal entry is (i − V)/2 − 1: zero at V = i − 2.
  const problem = {
    equation: { potential: 'x == 0 ? i - 2 : 0' },
    domain: { x: { from: 0, to: 12, cells: 12 }, boundary: 'neumann' },
    initial: 'exp(i*x)',
    time: { end: 6, step: 2 },
    scheme: { space: 'fd2' },
    solver: { subdomains: 4 },
  };

  test('the pivoted solver takes that subdomain', async () => {
    await expectSingleDomain(problem, 1e-12);
  });

  test('the bits still do not depend on the threads', async () => {
    expectSameBits(
      (await solve(change(problem, { 'solver.threads': 3 }))).final,
      (await solve(problem)).final,
    );
  });
});

describe('one partition gives the same bits on any count of threads', () => {
  const uneven = { cuts: [-20.9, -15, -14.999, -10, -9, 0, 3.5, 4, 10.001, 19] };
  test.each([
    ['auto on long-domain', longDomain, [2, 3]],
    [
      'uneven cuts on a ring',
      change(longDomain, { 'domain.boundary': 'periodic', 'solver.subdomains': uneven }),
      [2, 3],
    ],
    ['5 subdomains', change(lively, { 'solver.subdomains': 5, 'solver.window': 1 }), [2, 3, 8]],
  ])('%s', async (_name, problem, counts) => {
    const one = await solve(change(problem, { 'solver.threads': 1 }));
    const { mass, energy, iterations, sweeps } = one.summary;
    for (const threads of counts) {
      const many = await solve(change(problem, { 'solver.threads': threads }));
      expectSameBits(many.final, one.final);
      expect(many.summary).toMatchObject({ mass, energy, iterations, sweeps });
      expect(many.summary.settings.solver).toEqual({
        ...one.summary.settings.solver,
        threads: Math.min(threads, 5),
      });
    }
  });
});
