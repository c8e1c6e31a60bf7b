// Mass and energy over a run.

import { join } from 'node:path';
import { brief } from '../describe/text.js';
import { FILES } from '../files/output-folder.js';
import { storedRows } from '../files/stored-table.js';
import type { Measurement } from '../run/result.js';
import { chart } from './blocks.js';
import type { Chart, Point } from './content.js';
import type { StoredRun } from './stored-run.js';
import { Curve } from './thinning.js';

const QUANTITIES = {
  mass: {
    title: 'Mass drift',
    symbol: 'M',
    caption: 'The scheme keeps the mass unless an end absorbs or a term is complex.',
  },
  energy: {
    title: 'Energy drift',
    symbol: 'E',
    caption: 'The energy also changes if a term depends on t, and by O(Δt²) under a nonlinear one.',
  },
};

type Quantity = keyof typeof QUANTITIES;

/** With fewer, each measurement is marked. */
const MANY_POINTS = 30;

/** A start below this share of the change is zero but for rounding, and no measure for it. */
const LEAST_START = 1e-6;

/** From the snapshots, and from the frames at other times. */
function readCurves({ folder, notes }: StoredRun): Record<Quantity, Curve> {
  const curves = { mass: new Curve(), energy: new Curve() };
  const add = ({ time, mass, energy }: Measurement): void => {
    curves.mass.add(time, mass);
    curves.energy.add(time, energy);
  };
  const waiting = [...(notes?.footage?.measurements ?? [])];
  for (const row of storedRows<Measurement>(join(folder, FILES.observables))) {
    while (waiting.length > 0 && waiting[0].time <= row.time) {
      const [frame] = waiting.splice(0, 1);
      if (frame.time < row.time) add(frame);
    }
    add(row);
  }
  waiting.forEach(add);
  return curves;
}

function driftChart(quantity: Quantity, values: readonly Point[], isSchrodinger: boolean): Chart[] {
  if (values.length < 2) return [];
  const { title, symbol, caption } = QUANTITIES[quantity];
  const [[, start]] = values;
  const change = Math.max(...values.map(([, value]) => Math.abs(value - start)));
  const isRelative = Math.abs(start) > LEAST_START * change;
  const unit = isRelative ? Math.abs(start) : 1;
  const difference = `${symbol}(t) − ${symbol}(0)`;
  const largest = change === 0 ? '0' : (change / unit).toExponential(1);
  const points = values.map(([time, value]): Point => [time, (value - start) / unit]);
  return chart({
    id: `${quantity}-drift`,
    title,
    caption: `${symbol}(0) = ${brief(start)}, and the largest drift is ${largest}.${isSchrodinger ? ` ${caption}` : ''}`,
    x: { label: 't' },
    y: { label: isRelative ? `(${difference}) / |${symbol}(0)|` : difference, includes: [0] },
    series: [{ name: '', style: points.length < MANY_POINTS ? 'marked' : 'line', points }],
  });
}

export function driftFigures(run: StoredRun): Chart[] {
  const { mass, energy } = readCurves(run);
  const kind: string = run.summary.settings.equation.kind;
  const isSchrodinger = kind === 'schrodinger';
  return [
    ...driftChart('mass', mass.points, isSchrodinger),
    ...driftChart('energy', energy.points, isSchrodinger),
  ];
}
