// How a run converged.

import { counted } from '../describe/text.js';
import { subdomainsOf } from '../plan/settings.js';
import { chart, guide } from './blocks.js';
import type { Block, Chart, Point, Series } from './content.js';
import { type Histories, readHistories } from './histories.js';
import { isStationary, type StoredRun, type StoredSummary } from './stored-run.js';

type Levels = ReturnType<typeof readHistories>;

/** With fewer, each point is marked. */
const MANY_POINTS = 40;

export function curveSeries(name: string, points: readonly Point[]): Series {
  return { name, style: points.length < MANY_POINTS ? 'marked' : 'line', points };
}

function withTolerance(series: readonly Series[], { settings }: StoredSummary): Series[] {
  const relative = settings.solver.tolerance?.relative ?? 0;
  const places = series.flatMap(({ points }) => points.map(([x]) => x));
  const ends = [Math.min(...places), Math.max(...places)];
  // A single point would leave the line no length.
  const margin = ends[0] === ends[1] ? 0.5 : 0;
  const line: Point[] = [
    [ends[0] - margin, relative],
    [ends[1] + margin, relative],
  ];
  return [...series, guide('tolerance', line)];
}

function levelName(level: number, { levels }: StoredSummary): string {
  const cells = levels?.at(level)?.cells;
  return cells === undefined ? `level ${level}` : counted(cells, 'cell');
}

function historySeries(levels: Levels, summary: StoredSummary): Series[] {
  return levels.flatMap(([level, histories]) =>
    histories.shown.map(({ window, residuals }) => {
      const windowName = histories.count > 1 ? `window ${window}` : '';
      const name = levels.length > 1 ? levelName(level, summary) : windowName;
      return curveSeries(name, residuals.points);
    }),
  );
}

function iterationCharts(levels: Levels, finest: Histories, summary: StoredSummary): Chart[] {
  const { count, shown } = finest;
  const histories = chart({
    id: 'residuals',
    title:
      summary.sweeps > 0 ? 'Interface residual' : 'Residual of GMRES, with a window for each step',
    caption:
      shown.length < count
        ? `${shown.length} of the ${counted(count, 'window')}, with the slowest and the last.`
        : undefined,
    x: { label: 'iteration', scale: 'whole' },
    y: { label: 'relative residual', scale: 'log' },
    series: withTolerance(historySeries(levels, summary), summary),
  });
  if (count === 1) return histories;
  const counts = chart({
    id: 'iterations',
    title: 'Iterations in each window',
    x: { label: 'window', scale: 'whole' },
    y: { label: 'iterations', scale: 'whole', includes: [0] },
    series: [curveSeries('', finest.iterations.points)],
  });
  return [...histories, ...counts];
}

function directChart({ finalResiduals }: Histories, summary: StoredSummary): Chart[] {
  return chart({
    id: 'residuals',
    title: 'Interface residual of each window',
    caption: 'The interfaces are solved with no iteration. This is the mismatch that is left.',
    x: { label: 'window', scale: 'whole' },
    y: { label: 'relative residual', scale: 'log' },
    series: withTolerance([curveSeries('', finalResiduals.points)], summary),
  });
}

function stationaryChart(levels: Levels, summary: StoredSummary): Chart[] {
  return chart({
    id: 'residuals',
    title: 'Residual of the state',
    caption: 'From ‖Hφ − μφ‖/‖φ‖ after each step.',
    x: { label: 'step', scale: 'whole' },
    y: { label: 'relative residual', scale: 'log' },
    series: historySeries(levels, summary),
  });
}

function residualCharts(levels: Levels, summary: StoredSummary): Chart[] {
  const finest = levels.at(-1)?.[1];
  if (!finest) return [];
  if (isStationary(summary) && summary.settings.solver.maxIterations === undefined)
    return stationaryChart(levels, summary);
  const isDirect = finest.longest?.last.iteration === 0;
  return isDirect ? directChart(finest, summary) : iterationCharts(levels, finest, summary);
}

export function residualFigures({ folder, summary }: StoredRun): Block[] {
  const levels = readHistories(folder);
  const charts = residualCharts(levels, summary);
  if (charts.length > 0) return charts;
  const text =
    levels.length > 0
      ? 'No residual is both finite and above zero, so a logarithmic scale can show none.'
      : subdomainsOf(summary.settings.solver) === 1
        ? 'A single domain has no interface, and so no residual.'
        : 'No residual was recorded.';
  return [{ kind: 'remark', text }];
}
