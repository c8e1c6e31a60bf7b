import { createHash, type Hash } from 'node:crypto';
import { closeSync, openSync, readSync } from 'node:fs';
import { OutputFile } from './output-file.js';

const CHUNK_BYTES = 2 ** 20;

/** The SHA-256 of the first so many bytes, still open for more. */
export function hashOfStart(path: string, bytes: number): Hash {
  const hash = createHash('sha256');
  const chunk = Buffer.alloc(Math.min(bytes, CHUNK_BYTES));
  const descriptor = openSync(path, 'r');
  try {
    for (let left = bytes, read = 1; left > 0 && read > 0; left -= read) {
      read = readSync(descriptor, chunk, 0, Math.min(left, chunk.length), null);
      hash.update(chunk.subarray(0, read));
    }
  } finally {
    closeSync(descriptor);
  }
  return hash;
}

/** A table that grows, with the checksum by which a resumed run knows that it was not edited. */
export class TableFile extends OutputFile {
  private readonly hash: Hash;

  /** With `bytes`, it goes on after so many of the file that is there. */
  constructor(path: string, bytes?: number) {
    super(path, bytes === undefined ? 'new' : 'existing');
    this.hash = hashOfStart(path, bytes ?? 0);
    if (bytes !== undefined) this.cutAt(bytes);
  }

  get checksum(): string {
    return this.hash.copy().digest('hex');
  }

  override append(row: string): void {
    super.append(row);
    this.hash.update(row);
  }
}
