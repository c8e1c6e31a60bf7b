// Whether a checkpoint is of the problem that is being run.

import { InputError, show } from '../../equations/input-error.js';
import type { Identity } from '../files/checkpoint/manifest.js';
import type { AnyPlan, LinePlan } from '../plan/plan.js';
import { givenAt } from '../problem/check.js';
import { fingerprintsOf } from './fingerprints.js';
import { isSameNumber } from './keeping.js';

/** These change nothing in the steps that have been taken. A data file goes by its values. */
const FREE_KEYS =
  /^(output|time\.end|solver\.(threads|maxIterations)|groundState\.maxSteps|(?!parameters).*\.file)$/;

function lineFingerprints(plan: LinePlan): Record<string, string> {
  const { equation, initial } = plan.problem;
  const prepared =
    initial && 'kind' in initial && initial.kind === 'ground-state' ? initial : undefined;
  const fields = {
    'equation.potential': equation.potential,
    'equation.nonlinearity': equation.nonlinearity,
    initial,
    'initial.potential': prepared?.potential,
    'initial.nonlinearity': prepared?.nonlinearity,
  };
  return fingerprintsOf(fields, [plan.grid], 'time' in plan.settings ? plan.settings.time.step : 0);
}

export function identityOf(plan: AnyPlan): Identity {
  const data = 'fingerprints' in plan ? plan.fingerprints() : lineFingerprints(plan);
  return { settings: JSON.parse(JSON.stringify(plan.settings)) as Identity['settings'], data };
}

interface Difference {
  readonly key: string;
  readonly now: unknown;
  readonly then: unknown;
}

function* differences(now: unknown, then: unknown, key = ''): Generator<Difference> {
  if (FREE_KEYS.test(key) || now === then) return;
  if (typeof now === 'number' && typeof then === 'number' && isSameNumber(now, then)) return;
  if (typeof now !== 'object' || typeof then !== 'object' || !now || !then) {
    yield { key, now, then };
    return;
  }
  const [ours, theirs] = [now, then] as Record<string, unknown>[];
  for (const name of new Set([...Object.keys(ours), ...Object.keys(theirs)]))
    yield* differences(ours[name], theirs[name], key ? `${key}.${name}` : name);
}

export function requireSameProblem(plan: AnyPlan, stored: Identity, out: string): void {
  const { settings, data } = identityOf(plan);
  const foreign = `the checkpoint in ${out} is of another problem`;
  const remedy = 'Choose another folder, or replace that run with --force.';
  for (const { key, now, then } of differences(settings, stored.settings)) {
    const had = then === undefined ? 'which did not have it' : `which had ${show(then)}`;
    const hint = key.startsWith('parameters.') ? ' For a later end, set time.end itself.' : '';
    throw new InputError(key, now, `${foreign}, ${had}.${hint} ${remedy}`);
  }
  for (const { key } of differences(data, stored.data)) {
    throw new InputError(
      key,
      givenAt(settings, key),
      `${foreign}, in which this had other values. ${remedy}`,
    );
  }
}
