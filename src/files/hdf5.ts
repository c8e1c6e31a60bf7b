// `run.h5`: the files of a finished output folder, in one; `docs/output.md` describes it.

import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Dataset, Group } from 'h5wasm/node';
import { sizeOf } from '../run/plan.js';
import { readNpy } from './data/array.js';
import { StoredNpy } from './npy.js';
import { writeWhole } from './output-file.js';
import { FILES } from './output-folder.js';

/** Values in a chunk, which is all that is in memory at a time. */
const CHUNK = 2 ** 16;

/** h5py reads a compound with these names as complex128. */
const COMPLEX: [string, string][] = [
  ['r', '<d'],
  ['i', '<d'],
];

function parts(values: Float64Array): Map<string, Float64Array> {
  const part = (which: number): Float64Array =>
    new Float64Array(values.length / 2).map((_zero, index) => values[2 * index + which]);
  return new Map(COMPLEX.map(([name], which) => [name, part(which)]));
}

/** Whole trailing axes, as far as they fit, so that a chunk is one stretch of the stored array. */
function chunksOf(field: readonly number[]): number[] {
  return field.map((size, axis) =>
    Math.max(1, Math.min(size, Math.floor(CHUNK / sizeOf(field.slice(axis + 1))))),
  );
}

type Range = [from: number, to: number];

function* slicesOf(shape: readonly number[], chunks: readonly number[]): Generator<Range[]> {
  if (shape.length === 0) {
    yield [];
    return;
  }
  for (let from = 0; from < shape[0]; from += chunks[0]) {
    for (const rest of slicesOf(shape.slice(1), chunks.slice(1)))
      yield [[from, Math.min(from + chunks[0], shape[0])], ...rest];
  }
}

/** The library makes a dataset from data in memory, so a large one starts empty and grows. */
function createComplex(file: Group, name: string, shape: number[], chunks: number[]): Dataset {
  const empty = { data: parts(new Float64Array(0)), shape: shape.map(() => 0) };
  const dataset = file.create_dataset({ name, dtype: COMPLEX, maxshape: shape, chunks, ...empty });
  dataset.resize(shape);
  return dataset;
}

function copyComplex(file: Group, name: 'snapshots' | 'final', path: string): void {
  const stored = new StoredNpy(path, 'complex128');
  const shape = [...stored.shape];
  const chunks = name === 'final' ? chunksOf(shape) : [1, ...chunksOf(shape.slice(1))];
  const dataset = createComplex(file, name, shape, chunks);
  let copied = 0;
  for (const ranges of slicesOf(shape, chunks)) {
    const count = sizeOf(ranges.map(([from, to]) => to - from));
    dataset.write_slice(ranges, parts(stored.read(copied, copied + count)));
    copied += count;
  }
}

/** Returns its length. */
function copyVector(file: Group, name: string, path: string): number {
  const array = readNpy(readFileSync(path));
  const data = new Float64Array(array.shape[0]).map((_zero, index) => array.part(index, 0));
  file.create_dataset({ name, data });
  return data.length;
}

/** Our own tables hold numbers alone, so they need no CSV parser. */
function copyTable(group: Group, path: string): void {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .trimEnd()
    .split('\n')
    .map((line) => line.split(','));
  names.forEach((name, column) => {
    const data = Float64Array.from(rows, (row) => (row[column] === '' ? NaN : Number(row[column])));
    group.create_dataset({ name, data });
  });
}

function fill(file: Group, folder: string, summary: { readonly status: string }): void {
  const path = (name: string): string => join(folder, name);
  file.create_attribute('status', summary.status);
  file.create_dataset({ name: 'summary', data: JSON.stringify(summary) });
  copyVector(file, 'x', path('x.npy'));
  if (existsSync(path('y.npy'))) copyVector(file, 'y', path('y.npy'));
  const times = copyVector(file, 'times', path('times.npy'));
  if (times > 0) copyComplex(file, 'snapshots', path('snapshots.npy'));
  if (existsSync(path('final.npy'))) copyComplex(file, 'final', path('final.npy'));
  for (const name of ['observables', 'convergence', 'laser-response', 'harmonic-spectrum']) {
    if (existsSync(path(`${name}.csv`))) copyTable(file.create_group(name), path(`${name}.csv`));
  }
}

export async function writeHdf5(
  folder: string,
  summary: { readonly status: string },
): Promise<void> {
  const { File, ready } = await import('h5wasm/node');
  await ready;
  writeWhole(resolve(folder, FILES.hdf5), (path) => {
    const file = new File(path, 'w');
    try {
      fill(file, folder, summary);
    } finally {
      file.close();
    }
  });
}
