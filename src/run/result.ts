import ndarray, { type NdArray } from 'ndarray';
import type { LaserObservables } from '../../equations/laser.js';
import type { ComplexArray } from '../../numerics/complex.js';
import type { Phases } from '../../workers/timesheet.js';
import type { CompanionSettings } from '../companions/settings.js';
import type { ManyBodySettings } from '../many-body/settings.js';
import type { GroundStateSettings, OnPlane, PolarSettings, Settings } from '../plan/settings.js';
import type { Harmonics } from './harmonics.js';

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

export function isSuccess({ status }: { readonly status: string }): boolean {
  return status === 'converged' || status === 'rounding-floor';
}

/** One row of `convergence.csv`. */
export interface Iteration {
  /** Counted from 1. */
  readonly window: number;
  /** Counted from 1, for the residual of the first guess. 0 for a direct solve. */
  readonly iteration: number;
  /** ‖g^{k+1} − g^k‖₂ over every interface and every step of the window. */
  readonly residual: number;
  /** The residual over the size of g; see `docs/method.md`. */
  readonly relativeResidual: number;
  /** In a multilevel run. The coarsest is 0. */
  readonly level?: number;
  /** In imaginary time: the steps that this iteration's flow took, and the time that they cover. */
  readonly flowSteps?: number;
  readonly flowTime?: number;
}

export interface Stationarity {
  readonly chemicalPotential: number;
  /** ‖Hφ − μφ‖/‖φ‖. */
  readonly residual: number;
}

/** The work on one level, in the terms of the summary. */
export interface LevelSummary extends Pick<
  Summary,
  'steps' | 'iterations' | 'sweeps' | 'flowSteps'
> {
  readonly cells: number;
}

/** The content of `summary.json`. Counts are those of the finest level. */
export interface Summary extends Partial<Stationarity & LaserObservables> {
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
  /** Steps of a flow in imaginary time, over all its sweeps. */
  readonly flowSteps?: number;
  /** Of a multilevel run, the coarsest first. */
  readonly levels?: readonly LevelSummary[];
  /** Of a run under MPI, if there were several. */
  readonly ranks?: number;
  /** Of a run that went on from a checkpoint: the steps before that. `seconds` leaves them out. */
  readonly resumedAt?: number;
  /** Of a run that began from a stationary state. */
  readonly initialState?: Stationarity & { readonly energy: number };
  /** Of a run with an inflow: the shares of its current that the stationary state passes and returns. */
  readonly scattering?: { readonly transmission: number; readonly reflection: number };
  /** Of a run with a relay end: when it took each soliton's speed, which is outward. */
  readonly solitons?: readonly {
    readonly side: 'left' | 'right';
    readonly time: number;
    readonly speed: number;
  }[];
  readonly mass: number;
  readonly energy: number;
  /** `solve` is the sum of the phases and of `output`, which is the time for snapshots. */
  readonly seconds: Phases & Readonly<Record<'setup' | 'solve' | 'output' | 'total', number>>;
  /** Settings that could not be taken to the letter, and any doubt about the result. */
  readonly warnings: readonly string[];
  readonly settings: Settings;
}

/** What only some runs add to their summary. */
export type Findings = Pick<
  Summary,
  'flowSteps' | 'levels' | 'initialState' | 'solitons' | 'scattering'
>;

export type GroundStateSummary = Omit<Summary, 'settings'> &
  Stationarity & { readonly settings: GroundStateSettings };

/** Two views of one array of interleaved real and imaginary parts. Index them with `get`. */
export interface State {
  readonly re: NdArray<Float64Array>;
  readonly im: NdArray<Float64Array>;
}

export interface Result {
  /** The nodes, both ends included. A periodic axis omits its last. */
  readonly x: NdArray<Float64Array>;
  /** Likewise, if there is a second axis. */
  readonly y?: NdArray<Float64Array>;
  /** u at `summary.time`. */
  readonly final: State;
  readonly summary: Summary;
  /** The residuals of the window that failed, or else of the last that took the most iterations. */
  readonly history: readonly Iteration[];
  /** Of a run with a laser that reached its end. */
  readonly harmonics?: Harmonics;
}

export type GroundStateResult = Omit<Result, 'summary'> & { readonly summary: GroundStateSummary };

/** On a rectangle. The state has the shape (nx, ny). */
export type PlaneResult<Line = Settings> = Omit<Result, 'summary' | 'y'> & {
  readonly y: Result['x'];
  readonly summary: Omit<Summary, 'settings'> & { readonly settings: OnPlane<Line> };
};

export type PlaneGroundStateResult = PlaneResult<GroundStateSettings> & {
  readonly summary: Stationarity;
};

/** On a disc or an annulus. `x` has the radii, and `y` the angles. */
export type PolarResult = Omit<PlaneResult, 'summary'> & {
  readonly summary: Omit<Summary, 'settings'> & { readonly settings: PolarSettings };
};

/** The state has one axis for each electron, and each has the nodes `x`. */
export type ManyBodyResult = Omit<Result, 'summary'> & {
  readonly summary: Omit<Summary, 'settings'> & { readonly settings: ManyBodySettings };
};

/** If `initial` is a list, the state has a last axis for its components. */
export type CompanionResult = Omit<Result, 'summary'> & {
  readonly summary: Omit<Summary, 'settings'> & {
    readonly settings: CompanionSettings & Readonly<Record<'equation', Record<string, unknown>>>;
  };
};

/** One row of `observables.csv`. */
export interface Measurement extends Partial<Stationarity & LaserObservables> {
  readonly time: number;
  readonly mass: number;
  readonly energy: number;
}

export interface Snapshot extends Measurement {
  readonly step: number;
  /** A copy, which the callback may keep. */
  readonly state: State;
}

/** `row` is the shape after the first axis. */
export function stateOf(field: ComplexArray, row: readonly number[] = []): State {
  const strides = row.reduceRight((later, nodes) => [nodes * later[0], ...later], [2]);
  const shape = [field.length / strides[0], ...row];
  return { re: ndarray(field, shape, strides, 0), im: ndarray(field, shape, strides, 1) };
}
