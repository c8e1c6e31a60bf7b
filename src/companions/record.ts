// A checked problem as it is recorded and shown.

import { show } from '../../equations/input-error.js';
import { isMapping } from '../../equations/schema-kit.js';
import { parameterRows, type Row } from '../describe/text.js';
import { axisOf } from '../plan/refinement.js';
import { recordOutput } from '../plan/settings.js';
import { reading } from '../describe/readings.js';
import { timeStep } from '../../equations/time-grid.js';
import type { Context, Draft } from './companion.js';
import type { CommonProblem, Profile } from './sections.js';
import type { CompanionSettings, Named } from './settings.js';

function isProfile(value: unknown): value is Profile {
  return isMapping(value) && 'given' in value;
}

/** Each field as it was given. */
export function asGiven(value: unknown): unknown {
  if (isProfile(value)) return typeof value.given === 'function' ? show(value.given) : value.given;
  if (Array.isArray(value)) return value.map(asGiven);
  if (!isMapping(value)) return value;
  const given = Object.entries(value).filter(([, inner]) => inner !== undefined);
  return Object.fromEntries(given.map(([key, inner]) => [key, asGiven(inner)]));
}

export function recordChoice(choice: Named): string | Named {
  const recorded = asGiven(choice) as Named;
  return Object.keys(recorded).length > 1 ? recorded : choice.kind;
}

/** The equation and its start. */
function statementOf(problem: CommonProblem): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(problem).filter(([key]) => /^(equation|initial)/.test(key)),
  );
}

export function recordSettings({ problem, grids, time }: Context, draft: Draft): CompanionSettings {
  const [x, y] = grids.map(axisOf);
  return {
    parameters: problem.parameters,
    ...(asGiven(statementOf(problem)) as Pick<CompanionSettings, 'equation' | 'initial'>),
    domain: { x, ...(grids.length > 1 && { y }), boundary: recordChoice(draft.boundary) },
    time: { end: time.end, step: timeStep(time) },
    scheme: { space: recordChoice(draft.scheme.space), time: draft.scheme.time.kind },
    solver: draft.solver,
    output: recordOutput(problem, time.steps),
  };
}

/** Each field, number or list of numbers, by its key. */
function leavesOf(value: unknown, key: string): [key: string, value: unknown][] {
  if (value === undefined) return [];
  if (Array.isArray(value) && value.some(isProfile))
    return value.flatMap((inner, index) => leavesOf(inner, `${key}[${index}]`));
  if (isProfile(value) || !isMapping(value)) return [[key, value]];
  return Object.entries(value).flatMap(([name, inner]) =>
    leavesOf(inner, key ? `${key}.${name}` : name),
  );
}

export function fieldsOf(problem: CommonProblem): Record<string, Profile> {
  const leaves = leavesOf(statementOf(problem), '');
  return Object.fromEntries(leaves.filter((leaf): leaf is [string, Profile] => isProfile(leaf[1])));
}

export function equationRows(problem: CommonProblem, { formula }: Draft): Row[] {
  const terms = leavesOf(statementOf(problem), '')
    .filter(([key]) => key !== 'equation.kind')
    .map(([key, value]): Row => [
      key.replace('equation.', ''),
      isProfile(value) ? reading(value) : show(value).replaceAll('"', ''),
    ]);
  return [['equation', formula], ...terms, ...parameterRows(problem.parameters)];
}
