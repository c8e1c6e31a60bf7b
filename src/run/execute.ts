// Carries a plan out: its start or its checkpoint, the time loop, and the files at its end.

import { InputError } from '../../equations/input-error.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { Pacer } from '../../workers/pacer.js';
import type { Manifest } from '../files/checkpoint/manifest.js';
import { StoredParts } from '../files/checkpoint/parts.js';
import { checkDestination, folderBytes } from '../files/output-folder.js';
import { vtkBytes } from '../files/vtk.js';
import type { AnyPlan } from '../plan/plan.js';
import { USUAL_CHECKPOINT_SECONDS } from '../problem/sections.js';
import { writeCopies } from './copies.js';
import type { Sighting } from './evolution.js';
import { failureOf, SolveError } from './failure.js';
import { isFinite, march } from './march.js';
import type { SolveOptions } from './options.js';
import { type Plan, shapeOf, sizeOf, type Started } from './plan.js';
import { type Outcome, type Run, RunRecord } from './record.js';
import type { Result } from './result.js';
import { Schedule, type StopRequest } from './schedule.js';
import { Storage } from './storage.js';
import { withReport } from './with-report.js';

/** In the two tables and the checkpoints. */
const LASER_BYTES_PER_STEP = 260;

/** Nothing, if the run is to take none. */
function checkpointSeconds({ settings }: Plan): number | undefined {
  const { checkpoint = USUAL_CHECKPOINT_SECONDS } = settings.output;
  return checkpoint === false ? undefined : checkpoint;
}

/** A checkpoint counts twice, since the last one stands while the next is written. */
export function outputBytes(plan: Plan, hasCheckpoints = true): number {
  const nodes = sizeOf(shapeOf(plan));
  const { output, equation } = plan.settings;
  const halves = plan.isStationary ? 1 : 2 + Number(equation.nonlinearity !== undefined);
  const kept =
    hasCheckpoints && checkpointSeconds(plan) !== undefined ? halves * COMPLEX_BYTES * nodes : 0;
  const ofLaser = 'laser' in equation ? LASER_BYTES_PER_STEP * plan.steps : 0;
  const images = output.vtk ? vtkBytes(nodes, plan.snapshots) : 0;
  return (output.hdf5 ? 2 : 1) * (folderBytes(nodes, plan.snapshots) + ofLaser) + kept + images;
}

function checkFirstState(first: Sighting, { settings }: Plan): void {
  if (isFinite(first)) return;
  const { potential, nonlinearity } = settings.equation;
  const term =
    nonlinearity === undefined
      ? (['equation.potential', potential] as const)
      : (['equation', settings.equation] as const);
  const start =
    'groundState' in settings
      ? (['groundState.mass', first.mass] as const)
      : (['initial', settings.initial] as const);
  const [key, given] = Number.isFinite(first.mass) && !first.stationary ? term : start;
  throw new InputError(
    key,
    given,
    'it makes the mass or the energy too large for double precision.',
  );
}

/** What the commands ask of a run, beyond what `solve` offers. */
interface Extras extends Pick<Run, 'onStart'> {
  /** One of many gets no report and no checkpoints. */
  readonly isOneOfMany?: boolean;
  /** To go on from. */
  readonly checkpoint?: Manifest;
  /** In place of `options.signal`, which stops a run at once. */
  readonly stop?: StopRequest;
}

/** No fault in the problem or in its checkpoint can turn up after this, so only now is anything written. */
async function openRecord(
  run: Run,
  first: Sighting,
  checkpoint: Manifest | undefined,
): Promise<RunRecord> {
  const { out, force, resume } = run.options;
  const record = new RunRecord(run, first);
  if (out === undefined || !checkpoint?.parts.length) {
    run.storage?.claim(Boolean(force || resume));
    return record;
  }
  const parts = new StoredParts(out, checkpoint.parts);
  await record.restore(parts).finally(() => parts.close());
  return record;
}

async function carryOut(plan: AnyPlan, options: SolveOptions, extras: Extras): Promise<Outcome> {
  const { out } = options;
  const isOwn = out !== undefined && !extras.isOneOfMany;
  const seconds = isOwn ? checkpointSeconds(plan) : undefined;
  const storage =
    out === undefined
      ? undefined
      : new Storage(out, plan, seconds !== undefined, extras.checkpoint);
  const schedule = new Schedule(seconds, plan.ranks, extras.stop);
  const pacer = new Pacer(options.signal ?? schedule.signal, plan.ranks);
  let started: Started | undefined;
  try {
    const began = performance.now();
    started = await plan.start(pacer);
    const { evolution } = started;
    const first = await evolution.observe();
    checkFirstState(first, plan);
    const films = isOwn ? await evolution.startFilm?.() : undefined;
    const run = {
      ...started,
      plan,
      options,
      pacer,
      storage,
      films,
      started: began,
      onStart: extras.onStart,
    };
    const record = await openRecord(run, first, extras.checkpoint);
    const failure = await march(run, record, schedule).catch((error: unknown) =>
      record.interruption(failureOf(error, options.signal ?? schedule.signal)),
    );
    return record.finish(failure);
  } finally {
    schedule.close();
    storage?.close();
    await started?.evolution.close();
  }
}

export async function execute(
  plan: AnyPlan,
  options: SolveOptions,
  extras: Extras = {},
): Promise<Result> {
  const { force = false, resume = false } = options;
  const { isOneOfMany = false, stop } = extras;
  const out = plan.ranks.leads ? options.out : undefined;
  if (out !== undefined) checkDestination(out, force || resume, outputBytes(plan, !isOneOfMany));
  // Each rank has measured the free memory before any takes its share.
  plan.ranks.meet();
  const outcome = await carryOut(plan, options, extras).catch((error: unknown) => {
    const isOurs = error instanceof InputError || error instanceof SolveError;
    throw isOurs ? error : new SolveError(failureOf(error, options.signal ?? stop?.signal));
  });
  const { failure } = outcome;
  const result =
    out !== undefined && !isOneOfMany ? await withReport(out, plan, outcome) : outcome.result;
  const isNumerical = failure?.status !== 'aborted' && failure?.status !== 'fault';
  if (out !== undefined && isNumerical) await writeCopies(out, plan, result);
  if (!failure || (isNumerical && options.allowUnconverged)) return result;
  throw new SolveError(failure, result);
}
