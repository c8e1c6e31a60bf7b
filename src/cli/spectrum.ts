import type { Command } from 'commander';
import { InputError } from '../../equations/input-error.js';
import type { Complex } from '../../numerics/complex.js';
import { loadPlugins } from '../research/plugins.js';
import { type Spectrum, spectrumOf } from '../studies/spectrum.js';
import { brief, table } from './describe.js';
import { printWarnings, problemFrom, type ProblemOptions, takeProblem } from './problem-options.js';

interface SpectrumFlags extends ProblemOptions {
  readonly step: string;
  readonly json?: boolean;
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

export function addSpectrumCommand(program: Command): void {
  takeProblem(program.command('spectrum'))
    .description('eigenvalues of the interface operator, with and without the preconditioner')
    .option('--step <number>', 'the time step to look at', '1')
    .option('--json', 'print them as JSON')
    .action(async (source: string, flags: SpectrumFlags) => {
      const step = Number(flags.step);
      if (Number.isNaN(step)) throw new InputError('--step', flags.step, 'must be a number.');
      const spectrum = await spectrumOf(
        await problemFrom(source, flags),
        await loadPlugins(flags.plugin),
        { step },
      );
      printWarnings(spectrum);
      console.log(flags.json ? JSON.stringify(spectrum, undefined, 2) : describe(spectrum));
    });
}
