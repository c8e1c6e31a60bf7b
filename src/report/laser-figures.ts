// The pulse of a laser, the response to it, and the harmonic spectrum.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { FILES } from '../files/output-folder.js';
import { storedRows } from '../files/stored-table.js';
import { chart } from './blocks.js';
import type { Chart, Point, Series } from './content.js';
import type { StoredRun } from './stored-run.js';
import { Curve, thinned } from './thinning.js';

const COLUMNS = ['field', 'survival', 'ionisation', 'dipole', 'acceleration'] as const;

type Column = (typeof COLUMNS)[number];

/** The spectrum is drawn until it stays below this share of its peak. */
const FAINTEST_POWER = 1e-14;

/** A run that did not end well has only its snapshots. */
function readCurves(folder: string): Record<Column, Point[]> {
  const name = existsSync(join(folder, FILES.response)) ? FILES.response : FILES.observables;
  const curves = COLUMNS.map(() => new Curve());
  for (const row of storedRows<Record<Column | 'time', number>>(join(folder, name)))
    COLUMNS.forEach((column, index) => curves[index].add(row.time, row[column]));
  const entries = COLUMNS.map((column, index) => [column, curves[index].points]);
  return Object.fromEntries(entries) as Record<Column, Point[]>;
}

function line(name: string, points: readonly Point[]): Series {
  return { name, style: 'line', points };
}

function timeCharts(folder: string): Chart[] {
  const { field, survival, ionisation, dipole, acceleration } = readCurves(folder);
  const single = (id: string, title: string, label: string, points: Point[]): Chart[] =>
    chart({ id, title, x: { label: 't' }, y: { label }, series: [line('', points)] });
  return [
    ...single('laser-field', 'The pulse', 'E(t)', field),
    ...chart({
      id: 'survival',
      title: 'Survival and ionisation',
      x: { label: 't' },
      y: { label: 'probability', includes: [0, 1] },
      series: [line('survival', survival), line('ionisation', ionisation)],
    }),
    ...single('dipole', 'Dipole', '⟨x⟩', dipole),
    ...single('acceleration', 'Dipole acceleration', 'd²⟨x⟩/dt²', acceleration),
  ];
}

function spectrumChart(folder: string): Chart[] {
  type Row = { frequency: number; acceleration: number; order?: number };
  const points: Point[] = [];
  let label = 'ω';
  for (const row of storedRows<Row>(join(folder, FILES.harmonics))) {
    points.push([row.order ?? row.frequency, row.acceleration]);
    if (row.order !== undefined) label = 'harmonic order';
  }
  const peak = points.reduce((largest, [, power]) => Math.max(largest, power), 0);
  const last = points.findLastIndex(([, power]) => power > FAINTEST_POWER * peak);
  return chart({
    id: 'harmonic-spectrum',
    title: 'Harmonic spectrum',
    caption: `Of the dipole acceleration, under a Hann window. ${FILES.harmonics} has all of it.`,
    shape: 'wide',
    x: { label },
    y: { label: 'power', scale: 'log' },
    series: [line('', thinned(points.slice(0, last + 1)))],
  });
}

export function laserFigures({ folder, summary }: StoredRun): Chart[] {
  return 'laser' in summary.settings.equation
    ? [...timeCharts(folder), ...spectrumChart(folder)]
    : [];
}
