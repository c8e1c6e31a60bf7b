// From the timings of a scaling study to its table; `docs/studies.md` defines the columns.

import { subdomainsOf } from '../plan/settings.js';
import type { Summary } from '../run/result.js';
import {
  fitCostModel,
  fitRankModel,
  PHASES,
  type PhaseSeconds,
  type Sample,
} from './cost-model.js';
import type { Outcome } from './outcome.js';
import { hasFailed, latestOutcome, type Timing, type Timings } from './scaling-runs.js';

export interface ScalingRow extends Partial<PhaseSeconds> {
  readonly kind: 'baseline' | 'measured' | 'predicted';
  readonly method: string;
  readonly cells: number;
  readonly subdomains: number;
  /** Of all ranks. */
  readonly threads: number;
  /** In a study under MPI. */
  readonly ranks?: number;
  readonly oversubscribed?: boolean;
  readonly status?: Outcome['status'];
  readonly reason?: string;
  readonly runs?: number;
  readonly seconds?: number;
  readonly fastest?: number;
  readonly slowest?: number;
  readonly spread?: number;
  readonly speedUp?: number;
  readonly efficiency?: number;
  readonly iterations?: number;
  readonly sweeps?: number;
  readonly difference?: number;
}

export const SCALING_COLUMNS: readonly (keyof ScalingRow)[] = [
  ...(['kind', 'method', 'cells', 'subdomains', 'threads', 'oversubscribed', 'status'] as const),
  ...(['runs', 'seconds', 'fastest', 'slowest', 'spread', 'speedUp', 'efficiency'] as const),
  ...(['iterations', 'sweeps', ...PHASES, 'difference', 'reason'] as const),
];

export interface TableSettings {
  readonly cores: number;
  readonly isWeak: boolean;
  readonly overRanks?: boolean;
  /** The counts of threads to predict, or of ranks. */
  readonly predicted: readonly number[];
}

type Timed = ScalingRow & PhaseSeconds & { readonly seconds: number; readonly sweeps: number };

function isTimed(row: ScalingRow): row is Timed {
  return row.seconds !== undefined;
}

/** The phases are those of the median run, so that they add up to its time. */
function timesOf(summaries: readonly Summary[]): Partial<ScalingRow> {
  const sorted = summaries
    .map(({ seconds }) => seconds)
    .sort((one, other) => one.total - other.total);
  const middle = [Math.floor, Math.ceil].map((round) => sorted[round((sorted.length - 1) / 2)]);
  const median = (key: keyof Summary['seconds']): number => (middle[0][key] + middle[1][key]) / 2;
  const seconds = median('total');
  const fastest = sorted[0].total;
  const slowest = sorted[sorted.length - 1].total;
  return {
    seconds,
    fastest,
    slowest,
    spread: sorted.length > 1 ? (slowest - fastest) / seconds : undefined,
    ...Object.fromEntries(PHASES.map((phase) => [phase, median(phase)])),
  };
}

/** A run that failed has no time, so that it cannot pass for a quick one. */
function rowOf(
  timing: Timing,
  kind: ScalingRow['kind'],
  { cores, overRanks }: TableSettings,
): ScalingRow {
  const { plan, summaries, difference } = timing;
  const { solver } = plan.settings;
  const { status, reason, summary } = latestOutcome(timing);
  const ranks = overRanks ? plan.ranks.count : undefined;
  const threads = solver.threads * (ranks ?? 1);
  const row = {
    kind,
    method: typeof solver.method === 'string' ? solver.method : solver.method.kind,
    cells: plan.grid.cells,
    subdomains: subdomainsOf(solver),
    threads,
    ranks,
    oversubscribed: threads > cores,
    status,
    reason,
    runs: summaries.length,
    iterations: summary?.iterations,
    sweeps: summary?.sweeps,
  };
  return !summary || hasFailed(timing) ? row : { ...row, ...timesOf(summaries), difference };
}

/** One subdomain has no interfaces, so its sweeps say nothing of a decomposition's. */
function isFit({ oversubscribed, subdomains }: Timed): boolean {
  return !oversubscribed && subdomains > 1;
}

function predict(measured: readonly Timed[], { isWeak, predicted }: TableSettings): ScalingRow[] {
  const fit = measured.filter(isFit);
  if (fit.length < 2) return [];
  const [first] = fit;
  const loadOf = (threads: number): number => (isWeak ? threads : 1);
  const model = (first.ranks ? fitRankModel : fitCostModel)(
    fit.map((row): Sample => ({ ...row, load: loadOf(row.threads) })),
  );
  return predicted.flatMap((count): ScalingRow[] => {
    const ranks = first.ranks && count;
    const threads = first.ranks ? (count * first.threads) / first.ranks : count;
    const load = loadOf(threads);
    const cells = (load * first.cells) / loadOf(first.threads);
    const subdomains = (load * first.subdomains) / loadOf(first.threads);
    if (threads > subdomains) return [];
    const phases = model({ threads, ranks, subdomains, load });
    const seconds = PHASES.reduce((sum, phase) => sum + phases[phase], 0);
    return [
      {
        kind: 'predicted',
        method: first.method,
        cells,
        subdomains,
        threads,
        ranks,
        seconds,
        ...phases,
      },
    ];
  });
}

/** A size that was not run has the time of the largest that was, in proportion. */
function baselineSeconds(
  baselines: readonly Timed[],
  { kind, cells }: ScalingRow,
): number | undefined {
  const same = baselines.find((baseline) => baseline.cells === cells);
  const largest = baselines.at(-1);
  if (same || kind !== 'predicted' || !largest) return same?.seconds;
  return (largest.seconds * cells) / largest.cells;
}

function compare(
  row: ScalingRow,
  first: Timed | undefined,
  baselines: readonly Timed[],
): ScalingRow {
  if (!isTimed(row) || !first) return row;
  const costOfCell = ({ seconds, threads, cells }: Timed): number => (seconds * threads) / cells;
  const single = baselineSeconds(baselines, row);
  return {
    ...row,
    speedUp: single && single / row.seconds,
    efficiency: costOfCell(first) / costOfCell(row),
  };
}

export function scalingRows(timings: Timings, settings: TableSettings): ScalingRow[] {
  const baselines = timings.baselines.map((timing) => rowOf(timing, 'baseline', settings));
  const rows = timings.series.flatMap((series) => {
    const measured = series.map((timing) => rowOf(timing, 'measured', settings));
    const timed = measured.filter(isTimed);
    return [...measured, ...predict(timed, settings)].map((row) =>
      compare(row, timed.at(0), baselines.filter(isTimed)),
    );
  });
  return [...baselines, ...rows];
}
