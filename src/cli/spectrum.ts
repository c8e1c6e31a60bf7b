import type { Command } from 'commander';
import { InputError } from '../../equations/input-error.js';
import type { Complex } from '../../numerics/complex.js';
import type { StudyFolder, StudyTable } from '../files/study-folder.js';
import { loadPlugins } from '../research/plugins.js';
import { type Spectrum, spectrumOf } from '../studies/spectrum.js';
import { brief, table } from '../describe/text.js';
import { printWarnings, problemFrom, type ProblemOptions, takeProblem } from './problem-options.js';
import { reportStudy } from './study-options.js';

interface SpectrumFlags extends ProblemOptions {
  readonly step: string;
  readonly json?: boolean;
  readonly out?: string;
  readonly force?: boolean;
}

function spell({ re, im }: Complex): string {
  return `${re.toFixed(8)} ${im < 0 ? '-' : '+'} ${Math.abs(im).toFixed(8)}i`;
}

function describe({ step, plain, preconditioned }: Spectrum): string {
  return table([
    [`step ${step}`, 'I - L', '(I - L0)^-1 (I - L)'],
    ...plain.values.map((value, index) => [
      String(index + 1),
      spell(value),
      spell(preconditioned.values[index]),
    ]),
    ['largest |1 - eigenvalue|', brief(plain.contraction), brief(preconditioned.contraction)],
  ]);
}

function tableOf(problem: unknown, spectrum: Spectrum): StudyTable {
  const rows = (['plain', 'preconditioned'] as const).flatMap((operator) =>
    spectrum[operator].values.map((value) => ({ operator, ...value })),
  );
  return { json: { problem, ...spectrum }, columns: ['operator', 're', 'im'], rows };
}

async function claimFolder({
  out,
  force = false,
}: SpectrumFlags): Promise<StudyFolder | undefined> {
  if (out === undefined) return undefined;
  const { StudyFolder } = await import('../files/study-folder.js');
  return new StudyFolder(out, 'spectrum', force);
}

async function showSpectrum(source: string, flags: SpectrumFlags): Promise<void> {
  const step = Number(flags.step);
  if (Number.isNaN(step)) throw new InputError('--step', flags.step, 'must be a number.');
  const problem = await problemFrom(source, flags);
  const folder = await claimFolder(flags);
  const spectrum = await spectrumOf(problem, await loadPlugins(flags.plugin), { step });
  printWarnings(spectrum);
  console.log(flags.json ? JSON.stringify(spectrum, undefined, 2) : describe(spectrum));
  folder?.write(tableOf(problem, spectrum));
  await reportStudy(flags.out, 'spectrum');
}

export function addSpectrumCommand(program: Command): void {
  takeProblem(program.command('spectrum'))
    .description('eigenvalues of the interface operator, with and without the preconditioner')
    .option('--step <number>', 'the time step to look at', '1')
    .option('--json', 'print them as JSON')
    .option('--out <folder>', 'also write spectrum.csv, spectrum.json and report.html there')
    .option('--force', 'replace a spectrum that the folder already holds')
    .action(showSpectrum);
}
