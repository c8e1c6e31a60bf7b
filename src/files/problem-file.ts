import { extname } from 'node:path';
import { InputError, show, suggestion } from '../../equations/input-error.js';
import { isMapping } from '../../equations/schema-kit.js';
import type { Problem } from '../problem/schema.js';
import { bundledExamples } from './examples.js';
import { readText } from './text.js';

type Parser = (text: string) => Promise<unknown>;

/** JSON is read as YAML, its superset, which refuses a repeated key and gives line numbers. */
async function parseYaml(text: string): Promise<unknown> {
  const { parseDocument } = await import('yaml');
  const document = parseDocument(text, { logLevel: 'error' });
  const fault = document.errors.at(0) ?? document.warnings.at(0);
  if (!fault) return document.toJS();
  const [cause] = fault.message.split(/:?\n/);
  const hint =
    fault.code === 'BLOCK_AS_IMPLICIT_KEY' ? '. A formula with ": " in it needs quotes' : '';
  throw new Error(cause + hint);
}

async function parseToml(text: string): Promise<unknown> {
  const { parse, TomlError } = await import('smol-toml');
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const [cause] = error.message.split('\n');
    throw new Error(`${cause} at line ${error.line}, column ${error.column}`, { cause: error });
  }
}

const PARSERS: ReadonlyMap<string, Parser> = new Map([
  ['.yaml', parseYaml],
  ['.yml', parseYaml],
  ['.json', parseYaml],
  ['.toml', parseToml],
]);

/**
 * Reads a YAML, JSON or TOML problem file, or a bundled example by its name.
 * The settings in it are checked when it is solved.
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
  const content = await parser(await readText(path)).catch((error: unknown) => {
    throw new InputError('file', source, `it does not parse. ${(error as Error).message}.`);
  });
  if (!isMapping(content)) {
    const found = content === null ? 'is empty' : `holds ${show(content)}`;
    throw new InputError('file', source, `must hold a mapping of settings, and ${found}.`);
  }
  return content as Problem;
}
