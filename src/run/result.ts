import ndarray, { type NdArray } from 'ndarray';
import type { ComplexArray } from '../../numerics/complex.js';
import type { Settings } from '../plan/settings.js';
import type { Iteration } from './evolution.js';

/** The version of the output folder and of the summary. */
export const FORMAT = 1;

/** `converged`, or why not. Only a folder whose run is under way, or was killed, says `running`. */
export type Status =
  | 'converged'
  | 'rounding-floor'
  | 'max-iterations'
  | 'stagnated'
  | 'tolerance-not-met'
  | 'diverged'
  | 'aborted'
  | 'fault'
  | 'running';

/** The content of `summary.json`. */
export interface Summary {
  readonly format: number;
  readonly status: Status;
  /** Why, unless the run converged. */
  readonly reason?: string;
  /** The time of the last state seen, and the steps up to it. */
  readonly time: number;
  readonly steps: number;
  /** The most in any window. A direct solve takes none. */
  readonly iterations: number;
  /** Passes over a window of all subdomains, in all. */
  readonly sweeps: number;
  readonly mass: number;
  readonly energy: number;
  readonly seconds: { readonly setup: number; readonly solve: number; readonly total: number };
  /** Settings that could not be taken to the letter, and any doubt about the result. */
  readonly warnings: readonly string[];
  readonly settings: Settings;
}

/** Two views of one array of interleaved real and imaginary parts. Index them with `get`. */
export interface State {
  readonly re: NdArray<Float64Array>;
  readonly im: NdArray<Float64Array>;
}

export interface Result {
  /** The nodes, both ends included. A periodic axis omits its last. */
  readonly x: NdArray<Float64Array>;
  /** u at `summary.time`. */
  readonly final: State;
  readonly summary: Summary;
  /** The residuals of the window that failed, or else of the last that took the most iterations. */
  readonly history: readonly Iteration[];
}

/** One row of `observables.csv`. */
export interface Measurement {
  readonly time: number;
  readonly mass: number;
  readonly energy: number;
}

export interface Snapshot extends Measurement {
  readonly step: number;
  /** A copy, which the callback may keep. */
  readonly state: State;
}

export function stateOf(field: ComplexArray): State {
  const shape = [field.length / 2];
  return { re: ndarray(field, shape, [2], 0), im: ndarray(field, shape, [2], 1) };
}
