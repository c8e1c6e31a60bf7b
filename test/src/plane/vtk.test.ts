import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { NpyStream, writeNpyVector } from '../../../src/files/npy.js';
import { writeVtk } from '../../../src/files/vtk.js';
import { solve } from '../../../src/index.js';
import { expectSameBits } from '../../support/close.js';
import { breakOff, contentsOf, solveInFolder } from '../../support/folders.js';
import { livelyPlane } from '../../support/plane.js';
import { change, lively } from '../../support/problems.js';
import { refusal } from '../../support/refusal.js';
import { loadJson, loadNpy, temporaryFolder } from '../../support/shell.js';

const problem = change(livelyPlane, { output: { every: 2, vtk: true } });

function loadImage(...path) {
  const bytes = readFileSync(join(...path));
  const start = bytes.indexOf('_', bytes.indexOf('<AppendedData')) + 1;
  const xml = bytes.toString('latin1', 0, start);
  const arrays = [...xml.matchAll(/Name="(\w+)".*offset="(\d+)"/g)].map(([, name, offset]) => {
    const from = bytes.byteOffset + start + Number(offset) + 8;
    const length = Number(bytes.readBigUInt64LE(start + Number(offset)));
    return [name, new Float64Array(bytes.buffer.slice(from, from + length))];
  });
  return { xml, ...Object.fromEntries(arrays) };
}

test('the collection lists an image of each snapshot, in which x varies fastest', async () => {
  const out = await solveInFolder(problem);
  const entries = [
    ...readFileSync(join(out, 'run.pvd'), 'utf8').matchAll(/timestep="(.*)" file="(.*)"/g),
  ];
  expect(entries.map(([, time]) => Number(time))).toEqual([...loadNpy(out, 'times.npy').data]);
  const { xml, re, im, density } = loadImage(out, entries[2][2]);
  expect(xml).toContain(`WholeExtent="0 12 0 13 0 0" Origin="-1 0 0" Spacing="0.25 ${2 / 13} 1"`);
  const { data } = loadNpy(out, 'snapshots.npy');
  const part = (which) =>
    Array.from(
      { length: 13 * 14 },
      (_, point) => data[2 * (2 * 13 * 14 + (point % 13) * 14 + Math.floor(point / 13)) + which],
    );
  expectSameBits(re, part(0));
  expectSameBits(im, part(1));
  expect(density[40]).toBeCloseTo(re[40] ** 2 + im[40] ** 2, 14);
});

test('an image of more nodes than are held at a time has each in its place', () => {
  const [folder, nx, ny] = [temporaryFolder(), 1100, 1000];
  const values = new Float64Array(2 * nx * ny);
  for (let node = 0; node < nx * ny; node++) values[2 * node] = node;
  const stream = new NpyStream(join(folder, 'snapshots.npy'), 'complex128', [nx, ny]);
  stream.append(values);
  stream.close();
  writeNpyVector(join(folder, 'times.npy'), 'float64', Float64Array.of(0));
  writeVtk(
    folder,
    [nx, ny].map((cells) => ({ from: 0, to: 1, cells, periodic: true })),
  );
  const { re } = loadImage(folder, 'vtk', 'snapshot-0.vti');
  expect(re.length).toBe(nx * ny);
  expect(re.findIndex((node, at) => node !== (at % nx) * ny + Math.floor(at / nx))).toBe(-1);
});

test('a run that replaces it leaves no image, and takes no other file', async () => {
  const out = await solveInFolder(problem);
  writeFileSync(join(out, 'vtk', 'view.pvsm'), '');
  await solve(livelyPlane, { out, force: true });
  expect(readdirSync(join(out, 'vtk'))).toEqual(['view.pvsm']);
  expect(existsSync(join(out, 'run.pvd'))).toBe(false);
  expect(loadJson(out, 'summary.json').settings.output).toEqual({ every: 6 });
});

test('a run that is resumed, extended or asked only afterwards has the same images', async () => {
  const expected = contentsOf(join(await solveInFolder(problem), 'vtk'));
  for (const out of [
    await breakOff(change(problem, { 'output.checkpoint': 0 }), 2),
    await solveInFolder(change(problem, { 'time.end': 0.04 })),
    await solveInFolder(change(problem, { 'output.vtk': false })),
  ]) {
    await solve(problem, { out, resume: true });
    expect(contentsOf(join(out, 'vtk'))).toEqual(expected);
  }
});

test('a line refuses it', async () => {
  expect(await refusal(change(lively, { 'output.vtk': true }))).toContain(
    'output.vtk = true: this works on a rectangle only',
  );
});
