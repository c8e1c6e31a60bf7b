import type { Observables } from '../equations/line.js';
import type { StepRange } from '../equations/time-grid.js';
import type { ComplexArray } from '../numerics/complex.js';
import type { PortLayout, Waveforms } from '../subdomains/ports.js';
import type { Survey } from '../subdomains/survey.js';

export interface Observation extends Observables {
  /** u at every distinct node. The array is used again for the next observation. */
  readonly field: ComplexArray;
}

/** All that an interface method sees of the problem: the sweep R(g) = L g + d over one window. */
export interface Sweeper {
  readonly ports: PortLayout;
  readonly survey: Survey;
  /** result = R(incoming), from the committed state. */
  sweep(incoming: Waveforms, result: Waveforms, steps: number): Promise<void>;
  /** result = L incoming. */
  respond(incoming: Waveforms, result: Waveforms, steps: number): Promise<void>;
  /** result = d = R(0). */
  source(result: Waveforms, steps: number): Promise<void>;
}

/** Runs every subdomain. For one partition, every executor gives the same bits. */
export interface Executor extends Sweeper {
  /** Passes over a window so far, commits included. */
  readonly sweeps: number;
  /**
   * Moves the state on by some steps of the window, and sets those steps of result = R(incoming).
   * If `source` will next be asked for `sourceSteps` steps, saying so lets each batch do both
   * while it is in cache.
   */
  commit(
    incoming: Waveforms,
    result: Waveforms,
    steps: StepRange,
    sourceSteps?: number,
  ): Promise<void>;
  observe(): Promise<Observation>;
  /** Stops any threads. Safe at any time, and more than once. */
  close(): Promise<void>;
}
