// NumPy's .npy format, version 1.0: six magic bytes, the version, the length of the header as
// two bytes, a Python dict padded with spaces, and then the values in C order.

import { closeSync, openSync } from 'node:fs';
import type { Portion } from '../../numerics/portion.js';
import { OutputFile, withFile } from './output-file.js';
import { readFully } from './read-fully.js';

const DESCRIPTORS = { float64: '<f8', complex128: '<c16' };

export type NpyType = keyof typeof DESCRIPTORS;

/** Fixed, so that the shape can be rewritten in place as the file grows. */
const HEADER_BYTES = 128;
const PREFIX_BYTES = 10;

function header(type: NpyType, shape: readonly number[]): Buffer {
  const tuple = shape.length === 1 ? `(${shape[0]},)` : `(${shape.join(', ')})`;
  const dict = `{'descr': '${DESCRIPTORS[type]}', 'fortran_order': False, 'shape': ${tuple}, }`;
  const prefix = `\x93NUMPY\x01\x00${String.fromCharCode(HEADER_BYTES - PREFIX_BYTES)}\x00`;
  return Buffer.from(`${(prefix + dict).padEnd(HEADER_BYTES - 1)}\n`, 'latin1');
}

function bytesIn(type: NpyType, shape: readonly number[]): number {
  return shape.reduce((size, axis) => size * axis, type === 'complex128' ? 16 : 8);
}

/** The size of a whole file. */
export function npyBytes(type: NpyType, shape: readonly number[]): number {
  return HEADER_BYTES + bytesIn(type, shape);
}

/** An array that grows along its first axis. The file can be loaded after every append. */
export class NpyStream {
  private readonly file: OutputFile;
  private rows = 0;

  /** With `keptRows`, the file exists, and goes on after so many. */
  constructor(
    path: string,
    private readonly type: NpyType,
    private readonly rowShape: readonly number[],
    keptRows?: number,
  ) {
    this.file = new OutputFile(path, keptRows === undefined ? 'new' : 'existing');
    this.count(keptRows ?? 0);
    if (keptRows !== undefined) this.file.cutAt(this.file.length);
  }

  /** Adds any whole number of rows. */
  append(values: Float64Array): void {
    this.file.append(values);
    this.count(values.byteLength / bytesIn(this.type, this.rowShape));
  }

  /** Adds rows that `writeNpyPart` fills. */
  count(rows: number): void {
    const shape = [(this.rows += rows), ...this.rowShape];
    this.file.writeAt(0, header(this.type, shape));
    this.file.length = npyBytes(this.type, shape);
  }

  flush(): void {
    this.file.flush();
  }

  close(): void {
    this.file.close();
  }
}

/** Writes into a file that exists, from the value `first` on. Closing it shows that to other machines. */
export function writeNpyPart(path: string, type: NpyType, { first, values }: Portion): void {
  withFile(new OutputFile(path, 'existing'), (file) =>
    file.writeAt(npyBytes(type, [first]), values),
  );
}

export function writeNpyVector(path: string, type: NpyType, values: Float64Array): void {
  const stream = new NpyStream(path, type, []);
  try {
    stream.append(values);
  } finally {
    stream.close();
  }
}

/** A piece that stays in cache between the read and its use. */
const PIECE_DOUBLES = 2 ** 15;

/** Reads a file that `NpyStream` wrote, a piece at a time, so its size does not matter. */
export class StoredNpy {
  readonly shape: readonly number[];
  private readonly doublesInValue: number;

  constructor(
    private readonly path: string,
    type: NpyType,
  ) {
    const bytes = Buffer.alloc(HEADER_BYTES);
    this.fill(bytes, 0);
    const tuple = /'shape': \(([\d, ]*)\)/.exec(bytes.toString('latin1'))?.[1] ?? '';
    this.shape = tuple.match(/\d+/g)?.map(Number) ?? [];
    this.doublesInValue = type === 'complex128' ? 2 : 1;
    if (!bytes.equals(header(type, this.shape)))
      throw new Error(`${path} is not the ${type} array that a run writes.`);
  }

  /** The values `from` up to but not including `to`, in C order. */
  read(from: number, to: number): Float64Array {
    return this.readInto(new Float64Array(this.doublesInValue * (to - from)), from);
  }

  /** The same in pieces, each with its distance from `from`, and good until the next. */
  *pieces(from: number, to: number): Generator<[values: Float64Array, offset: number]> {
    const storage = new Float64Array(PIECE_DOUBLES);
    for (let at = from; at < to; at += PIECE_DOUBLES / this.doublesInValue) {
      yield [this.readInto(storage.subarray(0, this.doublesInValue * (to - at)), at), at - from];
    }
  }

  readInto(values: Float64Array, from: number): Float64Array {
    this.fill(values, HEADER_BYTES + values.BYTES_PER_ELEMENT * this.doublesInValue * from);
    return values;
  }

  private fill(target: Uint8Array | Float64Array, position: number): void {
    const descriptor = openSync(this.path, 'r');
    try {
      if (!readFully(descriptor, target, position)) throw new Error(`${this.path} is cut short.`);
    } finally {
      closeSync(descriptor);
    }
  }
}
