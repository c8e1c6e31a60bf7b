import type { LaserObservables } from '../../equations/laser.js';
import type { Film } from '../../subdomains/film.js';
import type { Observation } from '../../workers/executor.js';
import type { Stop } from './failure.js';
import type { Keeper, Kept } from './keeping.js';
import type { Findings, Iteration, Stationarity } from './result.js';

/** What is seen of a state. */
export interface Sighting extends Observation {
  readonly stationary?: Stationarity;
  readonly laser?: LaserObservables;
}

/** The columns of `laser-response.csv`, which has a row for each time level. */
export type LaserResponse = Readonly<
  Record<'time' | 'field' | keyof LaserObservables, Float64Array>
>;

export interface Advance {
  /** The time level reached. */
  readonly level: number;
  /** Given if the steps did not meet their tolerance. */
  readonly stop?: Stop;
  /** A run keeps the first of each kind, so they may be repeated. */
  readonly warnings?: readonly string[];
  /** Whether a run that ends by itself has done so. */
  readonly isLast?: boolean;
  /** Whether a run could go on from a checkpoint that is taken now. */
  readonly canSave?: boolean;
}

/** A state that moves on in time. The time loop knows nothing else of the method. */
export interface Evolution {
  /** Passes over a window of all subdomains, so far. */
  readonly sweeps: number;
  readonly findings?: Findings;
  /** Under a laser: see `Executor.readings`. They are of the last advance or observation. */
  readonly readings?: Float64Array;
  timeAt(level: number): number;
  /** Takes at least one step. Unless it fails, it goes no further than the time level `limit`. */
  advance(limit: number, onIteration: (row: Iteration) => Promise<void>): Promise<Advance>;
  observe(): Promise<Sighting>;
  /** In real time, before the first step. Frames are taken from then on, and change no bit. */
  startFilm?(): Promise<readonly Film[]>;
  /** Of the condition at the left (0) or right (1) end of the domain, if this rank has that end. */
  outerMemory?(side: number): Promise<unknown>;
  /** Once the last time level has been observed. */
  laserResponse?(): LaserResponse | undefined;
  /** After an advance that allows it. It changes no bit of the run. */
  save(keeper: Keeper): Promise<void>;
  /** Before the first advance. */
  restore(kept: Kept): Promise<void>;
  close(): Promise<void>;
}
