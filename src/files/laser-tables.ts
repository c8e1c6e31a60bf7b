// The two tables that a run with a laser writes at its end.

import { join } from 'node:path';
import type { NdArray } from 'ndarray';
import type { LaserResponse } from '../run/evolution.js';
import type { Harmonics } from '../run/harmonics.js';
import { OutputFile, withFile, writeWhole } from './output-file.js';
import { FILES } from './output-folder.js';

const ROWS_IN_WRITE = 1000;

function appendColumns(file: OutputFile, table: Readonly<Record<string, Float64Array>>): void {
  const columns = Object.values(table);
  const [{ length }] = columns;
  let text = `${Object.keys(table).join(',')}\n`;
  for (let row = 0; row < length; row++) {
    text += `${columns.map((column) => column[row]).join(',')}\n`;
    if ((row + 1) % ROWS_IN_WRITE !== 0 && row + 1 < length) continue;
    file.append(text);
    text = '';
  }
}

function writeColumns(path: string, table: Readonly<Record<string, Float64Array>>): void {
  writeWhole(path, (partial) =>
    withFile(new OutputFile(partial), (file) => appendColumns(file, table)),
  );
}

export function writeLaserTables(
  folder: string,
  response: LaserResponse,
  harmonics: Harmonics,
): void {
  const views = Object.entries(harmonics) as [string, NdArray<Float64Array>][];
  writeColumns(join(folder, FILES.response), response);
  writeColumns(
    join(folder, FILES.harmonics),
    Object.fromEntries(views.map(([name, { data }]) => [name, data])),
  );
}
