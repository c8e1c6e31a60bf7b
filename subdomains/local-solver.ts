import type { StepRange } from '../equations/time-grid.js';
import type { ComplexArray } from '../numerics/complex.js';
import type { Sliced } from '../numerics/sliced.js';
import type { Waveforms } from './ports.js';
import type { Survey } from './survey.js';

/** A sweep from the `committed` state gives R(g) = L g + d. One from `rest` gives L g. */
export type Origin = 'committed' | 'rest';

/** Where subdomains leave what is seen of them. */
export interface ObservationBuffers {
  /** u at every distinct node. */
  readonly field: ComplexArray;
  /** Mass and energy, subdomain by subdomain, so that the sum does not depend on who owns which. */
  readonly shares: Float64Array;
}

/**
 * Owns the field on one subdomain, or on a batch of them. It reads `incoming` at its own ports and
 * writes `outgoing` at their partners, so all local solvers can share the two arrays. Steps count
 * from the start of the window.
 */
export interface LocalSolver {
  /** Solves the first steps of a window and leaves the committed state as it was. */
  sweep(
    incoming: Waveforms | undefined,
    outgoing: Waveforms,
    steps: number,
    origin: Origin,
  ): Sliced;
  /** Moves the committed state on. A window may be committed in parts, with the same bits. */
  commit(incoming: Waveforms, outgoing: Waveforms, steps: StepRange): Sliced;
  observe(buffers: ObservationBuffers): void;
  /** Of its own subdomains. */
  readonly survey: Survey;
  /** Called once before the first step, with the survey of all subdomains. */
  begin(survey: Survey): void;
}
