// Times the runs of a scaling study, one at a time. The repeats go round all of them, so that a slow
// spell of the machine does not fall on one alone.

import { setImmediate } from 'node:timers/promises';
import { InputError } from '../../equations/input-error.js';
import { breaksJob, SolveError } from '../run/failure.js';
import { isSuccess, type Result, type Summary } from '../run/result.js';
import { type Cluster, distanceFrom, executeCase } from './cluster.js';
import { NOT_RUN, type Outcome, outcomeOf, outcomeOfError } from './outcome.js';
import type { Case, ScalingCases } from './scaling-cases.js';

export interface Timing {
  readonly plan: Case;
  /** One for each run. A run that fails is the last. */
  readonly summaries: Summary[];
  /** What a run threw that failed in its set-up. */
  error?: unknown;
  /** The largest distance from the single-domain state, relative to the size of that. */
  difference?: number;
}

export interface Timings {
  readonly series: readonly (readonly Timing[])[];
  readonly baselines: readonly Timing[];
}

/** What stops the runs, and who else takes part in them. */
interface Venue {
  readonly signal: AbortSignal;
  readonly cluster?: Cluster;
}

export interface ScalingWatch extends Venue {
  readonly onRun: (latest: Timing, all: Timings) => void;
}

const WARM_UP_MILLISECONDS = 200;

export function hasFailed({ summaries, error }: Timing): boolean {
  return error !== undefined || summaries.some((summary) => !isSuccess(summary));
}

export function latestOutcome({ summaries, error }: Timing): Outcome {
  if (error !== undefined) return outcomeOfError(error);
  const last = summaries.at(-1);
  return last ? outcomeOf(last) : NOT_RUN;
}

/** Gives nothing if the run was stopped or ran out of time. */
async function executeWithin(
  milliseconds: number | undefined,
  plan: Case,
  { signal: stop, cluster }: Venue,
): Promise<Result | undefined> {
  // A short run never turns the event loop, so a signal would wait for the end of them all.
  await setImmediate();
  if (stop.aborted) return undefined;
  const controller = new AbortController();
  const abort = (): void => controller.abort();
  const timer = milliseconds === undefined ? undefined : setTimeout(abort, milliseconds);
  stop.addEventListener('abort', abort);
  try {
    cluster?.call({ count: plan.ranks.count, problem: plan.given });
    return await executeCase(plan, controller.signal);
  } catch (error) {
    if (breaksJob(error, plan.ranks)) throw error;
    if (error instanceof SolveError && error.status === 'aborted') return undefined;
    if (error instanceof SolveError && error.result) return error.result;
    throw error;
  } finally {
    clearTimeout(timer);
    stop.removeEventListener('abort', abort);
  }
}

/** Code that Node has yet to compile would make the first of some short runs ten times as slow. */
async function warmUp(plan: Case, venue: Venue): Promise<void> {
  const end = performance.now() + WARM_UP_MILLISECONDS;
  while (performance.now() < end) {
    const result = await executeWithin(end - performance.now(), plan, venue);
    if (!result || !isSuccess(result.summary)) return;
  }
}

/** Gives the final state, if the run succeeded. */
async function runOnce(
  timing: Timing,
  venue: Venue,
  milliseconds?: number,
): Promise<Float64Array | undefined> {
  try {
    if (timing.summaries.length === 0) await warmUp(timing.plan, venue);
    const result = await executeWithin(milliseconds, timing.plan, venue);
    if (result) timing.summaries.push(result.summary);
    return hasFailed(timing) ? undefined : result?.final.re.data;
  } catch (error) {
    if (breaksJob(error, timing.plan.ranks)) throw error;
    timing.error = error;
    return undefined;
  }
}

interface Winner {
  readonly timing: Timing;
  /** Unless it failed. */
  readonly state?: Float64Array;
}

/** A rival is stopped once it has taken as long as the best so far. */
async function race(rivals: readonly Case[], venue: Venue): Promise<Winner | undefined> {
  let best: Winner | undefined;
  let record: number | undefined;
  for (const plan of rivals) {
    const timing: Timing = { plan, summaries: [] };
    const state = await runOnce(timing, venue, record && 1000 * record);
    if (hasFailed(timing)) best ??= { timing };
    if (!state) continue;
    const { total } = timing.summaries[0].seconds;
    if (total >= (record ?? Infinity)) continue;
    best = { timing, state };
    record = total;
  }
  return best;
}

/** Bad input that shows in the very first run is the problem's own, and no row could do better. */
function requireSoundStart({ error }: Timing): void {
  if (error instanceof InputError) throw error;
}

/** Gives the state of each, by its count of cells. */
async function chooseBaselines(
  cases: ScalingCases,
  venue: Venue,
  onChosen: (timing: Timing) => void,
): Promise<Map<number, Float64Array | undefined>> {
  const references = new Map<number, Float64Array | undefined>();
  for (const rivals of cases.baselines) {
    const winner = await race(rivals, venue);
    if (!winner) continue;
    if (references.size === 0) requireSoundStart(winner.timing);
    references.set(winner.timing.plan.grid.cells, winner.state);
    onChosen(winner.timing);
  }
  return references;
}

export async function runScaling(
  cases: ScalingCases,
  repeats: number,
  { onRun, ...venue }: ScalingWatch,
): Promise<Timings> {
  const { signal, cluster } = venue;
  const series = cases.series.map((plans) =>
    plans.map((plan): Timing => ({ plan, summaries: [] })),
  );
  const baselines: Timing[] = [];
  const all = { series, baselines };
  const references = await chooseBaselines(cases, venue, (timing) => {
    baselines.push(timing);
    onRun(timing, all);
  });
  const time = async (timing: Timing): Promise<void> => {
    if (hasFailed(timing)) return;
    const state = await runOnce(timing, venue);
    const reference = references.get(timing.plan.grid.cells);
    if (state && reference && timing.difference === undefined) {
      const { ranks } = timing.plan;
      cluster?.call({ count: ranks.count });
      timing.difference = distanceFrom(reference, state, ranks);
    }
    if (!signal.aborted) onRun(timing, all);
  };
  for (let round = 0; round < repeats && !signal.aborted; round++) {
    for (const timing of [...(round > 0 ? baselines : []), ...series.flat()]) await time(timing);
  }
  return all;
}
