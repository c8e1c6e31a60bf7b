// The table of a sweep; `docs/studies.md` defines the columns.

import type { StudyTable } from '../files/study-folder.js';
import { isSuccess } from '../run/result.js';
import type { SweepEntry } from './sweep.js';

export type SweepRow = Readonly<Record<string, number | string | undefined>>;

function asGiven({ values }: SweepEntry): Record<string, number | string> {
  const read = (text: string): number | string =>
    Number.isFinite(Number(text)) ? Number(text) : text;
  return Object.fromEntries(Object.entries(values).map(([path, text]) => [path, read(text)]));
}

/** A run that failed shows its work, and nothing that could pass for a result. */
function rowOf(entry: SweepEntry): SweepRow {
  const { status, reason, summary } = entry.outcome;
  const result = summary && isSuccess(summary) ? summary : undefined;
  return {
    ...{ point: entry.point, ...asGiven(entry), status, reason },
    ...{
      iterations: summary?.iterations,
      sweeps: summary?.sweeps,
      seconds: summary?.seconds.total,
    },
    ...{ mass: result?.mass, energy: result?.energy, chemicalPotential: result?.chemicalPotential },
    ...result?.scattering,
    ...(result?.survival !== undefined && {
      survival: result.survival,
      ionisation: result.ionisation,
    }),
  };
}

export function sweepTable(problem: unknown, entries: readonly SweepEntry[]): StudyTable<SweepRow> {
  const rows = entries.map(rowOf);
  const isStationary = entries.some(({ plan }) => plan?.isStationary);
  const hasInflow = entries.some(({ plan }) => plan?.hasInflow);
  const hasLaser = entries.some(({ plan }) => plan?.hasLaser);
  const columns = [
    ...['point', ...Object.keys(entries[0].values), 'status', 'iterations', 'sweeps'],
    ...['mass', 'energy', ...(isStationary ? ['chemicalPotential'] : [])],
    ...(hasInflow ? ['transmission', 'reflection'] : []),
    ...(hasLaser ? ['survival', 'ionisation'] : []),
    ...['seconds', 'reason'],
  ];
  const points = entries.map((entry) => ({
    point: entry.point,
    values: asGiven(entry),
    ...entry.outcome,
  }));
  return { json: { problem, points }, columns, rows };
}
