import { join } from 'node:path';
import { tidy } from '../../equations/input-error.js';
import { counted } from '../describe/text.js';
import { pointFolder } from '../files/point-folder.js';
import type { Summary } from '../run/result.js';
import type { Outcome } from '../studies/outcome.js';
import {
  chart,
  type Column,
  groupBy,
  hasFailed,
  listing,
  sections,
  settingsTable,
  studyVerdict,
} from './blocks.js';
import type { Axis, Chart, Content, Point, Series } from './content.js';
import { readHistories } from './histories.js';
import { curveSeries } from './residual-figures.js';
import { spread, thinned } from './thinning.js';

interface StoredPoint extends Outcome {
  readonly point: number;
  readonly values: Readonly<Record<string, number | string>>;
}

/** The content of `sweep.json`. */
export interface StoredSweep {
  readonly problem: unknown;
  readonly points: readonly StoredPoint[];
}

/** The varied setting that goes along the x axis. */
interface Abscissa {
  readonly path: string;
  readonly axis: Axis;
  readonly place: (point: StoredPoint) => number;
}

interface Measure {
  readonly id: string;
  readonly title: string;
  readonly axis: Axis;
  readonly read: (summary: Summary) => number | undefined;
  /** Whether it also says something about a point that failed. */
  readonly isWork?: boolean;
}

/** As many as there are colours that can be told apart. */
const MOST_SERIES = 10;
const MOST_WARNINGS = 20;

/** Values that span this ratio, and crowd at the low end, get a logarithmic axis. */
const WIDE_RATIO = 30;

const ITERATIONS: Measure = {
  id: 'iterations',
  title: 'Iterations',
  axis: { label: 'most iterations in a window', scale: 'whole', includes: [0] },
  read: ({ iterations }) => iterations,
  isWork: true,
};

const SECONDS: Measure = {
  id: 'seconds',
  title: 'Time',
  axis: { label: 'seconds', includes: [0] },
  read: ({ seconds }) => seconds.total,
  isWork: true,
};

const RESULTS: readonly Measure[] = [
  {
    id: 'transmission',
    title: 'Transmission',
    axis: { label: 'share of the current', includes: [0] },
    read: ({ scattering }) => scattering?.transmission,
  },
  {
    id: 'reflection',
    title: 'Reflection',
    axis: { label: 'share of the current', includes: [0] },
    read: ({ scattering }) => scattering?.reflection,
  },
  { id: 'energy', title: 'Final energy', axis: { label: 'E' }, read: ({ energy }) => energy },
  { id: 'mass', title: 'Final mass', axis: { label: 'M' }, read: ({ mass }) => mass },
  {
    id: 'mu',
    title: 'Chemical potential',
    axis: { label: 'μ' },
    read: ({ chemicalPotential }) => chemicalPotential,
  },
];

/** A result that changes by less than this share is the same at every point. */
const LEAST_CHANGE = 1e-9;

function numericScale(values: readonly number[]): Axis['scale'] {
  const sorted = values.toSorted((one, other) => one - other);
  const [least, middle, greatest] = spread(sorted, 3);
  if (least > 0 && greatest >= WIDE_RATIO * least && middle < greatest / 4) return 'doubling';
  return values.every(Number.isInteger) ? 'whole' : 'linear';
}

/** Numbers go before names, and then the setting with the most values. */
function abscissaOf(points: readonly StoredPoint[]): Abscissa {
  const candidates = Object.keys(points[0].values).map((path) => {
    const values = [...new Set(points.map((point) => point.values[path]))];
    const numbers = values.filter((value) => typeof value === 'number');
    const isNumeric = numbers.length === values.length;
    const rank = values.length + (isNumeric && values.length > 1 ? points.length : 0);
    return { path, values, numbers, isNumeric, rank };
  });
  const { path, values, numbers, isNumeric } = candidates.reduce((one, other) =>
    other.rank >= one.rank ? other : one,
  );
  const indices = new Map(values.map((value, index) => [value, index]));
  return {
    path,
    axis: isNumeric
      ? { label: path, scale: numericScale(numbers) }
      : { label: path, names: values.map(String) },
    place: (point) => Number(isNumeric ? point.values[path] : indices.get(point.values[path])),
  };
}

/** A name such as `classical` speaks for itself, and a number does not. */
function nameOf({ values }: StoredPoint, without?: string): string {
  return Object.entries(values)
    .filter(([path]) => path !== without)
    .map(([path, value]) =>
      typeof value === 'number' ? `${path.split('.').at(-1)} = ${value}` : value,
    )
    .join(', ');
}

function measureChart(points: readonly StoredPoint[], x: Abscissa, measure: Measure): Chart[] {
  const curve = (members: readonly StoredPoint[]): Point[] =>
    thinned(
      members.map((one) => [x.place(one), (one.summary && measure.read(one.summary)) ?? NaN]),
    );
  const groups = groupBy(points, (point) => nameOf(point, x.path));
  const series = spread(groups, MOST_SERIES).flatMap(([name, members]): Series[] => {
    const converged = curve(members.filter((member) => !hasFailed(member)));
    const failed = measure.isWork ? curve(members.filter(hasFailed)) : [];
    return [
      x.axis.names ? { name, style: 'dots', points: converged } : curveSeries(name, converged),
      { name, style: 'crosses', note: 'did not converge', points: failed },
    ];
  });
  return chart({
    id: measure.id,
    title: `${measure.title} against ${x.path}`,
    caption:
      groups.length > MOST_SERIES ? `${MOST_SERIES} of the ${groups.length} curves.` : undefined,
    x: x.axis,
    y: measure.axis,
    series,
  });
}

function changes(points: readonly StoredPoint[], { read }: Measure): boolean {
  const values = points.flatMap((one) =>
    one.summary && !hasFailed(one) ? (read(one.summary) ?? []) : [],
  );
  return values.some((value) => Math.abs(value - values[0]) > LEAST_CHANGE * Math.abs(value));
}

function historyChart(folder: string, iterated: readonly StoredPoint[], count: number): Chart[] {
  const series = spread(iterated, MOST_SERIES).map((point) => {
    const finest = readHistories(join(folder, pointFolder(point.point, count))).at(-1)?.[1];
    const history = hasFailed(point) ? finest?.latest : finest?.longest;
    const name = `${nameOf(point)}${hasFailed(point) ? ` (${point.status})` : ''}`;
    return curveSeries(name, history?.residuals.points ?? []);
  });
  const share =
    series.length < iterated.length
      ? `${series.length} of the ${counted(iterated.length, 'point')}`
      : 'Each point';
  return chart({
    id: 'residuals',
    title: 'Residual histories',
    caption: `${share}, in its slowest window or the one that failed.`,
    x: { label: 'iteration', scale: 'whole' },
    y: { label: 'relative residual', scale: 'log' },
    series,
  });
}

function columnsOf([first]: readonly StoredPoint[]): Column<StoredPoint>[] {
  const result = ({ id, read }: Measure): Column<StoredPoint> => [
    id,
    (point) => {
      const value = point.summary && !hasFailed(point) ? read(point.summary) : undefined;
      return value === undefined ? undefined : String(tidy(value));
    },
  ];
  return [
    ['point', ({ point }) => String(point)],
    ...Object.keys(first.values).map((path): Column<StoredPoint> => [
      path,
      ({ values }) => String(values[path]),
    ]),
    ['status', ({ status }) => status],
    ['iterations', ({ summary }) => summary?.iterations.toString()],
    ['sweeps', ({ summary }) => summary?.sweeps.toString()],
    ...RESULTS.map(result),
    ['seconds', ({ summary }) => summary?.seconds.total.toPrecision(3)],
    ['reason', ({ reason }) => reason],
  ];
}

/** Many points give the same warning, but for its numbers. */
function warningsOf(points: readonly StoredPoint[]): string[] {
  const all = points.flatMap(({ summary }) => summary?.warnings ?? []);
  const kinds = groupBy(all, (warning) => warning.replace(/[\d.e+-]/g, ''));
  return kinds.slice(0, MOST_WARNINGS).map(([, [first]]) => first);
}

export function sweepReport({ problem, points }: StoredSweep, folder: string): Content {
  const x = abscissaOf(points);
  const against = (measure: Measure): Chart[] => measureChart(points, x, measure);
  const iterated = points.filter(({ summary }) => (summary?.iterations ?? 0) > 0);
  const convergence =
    iterated.length > 0
      ? [...against(ITERATIONS), ...historyChart(folder, iterated, points.length)]
      : [];
  const results = RESULTS.filter((measure) => changes(points, measure));
  return {
    subject: 'Sweep',
    verdict: studyVerdict(
      points.map(({ status }) => status),
      'point',
    ),
    warnings: warningsOf(points),
    sections: sections(
      ['Convergence', convergence],
      [results.length > 0 ? 'Results and cost' : 'Cost', [...results, SECONDS].flatMap(against)],
      ['Points', [listing(points, columnsOf(points), 'sweep.csv')]],
      ['The problem', [settingsTable(problem)]],
    ),
  };
}
