import type { Observables } from '../equations/line.js';
import type { StepRange } from '../equations/time-grid.js';
import type { ComplexArray } from '../numerics/complex.js';
import type { Portion } from '../numerics/portion.js';
import type { Film } from '../subdomains/film.js';
import type { Origin, StepMap, SubdomainState } from '../subdomains/local-solver.js';
import type { SubdomainRange } from '../subdomains/partition.js';
import type { PortLayout, Waveforms } from '../subdomains/ports.js';
import type { Survey } from '../subdomains/survey.js';
import type { Ranks } from './ranks.js';

export interface Observation extends Observables {
  /** u at the distinct nodes of this rank, from `first` on. The next observation uses the array again. */
  readonly field: ComplexArray;
  readonly first: number;
}

/**
 * All that an interface method sees of the problem: the sweep R(g) = L g + d over one window, at
 * whose start the committed state stands.
 */
export interface Sweeper {
  /** Waveforms hold the ports of this rank alone. */
  readonly ports: PortLayout;
  readonly ranks: Ranks;
  readonly survey: Survey;
  /** result = R(incoming), or from `rest` L incoming. */
  sweep(incoming: Waveforms, result: Waveforms, window: StepRange, origin: Origin): Promise<void>;
  /** result = d = R(0). */
  source(result: Waveforms, window: StepRange): Promise<void>;
  /** L and d of one step. The arrays are good until the next call of any kind. */
  linearise(step: number): Promise<StepMap>;
  /** Brings the frozen nonlinear term nearer to the true one, and returns by how much it moved. */
  correct(step: number, incoming: Waveforms): Promise<number>;
}

/** What will be asked for after a commit. Each batch then does both while it is in cache. */
export interface Lookahead {
  readonly sourceSteps?: number;
  readonly linearises?: boolean;
}

/** Runs every subdomain. For one partition, every executor gives the same sweeps, bit for bit. */
export interface Executor extends Sweeper {
  /** Passes over a window so far, commits included. */
  readonly sweeps: number;
  /**
   * Under a laser, the readings of `equations/laser.ts` for the subdomains of this rank: one after each
   * step of the last commit, or the one of an observation since.
   */
  readonly readings: Float64Array;
  /**
   * Moves the state on by some steps of the window that begins at `start`, and sets those steps of
   * result = R(incoming). Returns whether every nonlinear step settled.
   */
  commit(
    incoming: Waveforms,
    result: Waveforms,
    steps: StepRange & { readonly start: number },
    ahead?: Lookahead,
  ): Promise<boolean>;
  /** Sets the g that this rank would receive, if the committed state stayed as it is. */
  hold(result: Waveforms, window: StepRange): Promise<void>;
  /** The committed state, which is at this time level. */
  observe(level: number): Promise<Observation>;
  /** Before the first commit. From then on every commit takes the frames that it passes. */
  startFilm(): Promise<readonly Film[]>;
  /** The unknown alone, which costs less. Under a carrier it is the envelope. */
  peek(): Promise<Portion>;
  /** Its largest real or imaginary part. */
  amplitude(): Promise<number>;
  /** The state that a commit of the window would give. */
  preview(incoming: Waveforms, window: StepRange): Promise<Observation>;
  /** The committed state of some subdomains of this rank, in any order. */
  save(range: SubdomainRange): Promise<SubdomainState[]>;
  /** Before the first commit. */
  restore(states: readonly SubdomainState[]): Promise<void>;
  /** Stops any threads. Safe at any time, and more than once. */
  close(): Promise<void>;
}
