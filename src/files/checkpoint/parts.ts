// The parts of a checkpoint: records, one after another, and then their index. An array of doubles is
// stored as it lies in memory, and anything else as CBOR (RFC 8949), which keeps every bit of a number.

import { closeSync, fstatSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { Decoder } from 'cbor-x/decode';
import { Encoder } from 'cbor-x/encode';
import type { Keeper, Kept } from '../../run/keeping.js';
import { OutputFile } from '../output-file.js';
import { readFully } from '../read-fully.js';
import { checksumOf } from './checksum.js';
import { checkpointFolder, type Extent, type Part, refuseDamaged } from './manifest.js';

const CODING = { useRecords: false, alwaysUseFloat: true, copyBuffers: true };

interface Entry extends Extent {
  readonly type: 'float64' | 'cbor';
}

type Index = Record<string, Entry | undefined>;

function keyOf(name: string, subdomain?: number): string {
  return subdomain === undefined ? name : `${name}@${subdomain}`;
}

export class PartWriter implements Keeper {
  private readonly path: string;
  private readonly file: OutputFile;
  private readonly encoder = new Encoder(CODING);
  private readonly index: Index = {};
  private from = Infinity;
  private to = 0;

  /** Only the first part has what belongs to no subdomain. */
  constructor(
    out: string,
    private readonly name: string,
    private readonly isFirst: boolean,
  ) {
    this.path = join(checkpointFolder(out), name);
    this.file = new OutputFile(this.path);
  }

  put(name: string, value: unknown, subdomain?: number): void {
    if (subdomain === undefined && !this.isFirst) return;
    this.index[keyOf(name, subdomain)] =
      value instanceof Float64Array
        ? { type: 'float64', ...this.append(value) }
        : { type: 'cbor', ...this.append(this.encoder.encode(value)) };
    if (subdomain === undefined) return;
    this.from = Math.min(this.from, subdomain);
    this.to = Math.max(this.to, subdomain + 1);
  }

  finish(isDurable: boolean): Part {
    const index = this.append(Buffer.from(JSON.stringify(this.index)));
    if (isDurable) this.file.flush();
    this.file.close();
    return { file: this.name, from: this.from, to: this.to, index };
  }

  /** A full disk needs the room for the summary. */
  discard(): void {
    this.file.close();
    rmSync(this.path, { force: true });
  }

  private append(data: ArrayBufferView): Extent {
    const offset = this.file.length;
    this.file.append(data);
    return { offset, bytes: data.byteLength, sha256: checksumOf(data) };
  }
}

class PartReader {
  private readonly descriptor: number;
  private index?: Index;

  constructor(
    private readonly out: string,
    private readonly part: Part,
  ) {
    try {
      this.descriptor = openSync(join(checkpointFolder(out), part.file), 'r');
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      refuseDamaged(out, code === 'ENOENT' ? `${part.file} is missing` : message);
    }
  }

  get(key: string): unknown {
    const entry = (this.index ??= this.readIndex())[key];
    if (!entry) return undefined;
    const bytes = this.read(entry);
    return entry.type === 'float64'
      ? new Float64Array(bytes)
      : new Decoder(CODING).decode(new Uint8Array(bytes));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private readIndex(): Index {
    const { file, index } = this.part;
    const { size } = fstatSync(this.descriptor);
    const expected = index.offset + index.bytes;
    if (size !== expected)
      refuseDamaged(this.out, `${file} has ${size} bytes in place of ${expected}`);
    return JSON.parse(Buffer.from(this.read(index)).toString()) as Index;
  }

  private read({ offset, bytes, sha256 }: Extent): ArrayBuffer {
    const view = new DataView(new ArrayBuffer(bytes));
    if (!readFully(this.descriptor, view, offset) || checksumOf(view) !== sha256)
      refuseDamaged(this.out, `${this.part.file} does not match its checksum`);
    return view.buffer;
  }
}

/** A rank opens only the parts that have its subdomains, and the first. */
export class StoredParts implements Kept {
  private readonly readers = new Map<Part, PartReader>();

  constructor(
    private readonly out: string,
    private readonly parts: readonly Part[],
  ) {}

  get(name: string, subdomain?: number): unknown {
    const part = this.parts.find(({ to }) => subdomain === undefined || subdomain < to);
    if (!part) return refuseDamaged(this.out, `no part has the subdomain ${subdomain}`);
    const reader = this.readers.get(part) ?? new PartReader(this.out, part);
    this.readers.set(part, reader);
    return reader.get(keyOf(name, subdomain));
  }

  close(): void {
    for (const reader of this.readers.values()) reader.close();
    this.readers.clear();
  }
}
