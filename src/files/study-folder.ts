// The table of a study, as `NAME.csv` and `NAME.json`; `docs/studies.md` describes them.

import { existsSync, mkdirSync, readdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import papaparse from 'papaparse';
import { checkDestination, refuseTaken, removeRun } from './output-folder.js';
import { writeWhole } from './output-file.js';
import { removeReport } from './report-file.js';

/** The version of those two files. */
const STUDY_FORMAT = 1;

/** Writing the whole table after every run would slow a study of many small ones. */
const UPDATE_MILLISECONDS = 1000;

export type StudyName = 'scale' | 'sweep' | 'spectrum';

export interface StudyTable<Row extends object = object> {
  readonly json: object;
  readonly columns: readonly string[];
  /** A missing value is an empty cell. */
  readonly rows: readonly Row[];
}

/** A spreadsheet would evaluate such text. It gets an apostrophe in front, and numbers do not. */
const SPREADSHEET_FORMULA = /^(\s*[=+\-@]|[\t\r])/;

export function csvOf({ columns, rows }: StudyTable): string {
  return papaparse.unparse(
    { fields: [...columns], data: [...rows] },
    { newline: '\n', escapeFormulae: SPREADSHEET_FORMULA },
  );
}

export function jsonOf({ json }: StudyTable): string {
  return JSON.stringify({ format: STUDY_FORMAT, ...json }, undefined, 2);
}

function pointFoldersIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory() && /^point-\d+$/.test(entry.name))
    .map(({ name }) => join(folder, name));
}

export class StudyFolder {
  private readonly earlierPoints: readonly string[];
  private timer?: NodeJS.Timeout;

  /** Refuses a folder that cannot take the study. It writes nothing yet. */
  constructor(
    private readonly folder: string,
    private readonly name: StudyName,
    force: boolean,
    bytes = 0,
  ) {
    checkDestination(folder, true, bytes);
    this.earlierPoints = name === 'sweep' ? pointFoldersIn(folder) : [];
    const hasTable = ['csv', 'json'].some((extension) => existsSync(this.path(extension)));
    if ((hasTable || this.earlierPoints.length > 0) && !force) refuseTaken(folder);
  }

  /** An earlier sweep's points would pass for this one's. Files that no run wrote stay. */
  removeEarlierPoints(): void {
    for (const point of this.earlierPoints) {
      removeRun(point);
      if (readdirSync(point).length === 0) rmdirSync(point);
    }
  }

  write(table: StudyTable): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    mkdirSync(this.folder, { recursive: true });
    // It would show another table than this one.
    removeReport(this.folder);
    writeWhole(this.path('csv'), (path) => writeFileSync(path, `${csvOf(table)}\n`));
    writeWhole(this.path('json'), (path) => writeFileSync(path, `${jsonOf(table)}\n`));
  }

  /** For a study under way, which a failed write must not end. The last `write` reports a fault. */
  update(table: StudyTable): void {
    try {
      this.write(table);
    } catch {
      return;
    }
  }

  /** One update soon, however often it is asked for until then. */
  updateSoon(tableOf: () => StudyTable): void {
    this.timer ??= setTimeout(() => this.update(tableOf()), UPDATE_MILLISECONDS).unref();
  }

  private path(extension: string): string {
    return join(this.folder, `${this.name}.${extension}`);
  }
}
