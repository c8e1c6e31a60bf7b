import type { z } from 'zod';
import { readParameters } from '../../equations/formula/parameters.js';
import { InputError, show } from '../../equations/input-error.js';
import { createSchemaKit, isMapping, type SchemaKit } from '../../equations/schema-kit.js';

import { parametersSchema } from './sections.js';

function valueAt(root: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce(
    (value, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key],
    root,
  );
}

function keyOf(path: readonly PropertyKey[]): string {
  const parts = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`));
  return parts.join('').slice(1) || 'problem';
}

/** An unknown key goes first, as a misspelt one also leaves the right one missing. */
function toInputError(
  issues: readonly z.core.$ZodIssue[],
  root: unknown,
  prefix: string[],
): InputError {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const unknownKey = issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [];
  const path = [...issue.path, ...unknownKey];
  const value = valueAt(root, path);
  const isMissing = value === undefined && unknownKey.length === 0;
  const reason = isMissing ? `is missing. It ${issue.message}` : issue.message;
  return new InputError(keyOf([...prefix, ...path]), value, reason);
}

/** The value as the schema reads it, or an InputError about one of its faults. */
export function parseOrRefuse<Output>(
  schema: z.ZodType<Output>,
  value: unknown,
  ...prefix: string[]
): Output {
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw toInputError(parsed.error.issues, value, prefix);
  return parsed.data;
}

/**
 * A heading with nothing under it, as when its lines are commented out, is no heading. But with no
 * `time`, a bare `groundState` asks for its defaults. `$schema` is for editors.
 */
function withoutEmptySections(problem: Record<string, unknown>): Record<string, unknown> {
  const given = Object.fromEntries(
    Object.entries(problem).filter(
      ([key, value]) => value !== null && value !== undefined && key !== '$schema',
    ),
  );
  const isBare = problem.groundState === null && given.time === undefined;
  return isBare ? { ...given, groundState: {} } : given;
}

export function isStationary(problem: unknown): boolean {
  return isMapping(problem) && withoutEmptySections(problem).groundState !== undefined;
}

/** What a problem that has not been checked holds at a key such as `initial[0].file`. */
export function givenAt(problem: unknown, key: string): unknown {
  return valueAt(problem, key.split(/[.[\]]+/).filter(Boolean));
}

export function checkProblem<Checked>(
  problem: unknown,
  schemaOf: (kit: SchemaKit) => z.ZodType<Checked>,
  warn: (message: string) => void,
): Checked {
  const given = isMapping(problem) ? withoutEmptySections(problem) : problem;
  const definitions = parseOrRefuse(parametersSchema, valueAt(given, ['parameters']), 'parameters');
  const { parameters, unused } = readParameters(definitions);
  const checked = parseOrRefuse(schemaOf(createSchemaKit(parameters)), given);
  // A misspelt name in --set parameters.… would otherwise repeat the same run in silence.
  for (const name of unused) warn(`parameters.${name} = ${show(definitions[name])} is not used.`);
  return checked;
}

/** `meaning` says what these names stand for in this kind of problem. */
export function requireFreeNames(
  { parameters }: { readonly parameters: Readonly<Record<string, unknown>> },
  names: readonly string[],
  meaning: string,
): void {
  const taken = names.find((name) => name in parameters);
  if (!taken) return;
  throw new InputError(
    `parameters.${taken}`,
    parameters[taken],
    `"${taken}" is ${meaning}. Choose another name.`,
  );
}
