// Whether a checkpoint is of the problem that is being run.

import { nodePosition } from '../../equations/grid.js';
import { InputError, show } from '../../equations/input-error.js';
import { type CheckedField, isMapping } from '../../equations/schema-kit.js';
import { checksumOf } from '../files/checkpoint/checksum.js';
import type { Identity } from '../files/checkpoint/manifest.js';
import type { Samples } from '../files/data/samples.js';
import type { AnyPlan, LinePlan } from '../plan/plan.js';
import { isSameNumber } from './keeping.js';
import { PROBE_DENSITIES, PROBE_STEPS, PROBES, spellProbes } from './probes.js';

/** These change nothing in the steps that have been taken. A data file goes by its values. */
const FREE_KEYS =
  /^(output|time\.end|solver\.(threads|maxIterations)|groundState\.maxSteps|(?!parameters).*\.file)$/;

function probe(
  { callback }: Extract<CheckedField, { callback: unknown }>,
  { grid, settings }: LinePlan,
): string {
  const step = 'time' in settings ? Number(settings.time.step.toPrecision(6)) : 0;
  return spellProbes((index) =>
    callback(
      nodePosition(grid, Math.floor(((index + 0.5) * grid.cells) / PROBES)),
      step * PROBE_STEPS[index % PROBE_STEPS.length],
      PROBE_DENSITIES[index % PROBE_DENSITIES.length],
    ),
  );
}

function checksumOfField(field: unknown, plan: LinePlan): string | undefined {
  if (!isMapping(field)) return undefined;
  if ('callback' in field) return checksumOf(probe(field as Parameters<typeof probe>[0], plan));
  if (!('samples' in field)) return undefined;
  const { positions, values } = field.samples as Samples;
  return checksumOf(positions ?? '', values);
}

function fingerprintsOf(plan: LinePlan): Record<string, string> {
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
  const data: Record<string, string> = {};
  for (const [key, field] of Object.entries(fields)) {
    const checksum = checksumOfField(field, plan);
    if (checksum) data[key] = checksum;
  }
  return data;
}

export function identityOf(plan: AnyPlan): Identity {
  const data = 'fingerprints' in plan ? plan.fingerprints() : fingerprintsOf(plan);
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
    const given = key
      .split('.')
      .reduce<unknown>((value, name) => (value as Record<string, unknown>)[name], settings);
    throw new InputError(key, given, `${foreign}, in which this had other values. ${remedy}`);
  }
}
