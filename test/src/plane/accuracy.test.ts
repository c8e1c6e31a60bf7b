import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { change } from '../../support/problems.js';
import { film, freePacket, largestGap, times } from '../../support/waves.js';

const exactOn = ({ x, y }, t) =>
  Float64Array.from(
    [...x.data].flatMap((atX) =>
      [...y.data].flatMap((atY) => times(freePacket(atX, 2, t), freePacket(atY, -1, t))),
    ),
  );

const packet = (half, cells, time, boundary) => ({
  domain: {
    x: { from: -half, to: half, cells },
    y: { from: -half, to: half, cells: 0.75 * cells },
    boundary,
  },
  initial: 'exp(-x^2 - y^2 + 2i*x - i*y)',
  time,
});

describe.each(['p1', 'fd2'])('under %s', (space) => {
  test('a moving Gaussian converges at second order to its exact form', async () => {
    const errors = [];
    for (const fineness of [1, 2, 4]) {
      const result = await solve({
        ...packet(6, 64 * fineness, { end: 0.2, step: 0.02 / fineness }),
        scheme: { space },
      });
      errors.push(largestGap(result.final.re.data, exactOn(result, 0.2)));
    }
    expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(2, 1);
    expect(Math.log2(errors[1] / errors[2])).toBeCloseTo(2, 1);
  });

  test('mass and energy are those of the Gaussian, and are conserved', async () => {
    const seen = [];
    const problem = {
      ...packet(5, 120, { end: 0.1, step: 0.02 }),
      equation: { potential: 'x^2 + x*y' },
      scheme: { space },
    };
    await solve(problem, { onSnapshot: ({ mass, energy }) => seen.push([mass, energy]) });
    // ⟨|∇u|²⟩ is 2 + k², and ⟨x²⟩ is 1/4.
    expectClose(seen[0], [Math.PI / 2, (Math.PI / 2) * 7.25], { relative: 0.02 });
    expectClose(seen[1], seen[0], { relative: 1e-13 });
  });

  test('a packet leaves through layers, at their corners too, as on a larger rectangle', async () => {
    const time = { end: 1, step: 0.025 };
    const open = { ...packet(4, 32, time, { kind: 'pml', tolerance: 1e-4 }), scheme: { space } };
    const reference = await solve({ ...packet(16, 128, time), scheme: { space } });
    const [direct, iterated] = [
      await solve(change(open, { solver: { subdomains: [2, 3] } })),
      await solve(
        change(open, {
          solver: { subdomains: [2, 2], method: 'classical', accelerator: 'gmres', window: 1 },
        }),
      ),
    ];
    const inside = ({ re, im }) =>
      [...direct.x.data].flatMap((_, i) =>
        [...direct.y.data].flatMap((_, j) => [re.get(48 + i, 36 + j), im.get(48 + i, 36 + j)]),
      );
    expect(direct.summary.mass).toBeLessThan(0.5 * reference.summary.mass);
    expectClose(direct.final, inside(reference.final), { absolute: 1e-4 });
    expectClose(iterated.final, direct.final, { absolute: 1e-8 });
  });
});

test.each(['midpoint', 'relaxation', 'strang'])(
  'a soliton that is the same at every y is that of a line, under %s',
  async (scheme) => {
    const line = {
      equation: { nonlinearity: '-rho', potential: '40*t*x' },
      domain: { x: { from: -6, to: 6, cells: 60 }, boundary: 'neumann' },
      initial: '2*sech(sqrt(2)*x) * exp(2i*x)',
      time: { end: 0.3, step: 0.01 },
      scheme: { space: 'fd2', time: scheme },
    };
    const { final } = await solve(
      change(line, { 'domain.y': { from: 0, to: 1, cells: 4 }, 'solver.subdomains': [3, 2] }),
    );
    const { frames } = await film(line, 30);
    expectClose(
      Array.from({ length: 61 }, (_, node) => [
        final.re.get(node, 3),
        final.im.get(node, 3),
      ]).flat(),
      frames[1].u,
      { absolute: 1e-11 },
    );
  },
);

test('functions take x, y and t, and give what formulas give', async () => {
  const problem = {
    ...packet(3, 12, { end: 0.05, step: 0.01 }),
    initial: 'exp(-x^2 - 2y^2)',
    solver: { method: 'classical', levels: 2 },
  };
  for (const [formulas, functions] of [
    [{ potential: 'x - 3y' }, { potential: (x, y) => x - 3 * y }],
    [
      { potential: 't*x - y', nonlinearity: 'rho*y' },
      { potential: (x, y, t) => t * x - y, nonlinearity: (rho, _x, y) => rho * y },
    ],
  ]) {
    const { final } = await solve({
      ...problem,
      equation: functions,
      initial: (x, y) => Math.exp(-x * x - 2 * y * y),
    });
    expectClose(final, (await solve({ ...problem, equation: formulas })).final, { absolute: 1e-9 });
  }
});

test.each(['transparent', { kind: 'pade', terms: 30 }])(
  'on strips %j, with its tangential derivative, takes far fewer sweeps than robin',
  async (transmission) => {
    const problem = packet(3, 24, { end: 0.2, step: 0.02 });
    const iterationsBy = async (one) =>
      (
        await solve({
          ...problem,
          solver: { method: 'classical', subdomains: [2, 1], transmission: one },
        })
      ).summary.iterations;
    expect(3 * (await iterationsBy(transmission))).toBeLessThan(await iterationsBy('robin'));
  },
);

test.each([{ transmission: 'robin' }, { transmission: { kind: 'pade', terms: 4 }, overlap: 1 }])(
  'with %j the preconditioner of a free equation is its inverse',
  async (joint) => {
    const solver = { method: 'preconditioned', subdomains: [3, 2], ...joint };
    const { history } = await solve({ ...packet(3, 12, { end: 0.2, step: 0.05 }), solver });
    expect(history[1].relativeResidual).toBeLessThan(1e-5);
  },
);

test('a coarse level with the same cuts gives a first guess that is ten times better than none', async () => {
  const solver = { method: 'classical', subdomains: [4, 2], accelerator: 'gmres' };
  const firstResidual = async (levels) =>
    (await solve({ ...packet(3, 64, { end: 0.1, step: 0.05 }), solver: { ...solver, levels } }))
      .history[0].residual;
  expect(await firstResidual(2)).toBeLessThan((await firstResidual(1)) / 10);
});
