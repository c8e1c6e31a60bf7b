// Plans a run that may go on from a checkpoint. Nothing is written here.

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { divideEvenly } from '../../equations/grid.js';
import { InputError, tidy } from '../../equations/input-error.js';
import { hasCheckpoint, type Manifest, readManifest } from '../files/checkpoint/manifest.js';
import { requireNoOwner } from '../files/checkpoint/owner.js';
import { npyBytes } from '../files/npy.js';
import { FILES } from '../files/output-folder.js';
import type { Planner } from '../plan/kinds.js';
import type { AnyPlan } from '../plan/plan.js';
import type { Settings } from '../plan/settings.js';
import { requireSameProblem } from './identity.js';
import { isSameNumber } from './keeping.js';
import type { SolveOptions } from './options.js';
import { inGivenTerms, outgrownLayers, withNamedExteriors } from './resumed-ends.js';
import { withStoredChoices } from './stored-choices.js';

export interface Resumable {
  readonly plan: AnyPlan;
  readonly checkpoint?: Manifest;
}

/** A run that was killed in its first moment has left empty files, and nothing else. */
function requireNothingToLose(out: string): void {
  const holds = (name: string): boolean =>
    existsSync(join(out, name)) &&
    (name === FILES.summary || statSync(join(out, name)).size > npyBytes('float64', [0]));
  if (!Object.values(FILES).some(holds)) return;
  const reason =
    'it holds a run with no checkpoint, which cannot be resumed. Choose another folder, or replace that run with --force.';
  throw new InputError('out', out, reason);
}

function requireRoomAhead({ settings, steps }: AnyPlan, checkpoint: Manifest, out: string): void {
  if ('groundState' in settings) {
    if (steps >= checkpoint.steps) return;
    const reason = `the run in ${out} has taken ${checkpoint.steps} steps already.`;
    throw new InputError('groundState.maxSteps', steps, reason);
  }
  const { end, step } = checkpoint.settings.time as Settings['time'];
  if (settings.time.end > end - step / 2) return;
  const reason = `the run in ${out} goes to ${end}, and may be extended but not shortened.`;
  throw new InputError('time.end', settings.time.end, reason);
}

/** A later end that the step does not divide would shorten the step. */
function requireSameStep({ settings }: AnyPlan, checkpoint: Manifest, out: string): void {
  const stored = checkpoint.settings.time as Settings['time'] | undefined;
  if (!stored || !('time' in settings) || settings.time.end <= stored.end) return;
  const { end, step } = settings.time;
  if (isSameNumber(step, stored.step) || divideEvenly(end, stored.step).exact) return;
  const nearest = [Math.floor, Math.ceil].map((round) =>
    tidy(stored.step * round(end / stored.step)),
  );
  const reason = `the run in ${out} takes steps of ${tidy(stored.step)}, which do not lead there. With that time.step, it can end at ${nearest.join(' or ')}.`;
  throw new InputError('time.end', end, reason);
}

/** With no step taken there is nothing to keep, so the solver may change. */
function requireSameEquation(plan: AnyPlan, checkpoint: Manifest, out: string): void {
  const settings = { ...checkpoint.settings, solver: plan.settings.solver };
  requireSameProblem(plan, { ...checkpoint, settings }, out);
}

/** The choices of another problem may not fit this one, and then it is the problem that is to blame. */
function planLike(problem: unknown, planner: Planner, checkpoint: Manifest, out: string): AnyPlan {
  try {
    return planner(withStoredChoices(problem, checkpoint));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    requireSameEquation(planner(problem), checkpoint, out);
    const reason = `the run in ${out} has this, and cannot change it. ${error.reason.replace(/^./, (letter) => letter.toUpperCase())}`;
    throw new InputError(error.key, error.value, reason.replace('Use more, or', 'Use'));
  }
}

export function planResumable(
  problem: unknown,
  planner: Planner,
  { out, force, resume }: SolveOptions,
): Resumable {
  if (!resume) return { plan: planner(problem) };
  if (out === undefined)
    throw new InputError('options.resume', true, 'it needs options.out, the folder of the run.');
  if (force)
    throw new InputError(
      'options.resume',
      true,
      'it cannot go with options.force, which would replace the run.',
    );
  if (!hasCheckpoint(out)) {
    const plan = planner(problem);
    requireNothingToLose(out);
    return { plan };
  }
  const checkpoint = readManifest(out);
  const hasSteps = checkpoint.parts.length > 0;
  const pinned = hasSteps
    ? checkpoint
    : { ...checkpoint, settings: { ...checkpoint.settings, solver: {} } };
  const plan = planLike(problem, planner, pinned, out);
  requireSameStep(plan, checkpoint, out);
  const requireSame = hasSteps ? requireSameProblem : requireSameEquation;
  try {
    requireSame(plan, withNamedExteriors(checkpoint, plan), out);
  } catch (error) {
    throw inGivenTerms(error, problem, { plan, stored: checkpoint, out });
  }
  requireRoomAhead(plan, checkpoint, out);
  requireNoOwner(out);
  const warnings = [...plan.warnings, ...outgrownLayers(problem, plan)];
  return { plan: { ...plan, warnings }, checkpoint };
}
