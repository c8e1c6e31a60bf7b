// The figures are those of Zisowsky and Ehrhardt (2007), and of an independent rerun of their cases.

import { describe, expect, test } from 'vitest';
import { change } from '../../support/problems.js';
import { film, gapOverTime, over, times, within } from '../../support/waves.js';

/** The s of  u_{J−1}ⁿ⁺¹ + u_{J−1}ⁿ = Σ s_{n+1−k} u_Jᵏ,  from the last two nodes of a run. */
async function weightsOf(potential) {
  const { frames } = await film({
    equation: { potential },
    domain: { x: { from: 0, to: 6, cells: 6 }, boundary: 'transparent' },
    initial: 'x == 4 ? 1 : 0',
    time: { end: 8, step: 2 },
    scheme: { space: 'fd2' },
  });
  const at = (level, node) => [...frames[level].u.subarray(2 * node, 2 * node + 2)];
  const weights = [];
  for (let level = 1; level < frames.length; level++) {
    const known = weights.map((weight, lag) => times(weight, at(level - lag, 6)));
    const rest = [0, 1].map((part) =>
      known.reduce((sum, term) => sum - term[part], at(level, 5)[part] + at(level - 1, 5)[part]),
    );
    weights.push(over(rest, at(1, 6)));
  }
  return weights;
}

test('a run shows the published weights', async () => {
  const near = (values) => values.map((value) => expect.closeTo(value, 9));
  expect((await weightsOf(0)).slice(0, 3).flat()).toEqual(
    near([1.6248105338, -1.3002425902, 1.1515388134, 0.6940873368, -0.436653252, 0.1939143137]),
  );
  const [first, , , fourth] = await weightsOf(-0.3);
  expect([...first, ...fourth]).toEqual(
    near([1.3362499633, -1.3740360558, 0.0077922115, -0.0113131325]),
  );
});

const inside = (formula) => `abs(x - 15) < 4.985 ? ${formula} : 0`;
const small = {
  domain: { x: { from: 10, to: 20, step: 0.01 }, boundary: 'transparent' },
  time: { end: 0.4, step: 2e-4 },
  scheme: { space: 'fd2' },
};
const widened = (problem, from, to) => change(problem, { domain: { x: { from, to, step: 0.01 } } });

test.each(['fd2', 'p1'].flatMap((space) => [0, -50].map((potential) => [space, potential])))(
  'under %s with V = %d the ends are exact',
  async (space, potential) => {
    const problem = {
      ...small,
      equation: { potential },
      initial: inside('exp(-2(x-15)^2 + 10i*x)'),
      scheme: { space },
    };
    expect(
      gapOverTime(await film(problem, 20), await film(widened(problem, -20, 50), 20)),
    ).toBeLessThan(1e-12);
  },
);

describe('a soliton', () => {
  const soliton = change(small, {
    equation: { nonlinearity: '-2rho' },
    initial: inside('1.5*sech(1.5(x-15)) * exp(10i*x)'),
  });
  const withExterior = (time, exterior) =>
    film(
      change(soliton, {
        'scheme.time': time,
        'domain.boundary': { kind: 'transparent', exterior },
      }),
      40,
    );
  const references = {};
  const referenceFor = (time) =>
    (references[time] ??= film(widened(change(soliton, { 'scheme.time': time }), 4, 30), 40));

  test.each(['midpoint', 'relaxation', 'strang'])(
    'leaves through weights that are rebuilt under %s, and no mass comes in',
    async (time) => {
      const reference = await referenceFor(time);
      const run = await withExterior(time, 'rebuilt');
      const error = gapOverTime(run, reference);
      expect(error).toEqual(within(0.05, 4.12e-3));
      expect(gapOverTime(await withExterior(time, 'constant'), reference)).toBeGreaterThan(
        3 * error,
      );
      expect(Math.max(...run.masses) / run.masses[0] - 1).toBeLessThan(1e-12);
      expect(run.masses.at(-1) / run.masses[0]).toBeLessThan(2e-4);
    },
  );

  test('leaves less behind if the nonlinear term is taken out as a phase', async () => {
    const run = await withExterior('relaxation', 'gauged');
    expect(gapOverTime(run, await referenceFor('relaxation'))).toBeLessThan(0.75 * 4.12e-3);
  });
});
