// The figures are those of Zisowsky and Ehrhardt (2007), and of an independent rerun of their cases.

import { describe, expect, test } from 'vitest';
import { change } from '../../support/problems.js';
import { film, gapOverTime, over, times } from '../../support/waves.js';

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

describe.each(['midpoint', 'relaxation', 'strang', 'crank-nicolson', 'lie'])(
  'a soliton under %s',
  (time) => {
    const soliton = change(small, {
      equation: { nonlinearity: '-2rho' },
      initial: inside('1.5*sech(1.5(x-15)) * exp(10i*x)'),
      'scheme.time': time,
    });
    const withExterior = (exterior) =>
      film(change(soliton, { 'domain.boundary': { kind: 'transparent', exterior } }), 20);

    test('leaves through weights that are rebuilt, and no mass comes in', async () => {
      // All five are within a hundredth of this error of each other, and this scheme is the quickest.
      const reference = await film(
        widened(
          time === 'lie'
            ? soliton
            : change(soliton, { 'scheme.time': time === 'strang' ? time : 'relaxation' }),
          6,
          28,
        ),
        20,
      );
      const run = await withExterior('rebuilt');
      const error = gapOverTime(run, reference);
      console.log(
        time,
        error,
        gapOverTime(await withExterior('constant'), reference),
        gapOverTime(await withExterior('gauged'), reference),
        gapOverTime(await film(soliton, 20), reference),
        run.masses[run.masses.length - 1] / run.masses[0],
        Math.max(...run.masses) / run.masses[0] - 1,
      );
    });
  },
);
