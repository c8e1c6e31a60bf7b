// From a data file to values at rising positions.

import type { ComplexArray } from '../../../numerics/complex.js';
import { decodeText } from '../text.js';
import { isNpy, readNpy, sheetOfArray, spellShape } from './array.js';
import { type Columns, DataError, type Sheet } from './columns.js';
import {
  type GivenColumns,
  refuseAmbiguous,
  selectColumns,
  selectGiven,
  type Selection,
  type Subject,
} from './names.js';
import { readDataBytes } from './source.js';
import { tableIn } from './table.js';

export interface Samples {
  /** With none, there is a value for each node. */
  readonly positions?: Float64Array;
  readonly values: ComplexArray;
  /** Where the file has a value, such as `line 12`. */
  readonly placeOf: (index: number) => string;
  /** For messages: which columns were taken, and the shape of an array. */
  readonly columns: string;
  readonly shape?: string;
}

function open(path: string): { sheet: Sheet; shape?: string } {
  const bytes = readDataBytes(path);
  if (!isNpy(bytes)) return { sheet: tableIn(decodeText(bytes)) };
  const array = readNpy(bytes);
  return { sheet: sheetOfArray(array), shape: spellShape(array.shape) };
}

function realParts(
  column: ComplexArray,
  what: string,
  { placeOf }: Pick<Samples, 'placeOf'>,
): Float64Array {
  const parts = new Float64Array(column.length / 2);
  for (let row = 0; row < parts.length; row++) {
    if (column[2 * row + 1] !== 0)
      throw new DataError(`${placeOf(row)} has a complex number as ${what}.`);
    parts[row] = column[2 * row];
  }
  return parts;
}

function valuesOf(columns: Columns, hasImaginary: boolean): ComplexArray {
  const [values, imaginary] = columns.values;
  if (!hasImaginary) return values;
  realParts(values, 'a real part', columns);
  realParts(imaginary, 'an imaginary part', columns).forEach(
    (part, row) => (values[2 * row + 1] = part),
  );
  return values;
}

function describe({ names }: Sheet, { x, value, imaginary }: Selection): string {
  const name = (column: number): string => names[column] || `column ${column + 1}`;
  const values = imaginary === undefined ? name(value) : `${name(value)} + i ${name(imaginary)}`;
  return x === undefined ? '' : `${values} against ${name(x)}`;
}

/** 0, 1, 2, … or 1, 2, 3, … before a column that rises or falls throughout: that one may be x. */
function beginsWithCounter(positions: Float64Array, values: ComplexArray): boolean {
  const direction = Math.sign(values[2] - values[0]);
  const counts =
    positions.every((x, row) => x === positions[0] + row) && [0, 1].includes(positions[0]);
  return (
    counts &&
    direction !== 0 &&
    positions.every(
      (_x, row) => row === 0 || Math.sign(values[2 * row] - values[2 * row - 2]) === direction,
    )
  );
}

function checkOrder(positions: Float64Array, { placeOf }: Pick<Samples, 'placeOf'>): void {
  if (positions.length < 2) throw new DataError(`it has one row, at ${placeOf(0)}, and needs two.`);
  const direction = Math.sign(positions[positions.length - 1] - positions[0]) || 1;
  for (let row = 1; row < positions.length; row++) {
    const [before, x] = [positions[row - 1], positions[row]];
    if (Math.sign(x - before) === direction) continue;
    const advice =
      x === before
        ? 'For a jump, give two values of x close together.'
        : 'x must rise or fall throughout.';
    throw new DataError(
      `${placeOf(row)} has x = ${x}, after ${before} at ${placeOf(row - 1)}. ${advice}`,
    );
  }
}

function rising(samples: Samples, positions: Float64Array): Samples {
  checkOrder(positions, samples);
  if (positions[0] < positions[1]) return { ...samples, positions };
  const last = positions.length - 1;
  return {
    ...samples,
    positions: positions.toReversed(),
    values: samples.values.map((_value, at) => samples.values[2 * (last - (at >> 1)) + (at % 2)]),
    placeOf: (row) => samples.placeOf(last - row),
  };
}

export function readSamples(path: string, subject: Subject, given?: GivenColumns): Samples {
  const { sheet, shape } = open(path);
  const selection = given ? selectGiven(sheet, given) : selectColumns(sheet, subject);
  const { x, value, imaginary } = selection;
  const columns = sheet.read([value, imaginary, x].filter((column) => column !== undefined));
  const values = valuesOf(columns, imaginary !== undefined);
  const samples: Samples = {
    values,
    placeOf: columns.placeOf,
    columns: describe(sheet, selection),
    shape,
  };
  if (x === undefined) return samples;
  const positions = realParts(columns.values[columns.values.length - 1], 'x', samples);
  const isGuessed = !given && imaginary !== undefined && sheet.names[x] === '';
  if (isGuessed && beginsWithCounter(positions, values)) refuseAmbiguous(sheet);
  return rising(samples, positions);
}
