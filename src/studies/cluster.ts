// The ranks of a scaling study. The first leads it, as it would alone, and calls on so many of the
// others for each run. Those that are not called sleep.

import { availableParallelism, cpus, hostname } from 'node:os';
import { largestPart } from '../../numerics/complex.js';
import { collect } from '../../workers/collect.js';
import type { Job } from '../../workers/mpi/job.js';
import type { Ranks } from '../../workers/ranks.js';
import { planProblem } from '../plan/kinds.js';
import type { AnyPlan } from '../plan/plan.js';
import type { Extensions } from '../research/plugins.js';
import { execute } from '../run/execute.js';
import { breaksJob } from '../run/failure.js';
import type { Result } from '../run/result.js';

/** With a problem it is a run. Without one, the last run is compared with the reference. */
interface Call {
  readonly count: number;
  readonly problem?: unknown;
}

/** A run on several ranks stops only between windows, so that they can go on to the next. */
export function executeCase(plan: AnyPlan, signal: AbortSignal): Promise<Result> {
  return execute(plan, {}, { stop: { signal, isPatient: plan.ranks.count > 1 } });
}

/** The largest, relative to the size of the reference, which the first rank has. */
export function distanceFrom(
  reference: Float64Array | undefined,
  state: Float64Array,
  ranks: Ranks,
): number {
  const first = ranks
    .gather(Float64Array.of(state.length))
    .subarray(0, ranks.rank)
    .reduce((sum, length) => sum + length, 0);
  const held = reference ? [{ first: 0, values: reference }] : [];
  const [{ values }] = collect(ranks, held, [{ first, last: first + state.length - 1 }]);
  let own = 0;
  for (let at = 0; at < state.length; at++) own = Math.max(own, Math.abs(state[at] - values[at]));
  const largest = ranks.largest(own);
  return largest && largest / largestPart(reference ?? values);
}

/** A rank that is bound to a core reports that one alone, and one that is not reports them all. */
function coresOf(world: Ranks): number {
  const hosts = new Map<string, number>();
  for (const { host, own, all } of world.share({
    host: hostname(),
    own: availableParallelism(),
    all: cpus().length,
  }))
    hosts.set(host, Math.min((hosts.get(host) ?? 0) + own, Math.max(all, own)));
  return [...hosts.values()].reduce((sum, cores) => sum + cores);
}

export class Cluster {
  readonly cores: number;
  /** Those that this rank belongs to. The first rank belongs to all. */
  readonly groups: readonly Ranks[];
  private readonly world: Ranks;

  constructor(job: Job, counts: readonly number[]) {
    this.world = job.world;
    this.cores = coresOf(job.world);
    this.groups = counts.flatMap((count) => job.firstRanks(count) ?? []);
  }

  /** On the first rank, before it does the same itself. */
  call(call: Call): void {
    if (call.count > 1) this.world.share(call);
  }

  dismiss(): void {
    this.world.share(undefined);
  }

  /** On every other rank, until it is dismissed. */
  async serve(extensions: Extensions, signal: AbortSignal): Promise<void> {
    let state: Float64Array = new Float64Array();
    for (;;) {
      const [call] = this.world.share<Call | undefined>(undefined);
      if (!call) return;
      const ranks = this.groups.find(({ count }) => count === call.count);
      if (!ranks) continue;
      if (call.problem === undefined) {
        distanceFrom(undefined, state, ranks);
        continue;
      }
      try {
        state = (await executeCase(await planProblem(call.problem, extensions, ranks), signal))
          .final.re.data;
      } catch (error) {
        if (breaksJob(error, ranks)) throw error;
      }
    }
  }
}
