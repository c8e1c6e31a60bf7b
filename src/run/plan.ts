import { type Grid, nodeCount } from '../../equations/grid.js';

import type { Pacer } from '../../workers/pacer.js';
import type { Ranks } from '../../workers/ranks.js';
import type { AnySettings } from '../plan/settings.js';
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
  readonly settings: AnySettings;
  readonly findings?: Findings;
  readonly warnings?: readonly string[];
  readonly lookout?: Lookout;
}

/** What the time loop needs to know of a run, in real or in imaginary time. */
export interface Plan {
  readonly grid: Grid;
  /** Those after x. In a field the last varies fastest, and each rank has whole rows of x. */
  readonly otherAxes?: readonly Grid[];
  /** If a field has a last axis for its components. */
  readonly components?: number;
  /** Those that carry it out together. Each has made the same plan, for its own subdomains. */
  readonly ranks: Ranks;
  readonly settings: AnySettings;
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

/** The nodes along each axis of a field. */
export function shapeOf({
  grid,
  otherAxes = [],
  components,
}: Pick<Plan, 'grid' | 'otherAxes' | 'components'>): number[] {
  const nodes = [grid, ...otherAxes].map(nodeCount);
  return components === undefined ? nodes : [...nodes, components];
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, nodes) => size * nodes, 1);
}

/** A plan for something other than a line. It says itself what others read off a line's problem. */
export interface SelfDescribedPlan extends Plan {
  readonly problem: { readonly solver: { readonly threads?: number } };
  /** The equation as read, for `check` and for the report. */
  readonly equationRows: readonly (readonly [label: string, text: string])[];
  /** Throws what a run would throw about the values at t = 0, and returns its warnings. */
  inspect(): string[];
  /** By key, a checksum for each function and data file, which the settings do not show. */
  fingerprints(): Record<string, string>;
}
