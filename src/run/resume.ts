// Plans a run that may go on from a checkpoint. Nothing is written here.

import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../equations/input-error.js';
import { hasCheckpoint, type Manifest, readManifest } from '../files/checkpoint/manifest.js';
import { requireNoOwner } from '../files/checkpoint/owner.js';
import { npyBytes } from '../files/npy.js';
import { FILES } from '../files/output-folder.js';
import type { AnyPlan } from '../plan/plan.js';
import type { Settings } from '../plan/settings.js';
import { requireSameProblem, withStoredChoices } from './identity.js';
import type { SolveOptions } from './options.js';

export interface Resumable {
  readonly plan: AnyPlan;
  readonly checkpoint?: Manifest;
}

type Planner = (problem: unknown) => AnyPlan;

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

/** The choices of another problem may not fit this one, and then it is the problem that is to blame. */
function planLike(problem: unknown, planner: Planner, checkpoint: Manifest, out: string): AnyPlan {
  try {
    return planner(withStoredChoices(problem, checkpoint));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const unpinned = planner(problem);
    const settings = { ...checkpoint.settings, solver: unpinned.settings.solver };
    requireSameProblem(unpinned, { ...checkpoint, settings }, out);
    throw error;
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
  const plan = planLike(problem, planner, checkpoint, out);
  requireSameProblem(plan, checkpoint, out);
  requireRoomAhead(plan, checkpoint, out);
  requireNoOwner(out);
  return { plan, checkpoint };
}
