// Which process writes to a folder, so that a run which is still under way is not resumed beside itself.
// Only a process on the same machine can be seen.

import { readFileSync, rmSync, statSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../equations/input-error.js';
import { OutputFile, withFile } from '../output-file.js';
import { checkpointFolder, OWNER } from './manifest.js';

interface Owner {
  readonly host: string;
  readonly pid: number;
  /** Tells it from a later process with the same number. */
  readonly started?: string;
  /** Tells the folder from a copy of it. */
  readonly inode: number;
}

/** Nothing for a process that has ended, or where there is no /proc. */
function startOf(pid: number): string | undefined {
  try {
    const status = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const [state, ...fields] = status.slice(status.lastIndexOf(')') + 2).split(' ');
    return state === 'Z' ? undefined : fields[18];
  } catch {
    return undefined;
  }
}

function pathOf(out: string): string {
  return join(checkpointFolder(out), OWNER);
}

/** A process that was killed while it wrote the file leaves none that can be read. */
function readOwner(out: string): Owner | undefined {
  try {
    return JSON.parse(readFileSync(pathOf(out), 'utf8')) as Owner;
  } catch {
    return undefined;
  }
}

export function requireNoOwner(out: string): void {
  const owner = readOwner(out);
  if (owner?.host !== hostname() || !owner.started || owner.started !== startOf(owner.pid)) return;
  if (owner.inode !== statSync(out).ino) return;
  throw new InputError('out', out, `its run is still under way, as process ${owner.pid}.`);
}

export function takeOwnership(out: string): void {
  const owner: Owner = {
    host: hostname(),
    pid: process.pid,
    started: startOf(process.pid),
    inode: statSync(out).ino,
  };
  releaseOwnership(out);
  withFile(new OutputFile(pathOf(out)), (file) => file.append(`${JSON.stringify(owner)}\n`));
}

export function releaseOwnership(out: string): void {
  rmSync(pathOf(out), { force: true });
}
