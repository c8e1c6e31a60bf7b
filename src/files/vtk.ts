// `run.pvd`: the snapshots of a rectangle as a time series of VTK images; see `docs/output.md`.
//
// An image is XML, with its arrays appended as raw bytes, each after its length. In them x varies
// fastest, and in a snapshot y does.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cellWidth, type Grid, nodeCount } from '../../equations/grid.js';
import { type Pair, pairOf } from '../../equations/plane.js';
import { StoredNpy } from './npy.js';
import { OutputFile, withFile, writeWhole } from './output-file.js';
import { FILES } from './output-folder.js';
import { piecePath, PIECES_FOLDER } from './vtk-pieces.js';

type Quantity = (re: number, im: number) => number;

const ARRAYS: readonly (readonly [name: string, of: Quantity])[] = [
  ['re', (re) => re],
  ['im', (_re, im) => im],
  ['density', (re, im) => re * re + im * im],
];

const VALUE_BYTES = Float64Array.BYTES_PER_ELEMENT;
const LENGTH_BYTES = BigUint64Array.BYTES_PER_ELEMENT;

/** The nodes that are in memory at a time, unless one column has more. */
const BLOCK = 2 ** 20;

/** A file takes a block of the disk for its XML. */
const BYTES_BESIDE_ARRAYS = 4096;

const CLOSING = '\n  </AppendedData>\n</VTKFile>\n';

export function vtkBytes(nodes: number, snapshots: number): number {
  return snapshots * (ARRAYS.length * VALUE_BYTES * nodes + BYTES_BESIDE_ARRAYS);
}

function prologue(type: string): string {
  return `<?xml version="1.0"?>\n<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">`;
}

function opening([x, y]: Pair<Grid>, arrayBytes: number): string {
  const extent = `0 ${nodeCount(x) - 1} 0 ${nodeCount(y) - 1} 0 0`;
  const place = `Origin="${x.from} ${y.from} 0" Spacing="${cellWidth(x)} ${cellWidth(y)} 1"`;
  return [
    prologue('ImageData'),
    `  <ImageData WholeExtent="${extent}" ${place}>`,
    `    <Piece Extent="${extent}">`,
    '      <PointData Scalars="density">',
    ...ARRAYS.map(
      ([name], index) =>
        `        <DataArray Name="${name}" type="Float64" format="appended" offset="${index * arrayBytes}"/>`,
    ),
    '      </PointData>',
    '    </Piece>',
    '  </ImageData>',
    '  <AppendedData encoding="raw">',
    '_',
  ].join('\n');
}

function rowByRow(block: Float64Array, rows: number, of: Quantity): Float64Array {
  const values = new Float64Array(block.length / 2);
  const columns = values.length / rows;
  for (let column = 0, at = 0; column < columns; column++) {
    for (let row = 0; row < rows; row++, at += 2)
      values[row * columns + column] = of(block[at], block[at + 1]);
  }
  return values;
}

/** Writes some columns of an array. `position` is that of their first node. */
function writeColumns(
  file: OutputFile,
  position: number,
  values: Float64Array,
  [nx, ny]: Pair<number>,
): void {
  const columns = values.length / ny;
  if (columns === nx) return void file.writeAt(position, values);
  for (let row = 0; row < ny; row++) {
    const part = values.subarray(row * columns, (row + 1) * columns);
    file.writeAt(position + VALUE_BYTES * row * nx, part);
  }
}

function writeImage(file: OutputFile, grids: Pair<Grid>, stored: StoredNpy, index: number): void {
  const [nx, ny] = pairOf((axis) => nodeCount(grids[axis]));
  const length = VALUE_BYTES * nx * ny;
  const start = file.writeAt(0, opening(grids, LENGTH_BYTES + length));
  const startOf = (array: number): number => start + array * (LENGTH_BYTES + length);
  const columns = Math.ceil(BLOCK / ny);
  ARRAYS.forEach((_, array) => file.writeAt(startOf(array), BigUint64Array.of(BigInt(length))));
  for (let from = 0; from < nx; from += columns) {
    const to = Math.min(from + columns, nx);
    const block = stored.read((index * nx + from) * ny, (index * nx + to) * ny);
    ARRAYS.forEach(([, of], array) => {
      const position = startOf(array) + LENGTH_BYTES + VALUE_BYTES * from;
      writeColumns(file, position, rowByRow(block, ny, of), [nx, ny]);
    });
  }
  file.writeAt(startOf(ARRAYS.length), CLOSING);
}

function collection(times: Float64Array): string {
  const entries = Array.from(
    times,
    (time, index) => `    <DataSet timestep="${time}" file="${piecePath(index, times.length)}"/>`,
  );
  const lines = ['  <Collection>', ...entries, '  </Collection>', '</VTKFile>'];
  return `${prologue('Collection')}\n${lines.join('\n')}\n`;
}

/** The collection comes last, so one that exists has all its images. */
export function writeVtk(folder: string, grids: Pair<Grid>): void {
  const snapshots = new StoredNpy(join(folder, FILES.snapshots), 'complex128');
  const [count] = snapshots.shape;
  const times = new StoredNpy(join(folder, FILES.times), 'float64').read(0, count);
  mkdirSync(join(folder, PIECES_FOLDER), { recursive: true });
  for (let index = 0; index < count; index++) {
    const image = new OutputFile(join(folder, piecePath(index, count)));
    withFile(image, (file) => writeImage(file, grids, snapshots, index));
  }
  writeWhole(join(folder, FILES.vtk), (path) => writeFileSync(path, collection(times)));
}
