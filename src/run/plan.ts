import type { Grid } from '../../equations/grid.js';

import type { Pacer } from '../../workers/pacer.js';
import type { Ranks } from '../../workers/ranks.js';
import type { GroundStateSettings, Settings } from '../plan/settings.js';
import type { Evolution, Sighting } from './evolution.js';
import type { Failure } from './failure.js';
import type { Findings, Measurement } from './result.js';

/** Each returns warnings that the problem may not be the one that was meant. */
export interface Lookout {
  firstState(seen: Sighting): string[];
  /** A run shows it either its frames or its snapshots, in order of time. */
  frame(time: number, peaks: Float64Array): string[];
  snapshot(time: number, seen: Sighting): string[];
  measured(measurement: Measurement, latest: Sighting): string[];
  /** Of every snapshot: why the run must end there, if it must. */
  failure(level: number, seen: Sighting): Failure | undefined;
}

/** A run that has been set up. */
export interface Started {
  readonly evolution: Evolution;
  /** With whatever could be chosen only now. */
  readonly settings: Settings | GroundStateSettings;
  readonly findings?: Findings;
  readonly warnings?: readonly string[];
  readonly lookout?: Lookout;
}

/** What the time loop needs to know of a run, in real or in imaginary time. */
export interface Plan {
  readonly grid: Grid;
  /** Those that carry it out together. Each has made the same plan, for its own subdomains. */
  readonly ranks: Ranks;
  readonly settings: Settings | GroundStateSettings;
  readonly warnings: readonly string[];
  readonly memoryBytes: number;
  /** A stationary run ends by itself, so for it these are the most steps and the fewest snapshots. */
  readonly steps: number;
  readonly snapshots: number;
  readonly isStationary: boolean;
  readonly levels: number;
  /** Whether each iteration has a flow time. */
  readonly reportsFlows: boolean;
  start(pacer: Pacer): Promise<Started>;
}
