// `run.h5`: the files of a finished output folder, in one; `docs/output.md` describes it.

import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Dataset, Group } from 'h5wasm/node';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { readNpy } from './data/array.js';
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

/** The library makes a dataset from data in memory, so a large one starts empty and grows. */
function createComplex(file: Group, name: string, shape: number[]): Dataset {
  const chunks = shape.map((size, axis) => (axis === shape.length - 1 ? Math.min(size, CHUNK) : 1));
  const empty = { data: parts(new Float64Array(0)), shape: shape.map(() => 0) };
  const dataset = file.create_dataset({ name, dtype: COMPLEX, maxshape: shape, chunks, ...empty });
  dataset.resize(shape);
  return dataset;
}

function copyComplex(file: Group, name: string, path: string, shape: number[]): void {
  const dataset = createComplex(file, name, shape);
  const [nodes, rows = 1] = shape.toReversed();
  const start = statSync(path).size - COMPLEX_BYTES * nodes * rows;
  const descriptor = openSync(path, 'r');
  try {
    for (let row = 0; row < rows; row++) {
      for (let from = 0; from < nodes; from += CHUNK) {
        const to = Math.min(from + CHUNK, nodes);
        const values = new Float64Array(2 * (to - from));
        readSync(
          descriptor,
          values,
          0,
          values.byteLength,
          start + COMPLEX_BYTES * (row * nodes + from),
        );
        const ranges: [number, number][] = [
          [row, row + 1],
          [from, to],
        ];
        dataset.write_slice(ranges.slice(-shape.length), parts(values));
      }
    }
  } finally {
    closeSync(descriptor);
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
  const nodes = copyVector(file, 'x', path('x.npy'));
  const times = copyVector(file, 'times', path('times.npy'));
  if (times > 0) copyComplex(file, 'snapshots', path('snapshots.npy'), [times, nodes]);
  if (existsSync(path('final.npy'))) copyComplex(file, 'final', path('final.npy'), [nodes]);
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
