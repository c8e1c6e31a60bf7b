// Keeps what a run has shown so far, and passes it on to the callbacks and the output folder.

import ndarray from 'ndarray';
import { type Grid, nodePositions } from '../../equations/grid.js';
import type { Portion } from '../../numerics/portion.js';
import type { Film, Footage } from '../../subdomains/film.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Phases } from '../../workers/timesheet.js';
import type { Positions } from '../files/output-writer.js';
import type { Advance, Sighting } from './evolution.js';
import { type Failure, failureOf, isAgreed, isFailure } from './failure.js';
import { type Earlier, footageOf } from './footage.js';
import { type Harmonics, harmonicsOf } from './harmonics.js';
import type { Kept } from './keeping.js';
import type { SolveOptions } from './options.js';
import { type Plan, shapeOf, sizeOf, type Started } from './plan.js';
import {
  FORMAT,
  type Iteration,
  type Measurement,
  type Result,
  stateOf,
  type Status,
  type Summary,
} from './result.js';
import type { Storage } from './storage.js';
import { addWarnings, countIteration, startTally, type Tally } from './tally.js';

export interface Outcome {
  readonly result: Result;
  readonly failure?: Failure;
  readonly footage?: Footage;
}

function attempt(write: () => void): Failure | undefined {
  try {
    write();
    return undefined;
  } catch (error) {
    return failureOf(error, undefined);
  }
}

/** Many callers never look at the nodes, which cost a tenth of a large stationary run. */
function lazyNodes(grid: Grid, first: number, count: number): () => Result['x'] {
  let x: Result['x'] | undefined;
  return () => (x ??= ndarray(nodePositions(grid, first, new Float64Array(count))));
}

function measurementOf({ mass, energy, stationary, laser }: Sighting, time: number): Measurement {
  return { time, mass, energy, ...stationary, ...laser };
}

/** One call of `solve`. */
export interface Run extends Started {
  readonly plan: Plan;
  readonly options: SolveOptions;
  readonly pacer: Pacer;
  /** By `performance.now`. */
  readonly started: number;
  readonly storage?: Storage;
  /** If frames are being taken. */
  readonly films?: readonly Film[];
  readonly onStart?: (warnings: readonly string[]) => void;
}

export class RunRecord {
  tally: Tally;
  private readonly x: () => Result['x'];
  /** The shape of a field after its first axis. */
  private readonly row: readonly number[];
  private setUp = performance.now();
  /** Of a run that goes on from a checkpoint. */
  private earlier?: Earlier & { readonly positions: Positions };
  private phases?: Phases;

  constructor(
    private readonly run: Run,
    private seen: Sighting,
  ) {
    this.row = shapeOf(run.plan).slice(1);
    const inRow = sizeOf(this.row);
    this.x = lazyNodes(run.plan.grid, seen.first / inRow, seen.field.length / 2 / inRow);
    this.tally = startTally(measurementOf(seen, 0));
    addWarnings(this.tally, run.warnings);
    addWarnings(this.tally, run.lookout?.firstState(seen));
  }

  /** Takes the run to where a checkpoint left it. It writes nothing. */
  async restore(kept: Kept): Promise<void> {
    const { evolution, storage, plan } = this.run;
    const positions = kept.get('positions') as Positions;
    this.tally = kept.get('tally') as Tally;
    this.earlier = {
      positions,
      level: this.tally.reached,
      footage: kept.get('footage') as Footage | undefined,
    };
    storage?.output.recall(positions, this.field);
    await evolution.restore(kept);
    // The checkpoint has a checksum, and the snapshots have none.
    if (!plan.isStationary && this.tally.level === this.tally.reached)
      this.seen = await evolution.observe();
    // No rank may touch the folder while another can still refuse it.
    plan.ranks.meet();
    this.setUp = performance.now();
  }

  async begin(): Promise<void> {
    const { storage, onStart } = this.run;
    const { earlier } = this;
    const summary = this.summary('running');
    if (storage) {
      const x = { first: this.seen.first / sizeOf(this.row), values: this.x().data };
      storage.open();
      if (earlier) storage.output.reopen(earlier.positions, summary, x);
      else storage.output.begin(summary, x);
    }
    onStart?.(summary.warnings);
    if (!earlier) await this.snapshot(0, this.seen);
    await this.advanced({ level: this.tally.reached, isLast: this.tally.hasEnded });
  }

  async iterated(row: Iteration): Promise<void> {
    if ((row.level ?? Infinity) >= this.run.plan.levels - 1) countIteration(this.tally, row);
    this.run.storage?.output.addIteration(row);
    await this.settle(this.run.options.onIteration?.(row));
  }

  async advanced({ level, stop, warnings, isLast = false }: Advance): Promise<void> {
    const { tally } = this;
    const { plan, evolution } = this.run;
    const { onProgress } = this.run.options;
    tally.reached = level;
    addWarnings(tally, warnings);
    if (!isFailure(stop)) {
      tally.floor ??= stop;
      tally.solvedLevel = level;
      tally.hasEnded = isLast;
    }
    await this.settle(
      onProgress?.({ step: level, steps: plan.steps, time: evolution.timeAt(level) }),
    );
  }

  async snapshot(level: number, seen: Sighting): Promise<void> {
    const { tally } = this;
    const { evolution, options, films, lookout, storage } = this.run;
    const measurement = measurementOf(seen, evolution.timeAt(level));
    tally.level = level;
    tally.measurement = measurement;
    this.seen = seen;
    storage?.output.addSnapshot(measurement, this.field);
    if (!films && level <= tally.solvedLevel) {
      addWarnings(tally, lookout?.snapshot(measurement.time, seen));
      addWarnings(tally, lookout?.measured(measurement, seen));
    }
    await this.settle(
      options.onSnapshot?.({
        ...measurement,
        step: level,
        state: stateOf(seen.field.slice(), this.row),
      }),
    );
  }

  async checkpoint(isFinal: boolean): Promise<void> {
    const { tally } = this;
    const { storage, evolution, pacer } = this.run;
    const moment = { steps: tally.reached, time: evolution.timeAt(tally.reached) };
    await storage?.checkpoint(moment, isFinal, (keeper) => {
      keeper.put('tally', tally);
      keeper.put('positions', storage.output.positions);
      keeper.put('footage', this.footage());
      return pacer.shield(() => evolution.save(keeper));
    });
  }

  /** Adds how far the run had come, and from where it can go on. */
  interruption(failure: Failure): Failure {
    const { plan, storage } = this.run;
    const where = `at step ${this.tally.reached}${plan.isStationary ? '' : ` of ${plan.steps}`}`;
    const stop = /[.?!]$/.test(failure.reason) ? '' : '.';
    const saved = storage?.savedSteps
      ? `${stop} It can be resumed from step ${storage.savedSteps}.`
      : '';
    return { ...failure, reason: `${where}, ${failure.reason}${saved}` };
  }

  /** An observation broke off while it was overwriting the last one. */
  discardState(): void {
    this.seen.field.fill(NaN);
  }

  /** A write that fails here fails the run, unless the run has a failure of its own. */
  finish(runFailure: Failure | undefined): Outcome {
    const solved = performance.now();
    const { tally, x } = this;
    const { storage, plan } = this.run;
    let footage: Footage | undefined;
    let harmonics: Harmonics | undefined;
    const closing = attempt(() => {
      if (!runFailure || isAgreed(runFailure) || plan.ranks.count === 1) footage = this.conclude();
      if (!runFailure) harmonics = this.concludeLaser();
      storage?.output.end(runFailure ? undefined : this.field);
    });
    const failure = runFailure ?? closing;
    const stop = failure ?? tally.floor;
    const summary = this.summary(stop?.status ?? 'converged', solved, stop?.reason);
    const writing = attempt(() => storage?.output.writeSummary(summary));
    const y = plan.otherAxes?.[0];
    const result = {
      get x(): Result['x'] {
        return x();
      },
      ...(y && { y: lazyNodes(y, 0, this.row[0])() }),
      final: stateOf(this.seen.field, this.row),
      summary,
      history: runFailure ? tally.latest : tally.longest,
      ...(harmonics && { harmonics }),
    };
    return { result, failure: failure ?? writing, footage };
  }

  private get field(): Portion {
    return { first: this.seen.first, values: this.seen.field };
  }

  private footage(): Footage | undefined {
    const { films, plan } = this.run;
    return films && footageOf(films, this.tally.reached, plan.ranks, this.earlier);
  }

  /** What takes all ranks to find out. */
  private conclude(): Footage | undefined {
    const { evolution, lookout, pacer } = this.run;
    const { ranks } = pacer;
    const own = pacer.timesheet.seconds;
    const [local, between, waiting] = ranks
      .sums([own.local, own.interface, own.waiting])
      .map((sum) => sum / ranks.count);
    this.phases = { local, interface: between, waiting };
    const footage = this.footage();
    footage?.times.forEach((time, index) => {
      if (time <= evolution.timeAt(this.tally.solvedLevel))
        addWarnings(this.tally, lookout?.frame(time, footage.peaks[index]));
    });
    for (const measurement of footage?.measurements ?? []) {
      if (measurement.time <= evolution.timeAt(this.tally.solvedLevel))
        addWarnings(this.tally, lookout?.measured(measurement, this.seen));
    }
    return footage;
  }

  private concludeLaser(): Harmonics | undefined {
    const { evolution, plan, storage } = this.run;
    const response = evolution.laserResponse?.();
    if (!response) return undefined;
    const harmonics = harmonicsOf(response, {
      end: evolution.timeAt(plan.steps),
      steps: plan.steps,
    });
    storage?.output.addLaserTables(response, harmonics);
    return harmonics;
  }

  /** Waits for a callback's promise, but not past an abort or a dead worker. */
  private settle(returned: unknown): Promise<unknown> | undefined {
    return returned instanceof Promise ? this.run.pacer.wait(returned) : undefined;
  }

  private seconds(solved: number): Summary['seconds'] {
    const { started, pacer } = this.run;
    const phases = this.phases ?? pacer.timesheet.seconds;
    const setup = (this.setUp - started) / 1000;
    const solve = (solved - this.setUp) / 1000;
    const output = Math.max(0, solve - phases.local - phases.interface - phases.waiting);
    return { setup, solve, total: (performance.now() - started) / 1000, ...phases, output };
  }

  private summary(status: Status, solved = this.setUp, reason?: string): Summary {
    const { tally, earlier } = this;
    const { plan, evolution, findings, settings } = this.run;
    const { time, ...measured } = tally.measurement;
    return {
      format: FORMAT,
      status,
      ...(reason === undefined ? {} : { reason }),
      time,
      steps: tally.level,
      iterations: tally.iterations,
      sweeps: evolution.sweeps,
      ...measured,
      ...evolution.findings,
      ...findings,
      ...(plan.ranks.count > 1 ? { ranks: plan.ranks.count } : {}),
      ...(earlier ? { resumedAt: earlier.level } : {}),
      seconds: this.seconds(solved),
      warnings: [...plan.warnings, ...tally.warnings],
      // The overloads of `solve` tell the caller which kind these are.
      settings: settings as Summary['settings'],
    };
  }
}
