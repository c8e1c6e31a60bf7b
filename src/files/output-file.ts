import {
  closeSync,
  fsyncSync,
  ftruncateSync,
  openSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';

/** One system call moves less than 2 GiB. */
const CHUNK_BYTES = 2 ** 28;

export function* chunksOfBytes(view: ArrayBufferView): Generator<Uint8Array> {
  for (let done = 0; done < view.byteLength; done += CHUNK_BYTES) {
    yield new Uint8Array(
      view.buffer,
      view.byteOffset + done,
      Math.min(CHUNK_BYTES, view.byteLength - done),
    );
  }
}

/** A file that is written piece by piece, and whose errors name it. */
export class OutputFile {
  private readonly descriptor: number;
  /** Where the next piece goes. */
  length = 0;
  private isClosed = false;

  /** A new one fails if the file exists, so two runs can never write into one another's. */
  constructor(
    private readonly path: string,
    age: 'new' | 'existing' = 'new',
  ) {
    this.descriptor = openSync(path, age === 'new' ? 'wx' : 'r+');
  }

  append(data: string | ArrayBufferView): void {
    this.length += this.writeAt(this.length, data);
  }

  /** Returns the count of bytes. */
  writeAt(position: number, data: string | ArrayBufferView): number {
    let at = position;
    for (const chunk of chunksOfBytes(typeof data === 'string' ? Buffer.from(data) : data)) {
      for (let done = 0; done < chunk.length;)
        done += this.naming(() =>
          writeSync(this.descriptor, chunk, done, chunk.length - done, at + done),
        );
      at += chunk.length;
    }
    return at - position;
  }

  /** Drops all that follows so many bytes. */
  cutAt(length: number): this {
    this.naming(() => ftruncateSync(this.descriptor, length));
    this.length = length;
    return this;
  }

  /** Waits until it is on the disk. */
  flush(): void {
    this.naming(() => fsyncSync(this.descriptor));
  }

  close(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.naming(() => closeSync(this.descriptor));
  }

  private naming<Result>(write: () => Result): Result {
    try {
      return write();
    } catch (cause) {
      throw new Error(`could not write ${this.path}: ${(cause as Error).message}`, { cause });
    }
  }
}

export function withFile(file: OutputFile, write: (file: OutputFile) => void): void {
  try {
    write(file);
  } finally {
    file.close();
  }
}

export function partialOf(path: string): string {
  return `${path}.partial`;
}

/** A reader finds the whole file or none of it. */
export function writeWhole(path: string, write: (path: string) => void): void {
  const partial = partialOf(path);
  try {
    rmSync(partial, { force: true });
    write(partial);
    renameSync(partial, path);
  } finally {
    rmSync(partial, { force: true });
  }
}
