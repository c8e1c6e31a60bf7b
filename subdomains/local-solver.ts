import type { StepRange } from '../equations/time-grid.js';
import type { ComplexArray } from '../numerics/complex.js';
import type { Copy } from '../numerics/lanes.js';
import type { Sliced } from '../numerics/sliced.js';
import type { Frame } from './film.js';
import type { SubdomainRange } from './partition.js';
import type { Waveforms } from './ports.js';
import type { Survey } from './survey.js';

/**
 * A sweep from the `committed` state gives R(g) = L g + d. One from `rest` gives L g, with any
 * nonlinear term frozen.
 */
export type Origin = 'committed' | 'rest';

/** Where subdomains leave what is seen of them. */
export interface ObservationBuffers {
  /** u at every distinct node of this rank. Without `shares` it is the unknown, less any carrier. */
  readonly field: ComplexArray;
  /** Mass and energy, subdomain by subdomain, so that the sum does not depend on who owns which. */
  readonly shares?: Float64Array;
  /** Those of `equations/laser.ts` likewise, for each step of a window. An observation takes the first. */
  readonly readings?: Float64Array;
}

/** Some steps of the run, and the data that cross the interfaces in them. */
export interface Passage extends StepRange {
  /** The step at which the two arrays begin. */
  readonly start: number;
  /** Zero, if there are none. */
  readonly incoming?: Waveforms;
  readonly outgoing: Waveforms;
  /** A commit fills these, which begin at the same step. See `ObservationBuffers`. */
  readonly readings?: Float64Array;
}

/** All that the coming steps need of one subdomain's past. It can be sent to another thread. */
export interface SubdomainState {
  readonly subdomain: number;
  /** With the overlap. A subdomain that sleeps has none. */
  readonly u?: ComplexArray;
  /** N for the coming step. Lanes give its real parts and then any imaginary ones, and a `PlainPiece` its terms. */
  readonly nonlinear?: Float64Array;
  /** For each end, the memories of its conditions. */
  readonly memories: readonly (readonly unknown[])[];
}

/** R(g) = L g + d for a single step, with any nonlinear term frozen at its present estimate. */
export interface StepMap {
  readonly source: Waveforms;
  /** L g for g = 1 at every left port, and for g = 1 at every right port. */
  readonly responses: readonly Waveforms[];
}

/**
 * Owns the field on one subdomain, or on a batch of them. It reads `incoming` at its own ports and
 * writes `outgoing` at their partners, or under a `Wiring` at its own, so all local solvers can share the two
 * arrays. The committed state is taken to be at the first step that a call names.
 */
export interface LocalSolver {
  /** Takes the steps on a trial copy, and leaves the committed state as it was. */
  sweep(passage: Passage, origin: Origin): Sliced;
  /**
   * Moves the committed state on, and returns whether every nonlinear step settled. A window may be
   * committed in parts, with the same bits.
   */
  commit(passage: Passage): Sliced<boolean>;
  /** Sets `outgoing` at its own ports to ∂n u + S u, for a u that stays at the committed state. */
  hold(passage: Passage): Sliced;
  linearise(step: number, map: StepMap): void;
  /** Solves the frozen step and updates the estimate. Returns the change of `nonlinear-step.ts`. */
  correct(step: number, incoming: Waveforms): number;
  /** The largest real or imaginary part of the committed state. */
  amplitude(): number;
  /** The trial copy lasts only until another local solver of the thread is called. */
  observe(buffers: ObservationBuffers, level: number, copy: Copy): void;
  /** Adds the committed state, which is at this time level, to a frame. */
  expose(frame: Frame, level: number): void;
  /** A copy of the committed state, for those of these subdomains that are its own. */
  save(range: SubdomainRange): SubdomainState[];
  /** After `begin`, and before any step. It passes over the subdomains of others. */
  restore(states: ReadonlyMap<number, SubdomainState>): void;
  /** Of its own subdomains. */
  readonly survey: Survey;
  /** Called once before the first step, with the survey of all subdomains. */
  begin(survey: Survey): void;
}
