import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError, suggestion } from '../../equations/input-error.js';
import { bundledExamples } from '../files/examples.js';
import { table } from '../describe/text.js';

/** The comment on an example's first line. */
function title(path: string): string {
  const [firstLine] = readFileSync(path, 'utf8').split(/\r?\n/);
  return firstLine.replace(/^#\s*/, '');
}

function printExample(name: string, examples: ReadonlyMap<string, string>): void {
  const path = examples.get(name);
  if (path === undefined) {
    const names = [...examples.keys()];
    throw new InputError(
      'example',
      name,
      `must be one of ${names.join(', ')}.${suggestion(name, names)}`,
    );
  }
  process.stdout.write(readFileSync(path));
}

export function addExamplesCommand(program: Command): void {
  program
    .command('examples')
    .description('list the bundled problems, or print one to edit')
    .argument('[name]', 'the example to print')
    .action((name: string | undefined) => {
      const examples = bundledExamples();
      if (name !== undefined) printExample(name, examples);
      else console.log(table([...examples].map(([example, path]) => [example, title(path)])));
    });
}
