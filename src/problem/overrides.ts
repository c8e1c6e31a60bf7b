import { InputError } from '../../equations/input-error.js';
import { isMapping, isWord } from '../../equations/schema-kit.js';
import { checkKeys } from './plain-values.js';
import { parseYaml } from './yaml.js';

/** Lists, mappings and quoted text are YAML. A formula is not: `a ? b : c` would be a mapping. */
function readValue(path: string, text: string): unknown {
  if (text === 'null') return undefined;
  if (text !== '' && Number.isFinite(Number(text))) return Number(text);
  if (!/^[[{"']/.test(text)) return text;
  try {
    return parseYaml(text);
  } catch (error) {
    throw new InputError(path, text, `it is not valid YAML. ${(error as Error).message}.`);
  }
}

/** A data file, or a list of cuts, keeps nothing of the form that it replaces. */
function beginsAnotherForm(key: string, parent: string): boolean {
  if (parent === 'subdomains') return key === 'cuts';
  const isProfile = ['potential', 'initial', 'initialVelocity'].includes(parent);
  return isProfile && ['file', 'columns', 'interpolation'].includes(key);
}

/** A bare name is short for a mapping, and has to become one before a key can go into it. */
function expand(value: unknown, key: string, parent: string): Record<string, unknown> {
  const isSide = key === 'left' || key === 'right';
  const isChoice = typeof value === 'string' || (isMapping(value) && 'kind' in value);
  if (isSide && isChoice) return { left: value, right: value };
  if (isChoice && beginsAnotherForm(key, parent)) return {};
  if (isMapping(value)) return value;
  if (parent === 'levels' && isWord(value, 'auto')) return {};
  if (parent === 'levels' && ['number', 'string'].includes(typeof value)) return { count: value };
  return typeof value === 'string' ? { kind: value } : {};
}

/** As in `initial[1]`, which is how a message names an item. */
const INDEX = /^\[\d+\]$/;

function withItem(
  list: unknown,
  [key, ...rest]: readonly string[],
  value: unknown,
  parent: string,
): unknown[] {
  const index = Number(key.slice(1, -1));
  if (!Array.isArray(list) || index >= list.length)
    throw new InputError(parent, list, `it has no item ${key} to set. Items count from 0.`);
  const item = rest.length === 0 ? value : withValue(list[index], rest, value, parent);
  return item === undefined ? list.toSpliced(index, 1) : list.with(index, item);
}

function withValue(
  root: unknown,
  [key, ...rest]: readonly string[],
  value: unknown,
  parent = '',
): unknown {
  if (INDEX.test(key)) return withItem(root, [key, ...rest], value, parent);
  const entries = new Map(Object.entries(expand(root, key, parent)));
  const replacement = rest.length === 0 ? value : withValue(entries.get(key), rest, value, key);
  if (replacement === undefined) entries.delete(key);
  else entries.set(key, replacement);
  return Object.fromEntries(entries);
}

function readPath(path: string, override: string): string[] {
  const keys = path.split(/\.|(?=\[\d+\])/);
  try {
    checkKeys(keys);
  } catch (error) {
    throw new InputError('--set', override, `it cannot be applied. ${(error as Error).message}.`);
  }
  return keys;
}

/** A copy of the problem with one `path=value` applied. The value `null` removes the key. */
export function applyOverride(problem: unknown, override: string): unknown {
  const match = /^\s*([^=.\s]+(?:\.[^=.\s]+)*)\s*=(.*)$/s.exec(override);
  if (!match) throw new InputError('--set', override, 'must be path=value, as in time.end=2.');
  const [, path, text] = match;
  return withValue(problem, readPath(path, override), readValue(path, text.trim()));
}
