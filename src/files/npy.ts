// NumPy's .npy format, version 1.0: six magic bytes, the version, the length of the header as
// two bytes, a Python dict padded with spaces, and then the values in C order.

import { OutputFile } from './output-file.js';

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

/** An array that grows along its first axis. The file can be loaded after every append. */
export class NpyStream {
  private readonly file: OutputFile;
  private rows = 0;

  constructor(
    path: string,
    private readonly type: NpyType,
    private readonly rowShape: readonly number[],
  ) {
    this.file = new OutputFile(path);
    this.file.append(header(type, [0, ...rowShape]));
  }

  /** Adds any whole number of rows. */
  append(values: Float64Array): void {
    const rowLength = this.rowShape.reduce(
      (size, axis) => size * axis,
      this.type === 'complex128' ? 2 : 1,
    );
    this.file.append(values);
    this.rows += values.length / rowLength;
    this.file.writeAt(0, header(this.type, [this.rows, ...this.rowShape]));
  }

  close(): void {
    this.file.close();
  }
}

export function writeNpyVector(path: string, type: NpyType, values: Float64Array): void {
  const stream = new NpyStream(path, type, []);
  try {
    stream.append(values);
  } finally {
    stream.close();
  }
}
