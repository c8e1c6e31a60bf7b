import { parse } from 'node:path';
import { type Command, Option } from 'commander';
import { ALONE, type Ranks } from '../../workers/ranks.js';
import { plannerFor } from '../plan/kinds.js';
import { loadPlugins } from '../research/plugins.js';
import { execute } from '../run/execute.js';
import { SolveError } from '../run/failure.js';
import type { Summary } from '../run/result.js';
import { planResumable } from '../run/resume.js';
import { asJob, MPI_FLAG } from './mpi.js';
import { printWarnings, problemFrom, type ProblemOptions, takeProblem } from './problem-options.js';
import { ProgressBar } from './progress.js';
import { abortOnSignals, JOB_SIGNALS, TERMINATED } from './signals.js';
import { describeSummary } from './summary.js';

interface RunOptions extends ProblemOptions {
  readonly out?: string;
  readonly force?: boolean;
  readonly resume?: boolean;
  readonly mpi?: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

/** All that a run prints. */
class Printer {
  readonly bar?: ProgressBar;
  private shown = 0;

  constructor(
    private readonly options: RunOptions,
    private readonly out: string,
    isStationary: boolean,
  ) {
    if (!options.quiet) this.bar = new ProgressBar(isStationary);
  }

  /** The list only grows. */
  warn(warnings: readonly string[]): void {
    printWarnings({ warnings: warnings.slice(this.shown) });
    this.shown = warnings.length;
  }

  delay(): void {
    if (this.bar)
      console.error(
        '\nstopping at the end of this window, for a checkpoint. Another signal ends the run at once.',
      );
  }

  summary(summary: Summary): void {
    this.warn(summary.warnings);
    if (this.options.json) console.log(JSON.stringify(summary, undefined, 2));
    else if (!this.options.quiet) console.log(describeSummary(summary, this.out));
  }
}

async function run(source: string, options: RunOptions, ranks: Ranks): Promise<void> {
  const problem = await problemFrom(source, options);
  if (!options.mpi && Number(process.env.OMPI_COMM_WORLD_SIZE) > 1)
    printWarnings({
      warnings: ['without --mpi, each process of mpirun solves the whole problem by itself.'],
    });
  const extensions = await loadPlugins(options.plugin);
  const { out = `${parse(source).name}.out`, force, resume } = options;
  const folder = { out, force, resume };
  const planner = await plannerFor(problem, extensions);
  const { plan, checkpoint } = planResumable(problem, (given) => planner(given, ranks), folder);
  const signal = abortOnSignals(options.mpi ? JOB_SIGNALS : undefined);
  const printer = ranks.leads ? new Printer(options, out, plan.isStationary) : undefined;
  const bar = printer?.bar;
  try {
    const { summary } = await execute(
      plan,
      {
        ...folder,
        onProgress: (progress) => bar?.update(progress),
        onIteration: (row) => bar?.iterate(row),
      },
      {
        checkpoint,
        onStart: (warnings) => printer?.warn(warnings),
        stop: { signal, onDelay: () => printer?.delay() },
      },
    ).finally(() => bar?.stop());
    if (summary.reason && printer) printWarnings({ warnings: [summary.reason] });
    printer?.summary(summary);
  } catch (error) {
    if (!printer || !(error instanceof SolveError)) throw error;
    if (error.result) printer.summary(error.result.summary);
    if (error.status === 'aborted')
      process.exitCode = (signal.reason as number | undefined) ?? TERMINATED;
    throw error;
  }
}

export function addRunCommand(program: Command): void {
  takeProblem(program.command('run'))
    .description('solve a problem and write its output folder')
    .option('--out <folder>', 'where to write (default: the name of the problem, with .out)')
    .option('--force', 'replace a run that the folder already holds')
    .addOption(
      new Option(
        '--resume',
        "go on from the folder's checkpoint, or begin if it holds no run",
      ).conflicts('force'),
    )
    .option(...MPI_FLAG)
    .option('--json', 'print the summary as JSON')
    .option('--quiet', 'print no progress and no summary, except with --json')
    .action((source: string, options: RunOptions) =>
      options.mpi ? asJob(({ world }) => run(source, options, world)) : run(source, options, ALONE),
    );
}
