// The way in for runs, studies and `waverelax report`. Load it only when a report is due.

import type { Footage } from '../../subdomains/film.js';
import { storeReport } from '../files/report-file.js';
import { writeNotes } from '../files/report-notes.js';
import type { AnyPlan } from '../plan/plan.js';
import { equationRows } from '../describe/equation.js';
import { pageOf } from './html.js';
import { type Kind, readReport } from './read.js';

/** Returns the path of the page. */
export function writeReport(folder: string, kind?: Kind): string {
  return storeReport(folder, pageOf(readReport(folder, kind)));
}

export function writeRunReport(folder: string, plan: AnyPlan, footage?: Footage): void {
  writeNotes(folder, { equation: equationRows(plan), footage });
  writeReport(folder, 'summary');
}

/** Returns a warning in place of an error. */
export function attemptReport(write: () => unknown): string[] {
  try {
    write();
    return [];
  } catch (error) {
    return [`the report could not be written: ${(error as Error).message}`];
  }
}
