// The file that says what a checkpoint is of, and where its parts are. Replacing it is the one act that
// makes a new checkpoint count. `docs/checkpoints.md` has the format.

import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../equations/input-error.js';
import { isMapping } from '../../../equations/schema-kit.js';
import { OutputFile, withFile, writeWhole } from '../output-file.js';
import { checksumOf } from './checksum.js';

const CHECKPOINT_FORMAT = 1;

const MANIFEST = 'manifest.json';

const PART = /^\d+-\d+\.part$/;

/** Some bytes of a part. */
export interface Extent {
  readonly offset: number;
  readonly bytes: number;
  readonly sha256: string;
}

/** What one rank wrote: the subdomains `from` up to but not including `to`. The index ends the file. */
export interface Part {
  readonly file: string;
  readonly from: number;
  readonly to: number;
  readonly index: Extent;
}

/** What the run solves. */
export interface Identity {
  readonly settings: Readonly<Record<string, unknown>>;
  /** A checksum for each key that is given as a data file or as a function. */
  readonly data: Readonly<Record<string, string>>;
}

export interface Manifest extends Identity {
  /** It counts the checkpoints of the run, and is in the names of the parts. */
  readonly generation: number;
  readonly steps: number;
  readonly time: number;
  /** The start needs none. */
  readonly parts: readonly Part[];
}

export function checkpointFolder(out: string): string {
  return join(out, 'checkpoint');
}

export function partName(generation: number, rank: number): string {
  return `${generation}-${rank}.part`;
}

export function hasCheckpoint(out: string): boolean {
  return existsSync(join(checkpointFolder(out), MANIFEST));
}

export function refuseDamaged(out: string, cause: string): never {
  const reason = `its checkpoint is damaged: ${cause}. Restore a copy of the folder, or begin again with --force.`;
  throw new InputError('out', out, reason);
}

function parse(out: string): Record<string, unknown> {
  try {
    const stored: unknown = JSON.parse(
      readFileSync(join(checkpointFolder(out), MANIFEST), 'utf8').trim(),
    );
    return isMapping(stored) ? stored : {};
  } catch (error) {
    if (error instanceof SyntaxError) refuseDamaged(out, `${MANIFEST} is not JSON`);
    throw new InputError('out', out, `its checkpoint cannot be read: ${(error as Error).message}`);
  }
}

export function readManifest(out: string): Manifest {
  const { format, sha256, content } = parse(out);
  if (typeof format === 'number' && format > CHECKPOINT_FORMAT) {
    const reason = `its checkpoint has format ${format}, and this version of waverelax reads format ${CHECKPOINT_FORMAT}. Use a newer version.`;
    throw new InputError('out', out, reason);
  }
  if (format !== CHECKPOINT_FORMAT || !isMapping(content))
    refuseDamaged(out, `${MANIFEST} is no manifest`);
  if (sha256 !== checksumOf(JSON.stringify(content)))
    refuseDamaged(out, `${MANIFEST} does not match its checksum`);
  return content as unknown as Manifest;
}

/** Some systems cannot open or flush a folder, and keep its entries in their own way. */
function flushFolder(folder: string): void {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(folder, 'r');
    fsyncSync(descriptor);
  } catch {
    return;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** If it `isDurable`, it outlasts a crash of the machine too. */
export function writeManifest(out: string, content: Manifest, isDurable: boolean): void {
  const folder = checkpointFolder(out);
  const stored = {
    format: CHECKPOINT_FORMAT,
    sha256: checksumOf(JSON.stringify(content)),
    content,
  };
  writeWhole(join(folder, MANIFEST), (path) =>
    withFile(new OutputFile(path), (file) => {
      file.append(`${JSON.stringify(stored, undefined, 2)}\n`);
      if (isDurable) file.flush();
    }),
  );
  if (isDurable) flushFolder(folder);
}

/** Those of earlier checkpoints, and of one that was never finished. */
export function removeOtherParts(out: string, kept: readonly Part[]): void {
  const folder = checkpointFolder(out);
  const names = new Set(kept.map(({ file }) => file));
  for (const name of readdirSync(folder)) {
    if (PART.test(name) && !names.has(name)) rmSync(join(folder, name), { force: true });
  }
}

/** Files that no run wrote stay. */
export function removeCheckpoint(out: string): void {
  const folder = checkpointFolder(out);
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return;
  for (const name of [MANIFEST, `${MANIFEST}.partial`]) rmSync(join(folder, name), { force: true });
  removeOtherParts(out, []);
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

/** The room that its parts take. */
export function checkpointBytes(out: string): number {
  if (!hasCheckpoint(out)) return 0;
  const folder = checkpointFolder(out);
  return readdirSync(folder)
    .filter((name) => PART.test(name))
    .reduce(
      (sum, name) => sum + (statSync(join(folder, name), { throwIfNoEntry: false })?.size ?? 0),
      0,
    );
}
