// The outer ends that were chosen for a run, when it goes on to a later end.

import { InputError, show, tidy } from '../../equations/input-error.js';
import { isMapping, isWord } from '../../equations/schema-kit.js';
import type { Identity } from '../files/checkpoint/manifest.js';
import { usualLayerWidth } from '../plan/fourier-ends.js';
import type { AnyPlan } from '../plan/plan.js';

type End = Readonly<Record<string, unknown>>;

const SIDES = ['left', 'right'];

/** Of the width that a new run would take. A little less absorbs about as well. */
const THINNEST = 0.8;

/** Of a problem as given, or of its settings. */
function endOf(problem: unknown, side: string): End {
  const boundary = isMapping(problem) && isMapping(problem.domain) && problem.domain.boundary;
  const end = isMapping(boundary) && !('kind' in boundary) ? boundary[side] : boundary;
  return isMapping(end) ? end : { kind: end };
}

function isBare(end: End): boolean {
  return isWord(end.kind, 'transparent') && Object.keys(end).length === 1;
}

/** A `pml` needs none of this, as its plan predicts what it reflects. */
export function outgrownLayers(problem: unknown, plan: AnyPlan): string[] {
  if (!('draft' in plan) || !('time' in plan.settings)) return [];
  const needed = usualLayerWidth(plan.draft.kinetic, plan.settings.time.end);
  return SIDES.flatMap((side) => {
    const { kind, width } = endOf(plan.settings, side);
    if (kind !== 'absorbing-potential' || endOf(problem, side).width !== undefined) return [];
    if (Number(width) >= THINNEST * needed) return [];
    return (
      `the ${side} layer keeps the width ${tidy(Number(width))} that the run began with, but this ` +
      `time.end needs ${needed.toPrecision(3)}, so slow waves may come back. Start anew to avoid that.`
    );
  });
}

/** The exact end is recorded with no exterior, and is the same as one that is named `constant`. */
export function withNamedExteriors<Stored extends Identity>(stored: Stored, plan: AnyPlan): Stored {
  const isRenamed = (side: string): boolean =>
    isBare(endOf(stored.settings, side)) && endOf(plan.settings, side).exterior === 'constant';
  if (!SIDES.some(isRenamed)) return stored;
  const [left, right] = SIDES.map((side) => ({
    ...endOf(stored.settings, side),
    ...(isRenamed(side) && { exterior: 'constant' }),
  }));
  const domain = { ...(stored.settings.domain as object), boundary: { left, right } };
  return { ...stored, settings: { ...stored.settings, domain } };
}

/** A refusal in the user's own words, if it is about what a bare `transparent` stands for. */
export function inGivenTerms(
  error: unknown,
  problem: unknown,
  {
    plan,
    stored,
    out,
  }: { readonly plan: AnyPlan; readonly stored: Identity; readonly out: string },
): unknown {
  if (!(error instanceof InputError)) return error;
  const side = SIDES.find((name) => error.key.startsWith(`domain.boundary.${name}`));
  if (!side || !isBare(endOf(problem, side))) return error;
  const earlier = endOf(stored.settings, side);
  const kept = isBare(earlier) ? { ...earlier, exterior: 'constant' } : earlier;
  const reason =
    `for this problem and time.end it stands for ${show(endOf(plan.settings, side))} at the ${side} ` +
    `end, but the run in ${out} began with ${show(kept)}, and cannot change it. Name that end to go ` +
    'on with it, or start anew with --force.';
  return new InputError('domain.boundary', 'transparent', reason);
}
