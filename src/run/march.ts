// The time loop, which every method shares.

import { periodAt } from '../../equations/time-grid.js';
import type { Advance, Sighting } from './evolution.js';
import { type Failure, isFailure } from './failure.js';
import type { Run, RunRecord } from './record.js';
import type { Schedule } from './schedule.js';

const OVERFLOW: Failure = {
  status: 'diverged',
  reason:
    'the mass or the energy is no longer finite. A potential with Im V > 0 makes the state grow.',
};

export function isFinite({ mass, energy }: Sighting): boolean {
  return Number.isFinite(mass) && Number.isFinite(energy);
}

/** Returns why the run cannot go on from it, if it cannot. */
async function takeSnapshot(
  { pacer, evolution, lookout }: Run,
  record: RunRecord,
  level: number,
): Promise<Failure | undefined> {
  const seen = await pacer
    .shield(() => evolution.observe())
    .catch((error: unknown) => {
      record.discardState();
      throw error;
    });
  await record.snapshot(level, seen);
  return isFinite(seen) ? lookout?.failure(level, seen) : OVERFLOW;
}

/** One advance, and a snapshot if one is due or the run ends there. */
async function stride(run: Run, record: RunRecord): Promise<Advance> {
  const { plan, pacer, evolution } = run;
  const nextSnapshot = periodAt(plan, plan.settings.output.every, record.tally.reached).to;
  const advance = await pacer.timesheet.covering(() =>
    evolution.advance(nextSnapshot, (row) => record.iterated(row)),
  );
  const { level, stop, isLast } = advance;
  await record.advanced(advance);
  const isDue = isFailure(stop) ? level !== record.tally.level : level >= nextSnapshot || isLast;
  const failure = isDue ? await takeSnapshot(run, record, level) : undefined;
  if (!failure) return advance;
  return { level, stop: isFailure(stop) ? stop : failure };
}

/** A stationary run that has used up its steps is resumed only with more. */
function exhaustion({ plan }: Run): Failure {
  const reason = `the run has taken groundState.maxSteps = ${plan.steps} steps already. Raise that limit.`;
  return { status: 'max-iterations', reason };
}

export async function march(
  run: Run,
  record: RunRecord,
  schedule: Schedule,
): Promise<Failure | undefined> {
  const { steps, isStationary } = run.plan;
  const { tally } = record;
  const isOver = (): boolean => tally.hasEnded || tally.reached >= steps;
  await record.begin();
  while (!isOver()) {
    const { stop, canSave } = await stride(run, record);
    const failure = isFailure(stop) ? stop : undefined;
    if (canSave) {
      const isFinal = isOver() || failure !== undefined;
      const { saves, stops } = schedule.decide(isFinal);
      if (saves) await record.checkpoint(isFinal);
      if (stops) return record.interruption({ status: 'aborted', reason: 'the run was stopped.' });
      if (saves) schedule.saved();
    }
    if (failure) return failure;
  }
  return isStationary && !tally.hasEnded ? exhaustion(run) : undefined;
}
