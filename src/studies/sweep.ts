// Independent runs on a pool of threads. Whatever happens to one point, the others go on.

import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Piscina } from 'piscina';
import { InputError } from '../../equations/input-error.js';
import { pointFolder } from '../files/point-folder.js';
import { availableBytes } from '../plan/memory.js';
import { type Planner, plannerFor } from '../plan/kinds.js';
import { applyOverride } from '../problem/overrides.js';
import type { Extensions } from '../research/plugins.js';
import { outputBytes } from '../run/execute.js';
import { NOT_RUN, type Outcome, outcomeOfError } from './outcome.js';
import type { Point } from './sweep-points.js';
import type { Job } from './sweep-worker.js';

interface PointPlan {
  readonly problem: unknown;
  readonly isStationary: boolean;
  readonly hasInflow: boolean;
  readonly hasLaser: boolean;
  readonly warnings: readonly string[];
  readonly needs: Readonly<Record<'threads' | 'memory' | 'disk', number>>;
}

export interface SweepEntry {
  /** Counted from 1. */
  readonly point: number;
  readonly values: Point;
  /** It has one of these two. */
  readonly plan?: PointPlan;
  readonly refusal?: InputError;
  outcome: Outcome;
}

export interface SweepOptions extends Pick<Job, 'plugins' | 'out'> {
  readonly jobs?: number;
  readonly signal: AbortSignal;
  readonly onPoint: (entry: SweepEntry) => void;
}

/** Cores do more for separate runs than for one, so a point gets one thread unless it names a count. */
function planPoint(base: unknown, values: Point, planner: Planner): PointPlan {
  const overrides = Object.entries(values).map(([path, value]) => `${path}=${value}`);
  const given = overrides.reduce(applyOverride, base);
  const plan = planner(given);
  const isOpen = plan.problem.solver.threads === undefined;
  const threads = isOpen ? 1 : plan.settings.solver.threads;
  return {
    problem: isOpen ? applyOverride(given, 'solver.threads=1') : given,
    isStationary: plan.isStationary,
    hasInflow: plan.settings.domain.inflow !== undefined,
    hasLaser: 'laser' in plan.settings.equation,
    warnings: plan.warnings,
    needs: { threads, memory: plan.memoryBytes, disk: outputBytes(plan, false) },
  };
}

/** A point that cannot be planned has failed. If all have, the fault lies with the whole sweep. */
export async function planSweep(
  problem: unknown,
  points: readonly Point[],
  extensions: Extensions,
): Promise<SweepEntry[]> {
  const planner = await plannerFor(problem, extensions);
  const entries = points.map((values, index): SweepEntry => {
    const entry = { point: index + 1, values };
    try {
      return { ...entry, plan: planPoint(problem, values, planner), outcome: NOT_RUN };
    } catch (refusal) {
      if (!(refusal instanceof InputError)) throw refusal;
      return { ...entry, refusal, outcome: outcomeOfError(refusal) };
    }
  });
  const [{ refusal }] = entries;
  if (refusal && entries.every((entry) => entry.refusal)) throw refusal;
  return entries;
}

/** As many as the cores and the memory hold of the largest point. */
function automaticJobs(entries: readonly SweepEntry[]): number {
  const most = (need: 'threads' | 'memory'): number =>
    entries.reduce((largest, { plan }) => Math.max(largest, plan?.needs[need] ?? 0), 0);
  const room = Math.min(
    availableParallelism() / most('threads'),
    availableBytes() / most('memory'),
  );
  return Math.max(1, Math.floor(room));
}

function openPool(threads: number): Piscina<Job, Outcome> {
  const pool = new Piscina<Job, Outcome>({
    filename: createRequire(import.meta.url).resolve('#sweep-worker'),
    minThreads: threads,
    maxThreads: threads,
    // A run waits on its own threads and on timers, which a pool that blocks on Atomics would starve.
    atomics: 'disabled',
    execArgv: [],
  });
  // A thread that dies between two points harms neither, and the pool replaces it.
  pool.on('error', () => undefined);
  return pool;
}

function stopFlag(signal: AbortSignal): Job['stop'] {
  const stop = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  signal.addEventListener('abort', () => Atomics.store(stop, 0, 1), { once: true });
  return stop;
}

/** Fills in the outcome of every entry that it comes to. */
export async function runSweep(
  entries: readonly SweepEntry[],
  options: SweepOptions,
): Promise<void> {
  const { plugins, signal, onPoint } = options;
  const planned = entries.filter(({ plan }) => plan);
  const jobs = Math.min(options.jobs ?? automaticJobs(entries), planned.length);
  const pool = openPool(jobs);
  const stop = stopFlag(signal);
  // The points wait here, so that a stop need not pass each of them through the pool.
  const waiting = planned.values();
  const work = async (): Promise<void> => {
    for (const entry of waiting) {
      if (signal.aborted) return;
      const out = options.out && join(options.out, pointFolder(entry.point, entries.length));
      const job = { problem: entry.plan?.problem, plugins, out, stop };
      entry.outcome = await pool.run(job).catch(outcomeOfError);
      if (entry.outcome.status !== 'not-run') onPoint(entry);
    }
  };
  try {
    await Promise.all(Array.from({ length: jobs }, work));
  } finally {
    await pool.destroy();
  }
}
