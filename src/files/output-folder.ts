// The output folder; `docs/output.md` describes its files.

import {
  accessSync,
  constants,
  existsSync,
  rmSync,
  statfsSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { InputError } from '../../equations/input-error.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';

import type { Summary } from '../run/result.js';
import { formatBytes } from './bytes.js';
import { checkpointBytes, hasCheckpoint, removeCheckpoint } from './checkpoint/manifest.js';
import { partialOf, writeWhole } from './output-file.js';
import { removeReport } from './report-file.js';
import { removePieces } from './vtk-pieces.js';

export const FILES = {
  summary: 'summary.json',
  x: 'x.npy',
  y: 'y.npy',
  final: 'final.npy',
  snapshots: 'snapshots.npy',
  times: 'times.npy',
  observables: 'observables.csv',
  convergence: 'convergence.csv',
  response: 'laser-response.csv',
  harmonics: 'harmonic-spectrum.csv',
  frames: 'frames.npy',
  notes: 'report.json',
  hdf5: 'run.h5',
  vtk: 'run.pvd',
};

const RESUMABLE =
  'it holds another run. To go on with it, use --resume. Or choose another folder, or replace that run with --force.';

export const TAKEN =
  'it holds another run. Choose another folder, or replace that run with --force.';

/** The time and the table row that go with a snapshot. */
const BYTES_BESIDE_SNAPSHOT = 70;

export function folderBytes(nodes: number, snapshots: number): number {
  return nodes * (8 + COMPLEX_BYTES) + snapshots * (nodes * COMPLEX_BYTES + BYTES_BESIDE_SNAPSHOT);
}

export function refuseTaken(folder: string): never {
  throw new InputError('out', folder, TAKEN);
}

/** With the report, which would show them. */
export function removeFiles(folder: string, names: readonly string[] = Object.values(FILES)): void {
  for (const path of names.map((name) => join(folder, name))) {
    rmSync(path, { force: true });
    rmSync(partialOf(path), { force: true });
  }
  if (names.includes(FILES.vtk)) removePieces(folder);
  removeReport(folder);
}

/** Other files in the folder stay. */
export function removeRun(folder: string): void {
  removeCheckpoint(folder);
  removeFiles(folder);
}

function nearestExisting(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : nearestExisting(dirname(path));
}

/** Refuses a folder that cannot take a run of this size, before any work. It writes nothing. */
export function checkDestination(folder: string, force: boolean, bytes: number): void {
  const refuse = (reason: string): never => {
    throw new InputError('out', folder, reason);
  };
  if (folder === '') refuse('must be the path of a folder.');
  const existing = nearestExisting(resolve(folder));
  if (!statSync(existing).isDirectory()) refuse(`${existing} is not a folder.`);
  try {
    accessSync(existing, constants.W_OK);
  } catch {
    refuse(`${existing} cannot be written to.`);
  }
  const held = Object.values(FILES).filter((name) => existsSync(join(folder, name)));
  if (hasCheckpoint(folder) && !force) refuse(RESUMABLE);
  if (held.length > 0 && !force) refuseTaken(folder);
  const blocked = held.find((name) => statSync(join(folder, name)).isDirectory());
  if (blocked) refuse(`${blocked} in it is a folder.`);
  const { bavail, bsize, blocks } = statfsSync(existing);
  const room = held.reduce(
    (sum, name) => sum + statSync(join(folder, name)).size,
    bavail * bsize + checkpointBytes(folder),
  );
  // Some network file systems report no size at all.
  if (blocks > 0 && bytes > room) {
    refuse(
      `the output needs ${formatBytes(bytes)}, and ${formatBytes(room)} is free. A larger ` +
        `output.every makes it smaller, and so does output.checkpoint false.`,
    );
  }
}

export function writeSummary(folder: string, summary: Summary): void {
  writeWhole(join(folder, FILES.summary), (path) =>
    writeFileSync(path, `${JSON.stringify(summary, undefined, 2)}\n`),
  );
}
