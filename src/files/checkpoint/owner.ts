// Which process writes to a folder, so that a run which is still under way is neither resumed nor replaced.
// Only a process on the same machine can be seen.

import {
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../../equations/input-error.js';
import { checkpointFolder } from './manifest.js';

const OWNER = 'owner.json';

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
  throw new InputError(
    'out',
    out,
    `it holds another run, still under way, as process ${owner.pid}.`,
  );
}

/** Returns whether there was none. A link makes the file whole in one act, where the system has links. */
function tryToPlace(owner: Owner, path: string): boolean {
  const text = `${JSON.stringify(owner)}\n`;
  const draft = `${path}.${owner.pid}`;
  try {
    writeFileSync(draft, text);
    try {
      linkSync(draft, path);
    } catch {
      writeFileSync(path, text, { flag: 'wx' });
    }
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return false;
    throw error;
  } finally {
    rmSync(draft, { force: true });
  }
}

export function takeOwnership(out: string): void {
  mkdirSync(checkpointFolder(out), { recursive: true });
  const owner: Owner = {
    host: hostname(),
    pid: process.pid,
    started: startOf(process.pid),
    inode: statSync(out).ino,
  };
  while (!tryToPlace(owner, pathOf(out))) {
    requireNoOwner(out);
    rmSync(pathOf(out), { force: true });
  }
}

export function releaseOwnership(out: string): void {
  const folder = checkpointFolder(out);
  rmSync(pathOf(out), { force: true });
  if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
}
