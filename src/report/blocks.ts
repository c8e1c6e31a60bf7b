// The parts that reports of every kind are made of.

import { isMapping } from '../../equations/schema-kit.js';
import { counted, type Row } from '../describe/text.js';
import { isSuccess } from '../run/result.js';
import { PHASES, type PhaseSeconds } from '../studies/cost-model.js';
import type { Axis, Bars, Chart, Section, Series, Table, Verdict } from './content.js';

const LONGEST_TEXT = 2000;
const LONGEST_CELL = 400;
const MOST_ROWS = 500;

function clipped(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

function canShow({ scale }: Axis, value: number): boolean {
  return Number.isFinite(value) && (value > 0 || (scale !== 'log' && scale !== 'doubling'));
}

/** Without the points that its axes cannot show. If only guides are left, there is no chart. */
export function chart(draft: Omit<Chart, 'kind'>): Chart[] {
  const series = draft.series
    .map((one) => ({
      ...one,
      points: one.points.filter(([x, y]) => canShow(draft.x, x) && canShow(draft.y, y)),
    }))
    .filter(({ points }) => points.length > 0);
  return series.some(({ style }) => style !== 'guide') ? [{ kind: 'chart', ...draft, series }] : [];
}

export function guide(note: string, points: Series['points']): Series {
  return { name: '', style: 'guide', note, points };
}

/** Sections that have nothing to show are left out. */
export function sections(...all: [heading: string, blocks: Section['blocks']][]): Section[] {
  return all.flatMap(([heading, blocks]) => (blocks.length > 0 ? [{ heading, blocks }] : []));
}

export function facts(rows: readonly Row[]): Table {
  const shown = rows.slice(0, MOST_ROWS);
  return {
    kind: 'table',
    rows: shown.map((row) => row.map((text) => clipped(text, LONGEST_TEXT))),
  };
}

export function spell(value: unknown): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function flatten(value: unknown, path: string): Row[] {
  if (!isMapping(value)) return [[path, spell(value)]];
  return Object.entries(value).flatMap(([key, inner]) =>
    flatten(inner, path === '' ? key : `${path}.${key}`),
  );
}

/** A row for each setting, under the path that `--set` takes. */
export function settingsTable(settings: unknown): Table {
  return facts(flatten(settings, ''));
}

export function hasFailed({ status }: { readonly status?: string }): boolean {
  return status !== undefined && !isSuccess({ status });
}

export type Column<Item> = readonly [heading: string, cell: (item: Item) => string | undefined];

/** Columns with nothing in them are left out. `file` has all the rows. */
export function listing<Item extends { readonly status?: string }>(
  items: readonly Item[],
  columns: readonly Column<Item>[],
  file: string,
): Table {
  const shown = items.slice(0, MOST_ROWS);
  const filled = columns.filter(([, cell]) => shown.some((item) => cell(item)));
  return {
    kind: 'table',
    header: filled.map(([heading]) => heading),
    rows: shown.map((item) => filled.map(([, cell]) => clipped(cell(item) ?? '', LONGEST_CELL))),
    failed: shown.flatMap((item, index) => (hasFailed(item) ? [index] : [])),
    caption:
      shown.length < items.length
        ? `These are the first ${MOST_ROWS} of the ${counted(items.length, 'row')} in ${file}.`
        : undefined,
  };
}

export function studyVerdict(statuses: readonly string[], noun: string): Verdict {
  const failed = statuses.filter((status) => hasFailed({ status }));
  const all = counted(statuses.length, noun);
  if (failed.length === 0) return { tone: 'good', headline: `${all}, all converged` };
  const tally = [...new Set(failed)].map(
    (status) => `${failed.filter((one) => one === status).length} × ${status}`,
  );
  return {
    tone: 'bad',
    headline: `${failed.length} of ${all} did not converge`,
    detail: tally.join(', '),
  };
}

export function timeSplit(runs: readonly (readonly [string, Partial<PhaseSeconds>])[]): Bars {
  return {
    kind: 'bars',
    id: 'time-split',
    title: 'Where the time went',
    caption:
      'By the wall clock. Local is the subdomain solves, interface is the work of one thread ' +
      'between them, waiting is for slower threads, and output is the snapshots.',
    parts: PHASES,
    bars: runs.map(([name, seconds]) => ({
      name,
      values: PHASES.map((phase) => seconds[phase] ?? 0),
    })),
  };
}

export function groupBy<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => string,
): [key: string, members: Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const members = groups.get(key) ?? [];
    members.push(item);
    groups.set(key, members);
  }
  return [...groups];
}
