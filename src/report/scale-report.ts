import { counted } from '../describe/text.js';
import type { ScalingRow } from '../studies/scaling-table.js';
import {
  chart,
  type Column,
  facts,
  groupBy,
  guide,
  listing,
  sections,
  settingsTable,
  studyVerdict,
  timeSplit,
} from './blocks.js';
import type { Axis, Bars, Chart, Content, Point, Series } from './content.js';

/** The content of `scale.json`. */
export interface StoredScale {
  readonly scaling: 'strong' | 'weak';
  readonly repeats: number;
  readonly machine: { readonly processor: string; readonly cores: number; readonly node: string };
  readonly problem: unknown;
  readonly rows: readonly ScalingRow[];
}

type Group = readonly [name: string, rows: readonly ScalingRow[]];
type Measure = 'speedUp' | 'efficiency' | 'seconds';

const THREADS: Axis = { label: 'threads', scale: 'doubling' };
const MOST_BARS = 40;

function percent(share: number | undefined): string | undefined {
  return share === undefined ? undefined : `${Math.round(100 * share)}%`;
}

const COLUMNS: readonly Column<ScalingRow>[] = [
  ['kind', ({ kind, oversubscribed }) => (oversubscribed ? 'oversubscribed' : kind)],
  ['method', ({ method }) => method],
  ['cells', ({ cells }) => String(cells)],
  ['subdomains', ({ subdomains }) => String(subdomains)],
  ['ranks', ({ ranks }) => ranks?.toString()],
  ['threads', ({ threads }) => String(threads)],
  ['seconds', ({ seconds }) => seconds?.toPrecision(3)],
  ['spread', ({ spread }) => percent(spread)],
  ['speed-up', ({ speedUp }) => speedUp?.toFixed(2)],
  ['efficiency', ({ efficiency }) => percent(efficiency)],
  ['iterations', ({ iterations }) => iterations?.toString()],
  ['difference', ({ difference }) => difference?.toExponential(0)],
  ['status', ({ status }) => (status === 'converged' ? undefined : status)],
  ['reason', ({ reason }) => reason],
];

function groupsOf({ rows, scaling }: StoredScale): Group[] {
  const loadOf = ({ subdomains, threads }: ScalingRow): string =>
    scaling === 'weak'
      ? `${counted(subdomains / threads, 'subdomain')} a thread`
      : counted(subdomains, 'subdomain');
  const nameOf = (row: ScalingRow): string =>
    `${row.method}, ${loadOf(row)}${row.ranks ? `, ranks of ${counted(row.threads / row.ranks, 'thread')}` : ''}`;
  return groupBy(
    rows.filter(({ kind }) => kind !== 'baseline'),
    nameOf,
  );
}

function pointsOf(rows: readonly ScalingRow[], measure: Measure): Point[] {
  return rows
    .map((row): Point => [row.threads, row[measure] ?? NaN])
    .filter(([, value]) => Number.isFinite(value))
    .sort((one, other) => one[0] - other[0]);
}

function seriesOf([name, rows]: Group, measure: Measure): Series[] {
  const select = (keeps: (row: ScalingRow) => boolean | undefined): Point[] =>
    pointsOf(rows.filter(keeps), measure);
  const measured = select(({ kind, oversubscribed }) => kind === 'measured' && !oversubscribed);
  const predicted = select(({ kind }) => kind === 'predicted');
  const crowded = select(({ oversubscribed }) => oversubscribed);
  return [
    { name, style: 'marked', points: measured },
    { name, style: 'predicted', note: 'predicted, not measured', points: predicted },
    { name, style: 'crosses', note: 'more threads than cores', points: crowded },
  ];
}

/** In proportion to the threads, from the first row of a series. */
function idealSpeedUp([, rows]: Group): Series {
  const points = pointsOf(rows, 'speedUp');
  return guide(
    'ideal',
    points.map(([threads]) => [threads, (points[0][1] * threads) / points[0][0]]),
  );
}

function scalingCharts(groups: readonly Group[]): Chart[] {
  const all = (measure: Measure): Series[] => groups.flatMap((group) => seriesOf(group, measure));
  const counts = groups.flatMap(([, rows]) => rows.map(({ threads }) => threads));
  const perfect = [Math.min(...counts), Math.max(...counts)].map((count): Point => [count, 1]);
  return [
    ...chart({
      id: 'speed-up',
      title: 'Speed-up',
      caption:
        'Over the best single-domain run. The ideal goes on from the first row of each series.',
      x: THREADS,
      y: { label: 'speed-up', scale: 'log', includes: [1] },
      series: [...groups.map(idealSpeedUp), ...all('speedUp')],
    }),
    ...chart({
      id: 'efficiency',
      title: 'Parallel efficiency',
      caption: 'Relative to the first row of each series.',
      x: THREADS,
      y: { label: 'efficiency', includes: [0] },
      series: [guide('ideal', perfect), ...all('efficiency')],
    }),
    ...chart({
      id: 'seconds',
      title: 'Time of a run',
      x: THREADS,
      y: { label: 'seconds', scale: 'log' },
      series: all('seconds'),
    }),
  ];
}

function iterationChart(timed: readonly ScalingRow[]): Chart[] {
  const iterated = timed.filter(({ iterations = 0 }) => iterations > 0);
  if (new Set(iterated.map(({ subdomains }) => subdomains)).size < 2) return [];
  return chart({
    id: 'iterations',
    title: 'Iterations against subdomains',
    x: { label: 'subdomains', scale: 'doubling' },
    y: { label: 'iterations', scale: 'whole', includes: [0] },
    series: groupBy(iterated, ({ method }) => method).map(([name, rows]) => ({
      name,
      style: 'marked',
      points: rows
        .map(({ subdomains, iterations = 0 }): Point => [subdomains, iterations])
        .sort((one, other) => one[0] - other[0]),
    })),
  });
}

function splitOf(timed: readonly ScalingRow[]): Bars[] {
  const nameOf = ({ method, subdomains, threads }: ScalingRow): string =>
    `${method}, ${counted(subdomains, 'subdomain')}, ${counted(threads, 'thread')}`;
  const runs = timed.slice(0, MOST_BARS).map((row) => [nameOf(row), row] as const);
  return runs.length > 0 ? [timeSplit(runs)] : [];
}

export function scaleReport(study: StoredScale): Content {
  const { rows, machine, repeats, scaling, problem } = study;
  const timed = rows.filter(({ kind, seconds }) => kind !== 'predicted' && seconds !== undefined);
  const conditions = facts([
    ['machine', `${machine.processor}, ${counted(machine.cores, 'core')}, Node ${machine.node}`],
    ['times', `the median of ${counted(repeats, 'run')}, with the start of the workers`],
  ]);
  return {
    subject: `${scaling === 'weak' ? 'Weak' : 'Strong'} scaling`,
    verdict: studyVerdict(
      rows.flatMap(({ status }) => status ?? []),
      'row',
    ),
    warnings: [],
    sections: sections(
      ['Scaling', [conditions, ...scalingCharts(groupsOf(study)), ...iterationChart(timed)]],
      ['Cost', splitOf(timed)],
      ['Rows', [listing(rows, COLUMNS, 'scale.csv')]],
      ['The problem', [settingsTable(problem)]],
    ),
  };
}
