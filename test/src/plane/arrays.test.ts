import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { solve } from '../../../src/index.js';
import { expectClose } from '../../support/close.js';
import { solveInFolder } from '../../support/folders.js';
import { livelyPlane } from '../../support/plane.js';
import { change } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';
import { temporaryFolder } from '../../support/shell.js';

const SHAPE = [13, 14];

function saved(valueAt, { shape = SHAPE, isFortran = false, folder = temporaryFolder() } = {}) {
  const [nx, ny = 1] = shape;
  const values = Float64Array.from({ length: nx * ny }, (_, at) => {
    const [i, j] = isFortran ? [at % nx, Math.floor(at / nx)] : [Math.floor(at / ny), at % ny];
    return valueAt(-1 + i / 4, (2 * j) / 13);
  });
  const header = `{'descr': '<f8', 'fortran_order': ${isFortran ? 'True' : 'False'}, 'shape': (${shape},)}`;
  const file = join(folder, 'values.npy');
  const head = Buffer.from(`\x93NUMPY\x01\x00\x76\x00${header.padEnd(117)}\n`, 'latin1');
  writeFileSync(file, Buffer.concat([head, Buffer.from(values.buffer)]));
  return { file };
}

const V = (x, y) => 3 * x * x - 2 * x * y + 4 * Math.sin(3 * y);
const atRest = change(livelyPlane, {
  'domain.boundary': 'dirichlet',
  time: undefined,
  initial: undefined,
  groundState: {},
});

test.each([
  ['on threads', change(livelyPlane, { solver: { subdomains: [2, 2], threads: 2 } }), false],
  ['on two levels', change(livelyPlane, { solver: { subdomains: [2, 2], levels: 2 } }), true],
  ['for a ground state', atRest, true],
])('a potential from an array gives what its formula gives, %s', async (_, problem, isFortran) => {
  const { final } = await solve(change(problem, { 'equation.potential': saved(V, { isFortran }) }));
  expectClose(final, (await solve(problem)).final, { absolute: 1e-8 });
});

test('a run goes on from the last state of another', async () => {
  const half = change(livelyPlane, { 'time.end': 0.03 });
  const initial = { file: join(await solveInFolder(half), 'final.npy') };
  const { final } = await solve({ ...half, initial });
  expectClose(final, (await solve(livelyPlane)).final, { absolute: 1e-12 });
  const stationary = change(atRest, { 'equation.potential': initial });
  expect(await refusal(stationary)).toMatch(
    /^equation.potential.file = .*index \(1, 0\) it is complex/,
  );
});

test('a checkpoint is refused once a value of the array has changed', async () => {
  const folder = temporaryFolder();
  const problem = change(livelyPlane, { 'equation.potential': saved(V, { folder }) });
  const out = await solveInFolder(problem);
  saved((x, y) => V(x, y) + Number(x === 0 && y === 0), { folder });
  await expect(solve(problem, { out, resume: true })).rejects.toThrow('had other values');
});

test.each([
  [() => saved(V, { shape: [14, 13] }), 'it has the shape (14, 13), and the grid has (13, 14)'],
  [() => saved(V, { shape: [182] }), 'its shape is (182,)'],
  [() => saved((x) => 1 / x), 'index (4, 0) has Infinity'],
  [() => ({ file: 'test/fixtures/well.csv' }), 'it must be a .npy array'],
])('an unfit file is refused: %#', async (initial, reason) => {
  const message = await refusal({ ...livelyPlane, initial: initial() });
  expect(message).toMatch(/^initial.file = /);
  expect(message).toContain(reason);
});
