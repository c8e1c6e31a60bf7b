import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose, expectSameBits } from '../../support/close.js';
import { densePlane, planeKinds } from '../../support/plane.js';

const PARTITIONS = [[1, 4], [3, 3], { cuts: { x: [-0.25, 1.25], y: [6 / 13] } }];

const gmres = { method: 'classical', accelerator: 'gmres', window: 1 };

/** A Krylov method needs an affine sweep. */
const SOLVERS = {
  direct: { method: 'direct' },
  classical: { method: 'classical' },
  'Robin, step by step': { method: 'classical', transmission: 'robin', window: 1 },
  'Padé with Anderson': {
    method: 'classical',
    transmission: { kind: 'pade', terms: 8 },
    accelerator: 'anderson',
    window: 4,
  },
  'Dirichlet with overlap': {
    method: 'classical',
    transmission: 'dirichlet',
    overlap: 2,
    guess: 'constant',
    window: 2,
  },
  'Robin with overlap, from a random guess': {
    method: 'classical',
    transmission: 'robin',
    overlap: 1,
    guess: 'random',
  },
  GMRES: { ...gmres, guess: 'random' },
  'BiCGStab with overlap': { ...gmres, accelerator: 'bicgstab', overlap: 2 },
  preconditioned: { method: 'preconditioned', window: 3 },
  'two levels': { method: 'classical', levels: 2, window: 3 },
  'a coarse preconditioner': {
    method: 'classical',
    levels: { count: 2, preconditioner: 'coarse' },
    window: 2,
  },
};

describe.each(Object.entries(planeKinds))('%s', (name, kind) => {
  const { problem } = kind;
  let reference;
  const expectRight = ({ final }, absolute) =>
    expectClose(final, (reference ??= densePlane(kind)), { absolute });
  const solvers = Object.entries(SOLVERS).filter(
    ([, { accelerator }]) => name !== 'midpoint' || !['gmres', 'bicgstab'].includes(accelerator),
  );

  test('on one domain is the solution of dense algebra', async () => {
    expectRight(await solve({ ...problem, solver: { method: 'single-domain' } }), 1e-11);
  });

  // The first kind has every partition, and the others take them in turn.
  const turn = Object.keys(planeKinds).indexOf(name);
  const partitionsFor = (how) =>
    turn === 0 || how === 'direct'
      ? PARTITIONS
      : [PARTITIONS[(turn + Object.keys(SOLVERS).indexOf(how)) % 3]];

  test.each(solvers)('%s gives it on strips, on boxes and on uneven cuts', async (how, solver) => {
    for (const subdomains of partitionsFor(how)) {
      const result = await solve({
        ...problem,
        solver: { ...solver, subdomains, tolerance: { relative: 1e-11 } },
      });
      expect(result.summary.status).toBe('converged');
      expectRight(result, 1e-8);
    }
  });
});

test.each([
  ['V(x, y)', 'direct'],
  ['midpoint', 'direct'],
  ['V(t, x, y) on a torus', 'Padé with Anderson'],
  ['relaxation', 'a coarse preconditioner'],
])('%s by %s has the same bits on any count of threads', async (kind, solver) => {
  const solveOn = (threads) =>
    solve({
      ...planeKinds[kind].problem,
      solver: { ...SOLVERS[solver], subdomains: [3, 3], threads },
    });
  const [one, three] = [await solveOn(1), await solveOn(3)];
  expectSameBits(three.final, one.final);
  expectSameBits(
    [three.summary.mass, three.summary.energy],
    [one.summary.mass, one.summary.energy],
  );
});
