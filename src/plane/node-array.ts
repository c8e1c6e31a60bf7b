// A potential or a state on a rectangle that is given as `{ file }`: an array with a value for each node.

import { basename } from 'node:path';
import { z } from 'zod';
import { type Grid, nodeCount } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { Pair } from '../../equations/plane.js';
import { type CheckedField, section } from '../../equations/schema-kit.js';
import { type ComplexArray, sharedComplexArray } from '../../numerics/complex.js';
import { isNpy, type NpyArray, readNpy, spellShape } from '../files/data/array.js';
import { DataError } from '../files/data/columns.js';
import { readDataBytes } from '../files/data/source.js';
import { formulaOr, readingFile } from '../problem/data-file.js';

export interface NodeArray {
  readonly given: { readonly file: string };
  readonly reading: string;
  readonly shape: readonly number[];
  /** With y varying fastest. */
  readonly values: ComplexArray;
}

export type PlaneProfile = CheckedField | NodeArray;

function placeOf(shape: readonly number[], node: number): string {
  return `index (${Math.floor(node / shape[1])}, ${node % shape[1]})`;
}

function valuesOf(array: NpyArray): ComplexArray {
  const { shape, strides } = array;
  if (shape.length !== 2)
    throw new DataError(`its shape is ${spellShape(shape)}. On a rectangle it must be (nx, ny).`);
  const values = sharedComplexArray(shape[0] * shape[1]);
  for (let at = 0; at < values.length; at++) {
    const node = Math.floor(at / 2);
    const element = Math.floor(node / shape[1]) * strides[0] + (node % shape[1]) * strides[1];
    values[at] = array.part(element, at % 2);
    if (!Number.isFinite(values[at]))
      throw new DataError(`${placeOf(shape, node)} has ${values[at]}, which is no finite number.`);
  }
  return values;
}

function readNodeArray(given: NodeArray['given']): NodeArray {
  const bytes = readDataBytes(given.file);
  if (!isNpy(bytes)) throw new DataError('on a rectangle it must be a .npy array.');
  const array = readNpy(bytes);
  const reading = `${basename(given.file)}, with a value for each node`;
  return { given, reading, shape: array.shape, values: valuesOf(array) };
}

const arrayFile = section({
  file: z
    .string('must be the path of a .npy file.')
    .describe('A `.npy` array of the shape (nx, ny), relative to the problem file.'),
});

export function formulaOrArray<Input>(
  formula: z.ZodType<CheckedField, Input>,
): z.ZodType<PlaneProfile, Input | NodeArray['given']> {
  return formulaOr(formula, readingFile(arrayFile, readNodeArray));
}

export function requireShape(key: string, { given, shape }: NodeArray, grids: Pair<Grid>): void {
  const [has, needs] = [shape, grids.map(nodeCount)].map(spellShape);
  if (has === needs) return;
  const reason = `it has the shape ${has}, and the grid has ${needs} nodes in x and y.`;
  throw new InputError(`${key}.file`, given.file, reason);
}

export function requireReal(key: string, array: NodeArray): NodeArray {
  const at = array.values.findIndex((part, index) => index % 2 === 1 && part !== 0);
  if (at < 0) return array;
  const reason = `at ${placeOf(array.shape, (at - 1) / 2)} it is complex, and a stationary state needs it real.`;
  throw new InputError(`${key}.file`, array.given.file, reason);
}
