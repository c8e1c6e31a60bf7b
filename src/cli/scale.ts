import { availableParallelism, cpus } from 'node:os';
import type { Command } from 'commander';
import { InputError } from '../../equations/input-error.js';
import type { StudyTable } from '../files/study-folder.js';
import { loadPlugins } from '../research/plugins.js';
import { Cluster } from '../studies/cluster.js';
import { planScaling, type ScalingCases, type ScalingRequest } from '../studies/scaling-cases.js';
import { latestOutcome, runScaling, type Timing, type Timings } from '../studies/scaling-runs.js';
import { SCALING_COLUMNS, type ScalingRow, scalingRows } from '../studies/scaling-table.js';
import { describeSolver } from '../describe/solver.js';
import { counted } from '../describe/text.js';
import { asJob, MPI_FLAG } from './mpi.js';
import { printWarnings, problemFrom, type ProblemOptions, takeProblem } from './problem-options.js';
import { describeScaling, PREDICTION_NEEDS } from './scale-table.js';
import { abortOnSignals, JOB_SIGNALS } from './signals.js';
import {
  printStudy,
  readCount,
  readCounts,
  reportStudy,
  requireComplete,
  type StudyFlags,
  takeStudyFlags,
  warnOncePerKind,
} from './study-options.js';

interface ScaleFlags extends ProblemOptions, StudyFlags {
  readonly subdomains?: string;
  readonly methods?: string;
  readonly weak?: boolean;
  readonly repeats: string;
  readonly predict?: string;
  readonly mpi?: boolean;
  readonly ranks?: string;
}

/** 1, 2, 4 and so on, and all there are. */
function doublingsTo(most: number): number[] {
  return [...Array.from({ length: Math.ceil(Math.log2(most)) }, (_, power) => 2 ** power), most];
}

function readRequest(flags: ScaleFlags, cores: number, cluster?: Cluster): ScalingRequest {
  return {
    groups: cluster?.groups,
    threads: readCounts('--threads', flags.threads) ?? (cluster ? [1] : doublingsTo(cores)),
    subdomains: readCounts('--subdomains', flags.subdomains),
    methods: flags.methods?.split(',').map((name) => name.trim()),
    isWeak: flags.weak ?? false,
  };
}

/** Three doublings past the most threads, or ranks, that have a core each. */
function usualPredictions({ threads, groups }: ScalingRequest, cores: number): number[] {
  const most = Math.min(cores, Math.max(...(groups?.map(({ count }) => count) ?? threads)));
  return [2 * most, 4 * most, 8 * most];
}

/** A refusal names the flag that gave the value, which the user would look for in the file in vain. */
function blameFlag(error: unknown, { methods, subdomains, threads }: ScaleFlags): unknown {
  if (!(error instanceof InputError)) return error;
  const givenBy: Readonly<Record<string, string | undefined>> = {
    'solver.method': methods === undefined ? undefined : '--methods',
    'solver.subdomains': subdomains === undefined ? undefined : '--subdomains',
    'solver.threads': threads === undefined ? undefined : '--threads',
  };
  const flag = givenBy[error.key];
  return flag ? new InputError(flag, error.value, error.reason) : error;
}

async function planCases(
  problem: unknown,
  request: ScalingRequest,
  flags: ScaleFlags,
): Promise<ScalingCases> {
  const extensions = await loadPlugins(flags.plugin);
  try {
    return await planScaling(problem, request, extensions);
  } catch (error) {
    throw blameFlag(error, flags);
  }
}

function oversubscriptionWarnings({ series }: ScalingCases, cores: number): string[] {
  const crowded = series
    .flat()
    .find(({ settings, ranks }) => ranks.count * settings.solver.threads > cores);
  if (!crowded) return [];
  return [
    `${crowded.ranks.count > 1 ? '--ranks' : '--threads'} goes past the ${counted(cores, 'core')}. Those rows do not show scaling.`,
  ];
}

function warnOfUnpredicted(asked: readonly number[], rows: readonly ScalingRow[]): void {
  const made = rows
    .filter(({ kind }) => kind === 'predicted')
    .map(({ threads, ranks }) => ranks ?? threads);
  const missing = asked.filter((threads) => !made.includes(threads));
  if (missing.length === 0) return;
  printWarnings({ warnings: [`--predict ${missing.join(',')} gave no row. ${PREDICTION_NEEDS}`] });
}

function describeRun(timing: Timing): string {
  const { grid, settings, ranks } = timing.plan;
  const { status, summary } = latestOutcome(timing);
  const time = summary ? ` in ${summary.seconds.total.toFixed(3)} s` : '';
  return `${counted(grid.cells, 'cell')}, ${describeSolver(settings.solver, ranks.count)}: ${status}${time}`;
}

/** Returns what tells whether all went well, which throws if not. */
async function scale(source: string, flags: ScaleFlags, cluster?: Cluster): Promise<() => void> {
  const { StudyFolder } = await import('../files/study-folder.js');
  const { out, force = false } = flags;
  const cores = cluster?.cores ?? availableParallelism();
  const request = readRequest(flags, cores, cluster);
  const { isWeak } = request;
  const repeats = readCount('--repeats', flags.repeats);
  const asked = readCounts('--predict', flags.predict);
  const predicted = asked ?? usualPredictions(request, cores);
  const problem = await problemFrom(source, { set: flags.set });
  const cases = await planCases(problem, request, flags);
  const folder = out === undefined ? undefined : new StudyFolder(out, 'scale', force);
  const machine = { processor: cpus().at(0)?.model ?? 'unknown', cores, node: process.version };
  const tableOf = (timings: Timings): StudyTable<ScalingRow> => {
    const rows = scalingRows(timings, {
      cores,
      isWeak,
      predicted,
      overRanks: cluster !== undefined,
    });
    const json = { scaling: isWeak ? 'weak' : 'strong', repeats, machine, problem, rows };
    return { json, rows, columns: cluster ? [...SCALING_COLUMNS, 'ranks'] : SCALING_COLUMNS };
  };

  const warn = warnOncePerKind();
  warn([...cases.warnings, ...oversubscriptionWarnings(cases, cores)]);
  const signal = abortOnSignals(cluster && JOB_SIGNALS);
  const onRun = (latest: Timing, all: Timings): void => {
    if (!flags.quiet) console.error(describeRun(latest));
    warn(latest.summaries.at(-1)?.warnings);
    // At once, since a later write would fall into the time of a run.
    folder?.update(tableOf(all));
  };
  const table = tableOf(await runScaling(cases, repeats, { signal, onRun, cluster }));
  warnOfUnpredicted(asked ?? [], table.rows);
  await printStudy(table, flags, () => describeScaling(table.rows, { ...machine, isWeak }));
  folder?.write(table);
  await reportStudy(out, 'scale');
  const statuses = table.rows.flatMap(({ status }) => status ?? []);
  return () => requireComplete(signal, statuses, 'rows');
}

function readRanks({ ranks }: ScaleFlags, started: number): number[] {
  const counts = readCounts('--ranks', ranks) ?? doublingsTo(started);
  if (Math.max(...counts) <= started) return counts;
  throw new InputError(
    '--ranks',
    ranks,
    `the job has ${counted(started, 'rank')}. Give mpirun a larger -np.`,
  );
}

async function scaleOnRanks(source: string, flags: ScaleFlags): Promise<void> {
  let verdict: (() => void) | undefined;
  await asJob(async (job) => {
    const cluster = new Cluster(job, readRanks(flags, job.world.count));
    if (!job.world.leads)
      return cluster.serve(await loadPlugins(flags.plugin), abortOnSignals(JOB_SIGNALS));
    verdict = await scale(source, flags, cluster);
    cluster.dismiss();
  });
  verdict?.();
}

async function scaleAlone(source: string, flags: ScaleFlags): Promise<void> {
  if (flags.ranks !== undefined)
    throw new InputError('--ranks', flags.ranks, 'it needs --mpi, under mpirun.');
  (await scale(source, flags))();
}

export function addScaleCommand(program: Command): void {
  const threads = [
    '--threads <counts>',
    'as in 1,2,4 (default: doubling up to the cores)',
  ] as const;
  const command = takeProblem(program.command('scale'), threads)
    .description('time a problem over threads or ranks, subdomains and methods')
    .option('--subdomains <counts>', "as in 8,64 (default: the problem's own)")
    .option('--methods <names>', "as in direct,classical (default: the problem's own)")
    .option('--weak', 'multiply the cells and the subdomains by the threads')
    .option('--repeats <count>', 'runs of each row', '3')
    .option('--predict <counts>', 'threads or ranks to predict (default: three more doublings)')
    .option(...MPI_FLAG)
    .option('--ranks <counts>', 'with --mpi, as in 1,2,4 (default: doubling up to all)');
  takeStudyFlags(command, 'scale.csv, scale.json and report.html').action(
    (source: string, flags: ScaleFlags) => (flags.mpi ? scaleOnRanks : scaleAlone)(source, flags),
  );
}
