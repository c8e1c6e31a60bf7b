// With g = 0 an operator is an absorbing end. Its error is the distance to a run on a far larger domain.

import { describe, expect, test } from 'vitest';
import { solve } from '../../src/index.js';
import { distance } from '../support/close.js';
import { change, singleDomain } from '../support/problems.js';

const STEP = 0.02;

async function errorOf(problem, boundary) {
  const inner = await solve({
    ...problem,
    domain: { x: { from: -5, to: 5, step: STEP }, boundary },
  });
  const wide = await solve({ ...problem, domain: { x: { from: -100, to: 100, step: STEP } } });
  const first = 2 * Math.round(95 / STEP);
  return distance(
    inner.final,
    wide.final.re.data.subarray(first, first + inner.final.re.data.length),
  );
}

const packets = 'abs(x) < 4.9 ? exp(-2x^2) * cos(7x) : 0';

describe.each(['p1', 'fd2'])('under %s', (space) => {
  test.each([0, -50, '20 - 3i'])('the transparent end is exact for V = %s', async (potential) => {
    const problem = {
      equation: { kinetic: 0.8, potential },
      initial: packets,
      time: { end: 0.6, step: 2e-3 },
      scheme: { space },
    };
    expect(await errorOf(problem, 'transparent')).toBeLessThan(1e-12);
  });
});

// Near the ends these are linear and small, so that no term in V² hides the one in ∂nV.
describe.each(['4*(abs(x) - 4.5)', '3*(4.5 - abs(x))'])('under the potential %s', (potential) => {
  const problem = { equation: { potential }, initial: packets, time: { end: 0.45, step: 1e-3 } };

  test.each([
    [{ kind: 'potential' }, [2, 3, 4]],
    [{ kind: 'gauge' }, [2, 4]],
    [{ kind: 'pade', terms: 100 }, [2, 4]],
  ])('each order of %j reflects less than the one below', async (choice, orders) => {
    const errors = [];
    for (const order of orders) errors.push(await errorOf(problem, { ...choice, order }));
    errors.slice(1).forEach((error, index) => expect(error).toBeLessThan(0.9 * errors[index]));
  });
});

test.each([
  [{ kind: 'potential', order: 3 }, { nonlinearity: '-4rho' }, 'midpoint'],
  [{ kind: 'gauge', order: 2 }, { nonlinearity: '-4rho' }, 'relaxation'],
  [{ kind: 'pade', order: 4, terms: 9 }, { potential: '20*t*x' }, 'midpoint'],
  ['transparent', { potential: 'x' }, 'midpoint'],
])(
  '%j ends with %j give the same run on 5 subdomains and on one',
  async (boundary, equation, time) => {
    const problem = {
      equation,
      domain: { x: { from: -4, to: 4, cells: 200 }, boundary },
      initial: packets,
      time: { end: 0.4, step: 2e-3 },
      scheme: { time },
    };
    const { final, summary } = await solve(change(problem, { 'solver.subdomains': 5 }));
    expect(distance(final, (await solve(singleDomain(problem))).final)).toBeLessThan(1e-11);
    // Most of the mass, 0.44, has left.
    expect(summary.mass).toBeLessThan(0.2);
  },
);
