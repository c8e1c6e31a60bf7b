import type { Command } from 'commander';
import { InputError, suggestion } from '../../equations/input-error.js';
import type { PublishedRow } from '../studies/published-tables.js';
import { publishedTables, type ReproducedRow, reproduceRow } from '../studies/reproduce.js';
import { counted, table } from '../describe/text.js';
import { overridesOf, type Overrides, takeOverrides } from './problem-options.js';

interface ReproduceFlags extends Overrides {
  readonly full?: boolean;
  readonly only?: string;
  readonly json?: boolean;
}

const ALL = 'all';
const COLUMN_WIDTHS = [9, 5, 9, 8];

function namesFor(name: string): string[] {
  const names = Object.keys(publishedTables);
  if (name === ALL) return names;
  if (names.includes(name)) return [name];
  throw new InputError(
    'table',
    name,
    `must be ${ALL} or one of ${names.join(', ')}.${suggestion(name, names)}`,
  );
}

function line(
  label: string,
  width: number,
  figures: readonly (number | string)[],
  note = '',
): string {
  const cells = figures.map((figure, index) => String(figure).padStart(COLUMN_WIDTHS[index]));
  return [label.padEnd(width), ...cells, note].join('  ').trimEnd();
}

function noteOn({ status, flowSteps, levels = [] }: ReproducedRow): string {
  const coarse = levels.slice(0, -1).map((level) => {
    const work =
      level.flowSteps === undefined
        ? counted(level.iterations, 'iteration')
        : counted(level.flowSteps, 'flow step');
    return `${work} on ${level.cells} cells`;
  });
  return [
    ...(status === 'converged' ? [] : [status]),
    ...(flowSteps === undefined ? [] : [counted(flowSteps, 'flow step')]),
    ...(coarse.length > 0 ? [`after ${coarse.join(' and ')}`] : []),
  ].join(', ');
}

/** Rows are printed as they are done, since some take minutes. */
async function runTable(
  name: string,
  rows: readonly PublishedRow[],
  flags: ReproduceFlags,
): Promise<ReproducedRow[]> {
  const print = flags.json ? console.error : console.log;
  const width = Math.max(...rows.map(({ label }) => label.length));
  const done: ReproducedRow[] = [];
  for (const row of rows) {
    const result = await reproduceRow(row, { full: flags.full, overrides: overridesOf(flags) });
    const { label, paper, iterations, cells, seconds } = result;
    if (done.length === 0) {
      const changed = flags.set ? `, changed by ${flags.set.join(' and ')}` : '';
      print(`${name}. ${publishedTables[name].title}${changed}`);
      print(line('', width, ['paper', 'ours', 'cells', 'seconds']));
    }
    print(line(label, width, [paper, iterations, cells, seconds.toFixed(1)], noteOn(result)));
    done.push(result);
  }
  return done;
}

async function reproduce(name: string | undefined, flags: ReproduceFlags): Promise<void> {
  if (name === undefined) {
    const titles = Object.entries(publishedTables).map(([key, { title }]) => [key, title] as const);
    return console.log(
      flags.json
        ? JSON.stringify(Object.fromEntries(titles), undefined, 2)
        : table([...titles, [ALL, 'every one of them']]),
    );
  }
  const results: Record<string, ReproducedRow[]> = {};
  for (const key of namesFor(name)) {
    const rows = publishedTables[key].rows.filter(({ label }) => label.includes(flags.only ?? ''));
    if (rows.length > 0) results[key] = await runTable(key, rows, flags);
  }
  if (Object.keys(results).length === 0)
    throw new InputError('--only', flags.only, `no row of ${name} has this in its label.`);
  console.error('docs/published.md explains where and why the counts differ.');
  if (flags.json) console.log(JSON.stringify(results, undefined, 2));
}

export function addReproduceCommand(program: Command): void {
  takeOverrides(program.command('reproduce'))
    .description('run a published table of iteration counts, and print it beside ours')
    .argument('[table]', 'the table to run, or all; without it, list them')
    .option('--full', "use the paper's grid, of up to 4.2 million cells")
    .option('--only <text>', 'run the rows whose label has this text')
    .option('--json', 'print the rows as JSON')
    .action(reproduce);
}
