import type { Command } from 'commander';
import { tidy } from '../../equations/input-error.js';
import type { StudyTable } from '../files/study-folder.js';
import { loadPlugins } from '../research/plugins.js';
import type { SweepEntry } from '../studies/sweep.js';
import { sweepPoints } from '../studies/sweep-points.js';
import { type SweepRow, sweepTable } from '../studies/sweep-table.js';
import { table } from '../describe/text.js';
import { collect, problemFrom, type ProblemOptions, takeProblem } from './problem-options.js';
import { abortOnSignals } from './signals.js';
import {
  printStudy,
  readCount,
  reportStudy,
  requireComplete,
  type StudyFlags,
  takeStudyFlags,
  warnOncePerKind,
} from './study-options.js';

interface SweepFlags extends ProblemOptions, StudyFlags {
  readonly vary: readonly string[];
  readonly jobs?: string;
}

const RESULTS = [
  'mass',
  'energy',
  'chemicalPotential',
  'transmission',
  'reflection',
  'survival',
  'ionisation',
];

/** A varied setting keeps all its digits, so that no two points look alike. */
function spell(column: string, value: SweepRow[string]): string {
  if (typeof value !== 'number') return value ?? '';
  if (column === 'seconds') return value.toFixed(2);
  return String(RESULTS.includes(column) ? tidy(value) : value);
}

function describe({ columns, rows }: StudyTable<SweepRow>): string {
  const shown = columns.filter((column) => column !== 'reason');
  return [
    table([shown, ...rows.map((row) => shown.map((column) => spell(column, row[column])))]),
    ...rows.flatMap(({ point, reason }) => (reason ? [`point ${point}: ${reason}`] : [])),
  ].join('\n');
}

function describePoint({ point, values, outcome }: SweepEntry, count: number): string {
  const settings = Object.entries(values).map(([path, value]) => `${path}=${value}`);
  return `point ${point} of ${count}, ${settings.join(', ')}: ${outcome.status}`;
}

async function sweep(source: string, flags: SweepFlags): Promise<void> {
  // The other commands should not wait for the pool's library to load.
  const { planSweep, runSweep } = await import('../studies/sweep.js');
  const { StudyFolder } = await import('../files/study-folder.js');
  const { out, force = false, plugin: plugins } = flags;
  const jobs = flags.jobs === undefined ? undefined : readCount('--jobs', flags.jobs);
  const points = sweepPoints(flags.vary);
  const problem = await problemFrom(source, flags);
  const entries = await planSweep(problem, points, await loadPlugins(plugins));
  const bytes = entries.reduce((sum, { plan }) => sum + (plan?.needs.disk ?? 0), 0);
  const folder = out === undefined ? undefined : new StudyFolder(out, 'sweep', force, bytes);
  const tableOf = (): StudyTable<SweepRow> => sweepTable(problem, entries);
  const warn = warnOncePerKind();
  const onPoint = (entry: SweepEntry): void => {
    if (!flags.quiet) console.error(describePoint(entry, entries.length));
    warn(entry.outcome.summary?.warnings);
    folder?.updateSoon(tableOf);
  };

  const signal = abortOnSignals();
  folder?.write(tableOf());
  folder?.removeEarlierPoints();
  // What is known now should not wait for the end of a long sweep.
  warn(entries.flatMap(({ plan }) => plan?.warnings ?? []));
  entries.filter(({ refusal }) => refusal).forEach(onPoint);
  await runSweep(entries, { plugins, out, jobs, signal, onPoint });
  const result = tableOf();
  await printStudy(result, flags, () => describe(result));
  folder?.write(result);
  await reportStudy(out, 'sweep');
  requireComplete(
    signal,
    entries.map(({ outcome }) => outcome.status),
    'points',
  );
}

export function addSweepCommand(program: Command): void {
  const command = takeProblem(program.command('sweep'))
    .description('run a problem for every combination of some settings, several at a time')
    .requiredOption(
      '--vary <path=values>',
      'as in parameters.k=5:50:5 or scheme.space=p1,fd2; may be repeated',
      collect,
    )
    .option('--jobs <count>', 'runs at a time (default: as many as the cores and the memory hold)');
  takeStudyFlags(command, 'sweep.csv, sweep.json, report.html and a folder for each point').action(
    sweep,
  );
}
