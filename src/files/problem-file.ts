import { dirname, extname, resolve } from 'node:path';
import { InputError, show, suggestion } from '../../equations/input-error.js';
import { isMapping } from '../../equations/schema-kit.js';
import type { Problem } from '../problem/schema.js';
import { bundledExamples } from './examples.js';
import { PARSERS } from './problem-syntax.js';
import { readProblemText } from './text.js';

/** A copy in which the path of no data file depends on the folder. */
function anchored(value: unknown, folder: string, key = ''): unknown {
  if (key === 'file' && typeof value === 'string') return resolve(folder, value);
  if (Array.isArray(value)) return value.map((item) => anchored(item, folder));
  if (!isMapping(value) || key === 'parameters' || key === 'solver' || key === 'domain')
    return value;
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name, anchored(inner, folder, name)]),
  );
}

/**
 * Reads a YAML, JSON or TOML problem file, or a bundled example by its name.
 * The settings in it are checked when it is solved. The paths of its data files are made absolute.
 */
export async function readProblem(source: string): Promise<Problem> {
  const examples = bundledExamples();
  const path = examples.get(source) ?? source;
  const parser = PARSERS.get(extname(path).toLowerCase());
  if (!parser) {
    const names = [...examples.keys()];
    const hint = suggestion(source, names) || ` The examples are ${names.join(', ')}.`;
    throw new InputError(
      'file',
      source,
      `must end in .yaml, .yml, .json or .toml, or name an example.${hint}`,
    );
  }
  const content = await parser(readProblemText(path)).catch((error: unknown) => {
    throw new InputError('file', source, `it does not parse. ${(error as Error).message}.`);
  });
  if (!isMapping(content)) {
    const found = content === null ? 'is empty' : `holds ${show(content)}`;
    throw new InputError('file', source, `must hold a mapping of settings, and ${found}.`);
  }
  return anchored(content, dirname(path)) as Problem;
}
