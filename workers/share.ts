// What one thread owns, and what it does when asked.

import { sharedComplexArray, sharedDoubles } from '../numerics/complex.js';
import { lengthOf } from '../numerics/portion.js';
import type { Sliced } from '../numerics/sliced.js';
import { createFilm, type Film, frameAt, nextFrameLevel } from '../subdomains/film.js';

import type {
  LocalSolver,
  ObservationBuffers,
  Passage,
  StepMap,
  SubdomainState,
} from '../subdomains/local-solver.js';
import { type Outline, ownedIn } from '../subdomains/outline.js';
import type { SubdomainRange } from '../subdomains/partition.js';
import type { Waveforms } from '../subdomains/ports.js';
import type { AnyDecomposition, Builder } from '../subdomains/registry.js';
import { mergeSurveys, type Survey } from '../subdomains/survey.js';
import type { OperatorTable } from '../transmission/registry.js';

/** The memory that all threads share. No two of them write the same entry. */
export interface Exchange extends Required<ObservationBuffers> {
  readonly incoming: Waveforms;
  readonly outgoing: Waveforms;
  /** d of the coming window. */
  readonly source: Waveforms;
  readonly map: StepMap;
  /** For each share, the largest number that its local solvers gave at the last visit. */
  readonly outcomes: Float64Array;
  /** And the milliseconds that the visit took it. */
  readonly durations: Float64Array;
  /** One for each share, since a bin may hold nodes of several. */
  readonly films: readonly Film[];
}

export const Action = {
  none: 0,
  sweep: 1,
  respond: 2,
  commit: 3,
  observe: 4,
  preview: 5,
  correct: 6,
  amplitude: 7,
  peek: 8,
  expose: 9,
  commitOnFilm: 10,
  /** These two move states by message. `from` and `to` are then subdomains. */
  save: 11,
  restore: 12,
  hold: 13,
} as const;

/** One pass over the local solvers. It is all numbers, so that it can travel in shared memory. */
export interface Visit {
  readonly action: (typeof Action)[keyof typeof Action];
  /** As in a `Passage`. */
  readonly start: number;
  readonly from: number;
  readonly to: number;
  /** Each local solver goes on to work out this many steps of d, beginning with step `to`. */
  readonly sourceSteps: number;
  /** If 1, it goes on to linearise step `to`. */
  readonly linearises: number;
}

/** What a thread needs to build its share. */
export interface Assignment {
  readonly decomposition: AnyDecomposition;
  readonly index: number;
  readonly subdomains: readonly number[];
  readonly exchange: Exchange;
}

export function createExchange(outline: Outline, window: number, shares: number): Exchange {
  const waveforms = (steps: number): Waveforms => sharedComplexArray(outline.ports.count * steps);
  const subdomains = ownedIn(outline).to - ownedIn(outline).from;
  return {
    incoming: waveforms(window),
    outgoing: waveforms(window),
    source: waveforms(window),
    map: { source: waveforms(1), responses: [waveforms(1), waveforms(1)] },
    field: sharedComplexArray(lengthOf(outline.field)),
    shares: sharedComplexArray(subdomains),
    readings: sharedDoubles(outline.readings * subdomains * window),
    outcomes: sharedDoubles(shares),
    durations: sharedDoubles(shares),
    films: Array.from({ length: shares }, () => createFilm(outline.frames, outline.time)),
  };
}

export class Share {
  private constructor(
    private readonly solvers: readonly LocalSolver[],
    private readonly exchange: Exchange,
    private readonly index: number,
  ) {}

  static *build(
    { index, subdomains, exchange }: Assignment,
    builder: Builder,
    operators: OperatorTable,
  ): Sliced<Share> {
    const solvers = yield* builder(subdomains, operators);
    return new Share(solvers, exchange, index);
  }

  get survey(): Survey {
    return mergeSurveys(this.solvers);
  }

  begin(survey: Survey): void {
    for (const solver of this.solvers) solver.begin(survey);
  }

  save(range: SubdomainRange): SubdomainState[] {
    return this.solvers.flatMap((solver) => solver.save(range));
  }

  restore(states: readonly SubdomainState[]): void {
    const bySubdomain = new Map(states.map((state) => [state.subdomain, state]));
    for (const solver of this.solvers) solver.restore(bySubdomain);
  }

  *visit(visit: Visit): Sliced {
    const { exchange } = this;
    const { to, sourceSteps } = visit;
    const ahead = { start: to, from: to, to: to + sourceSteps, outgoing: exchange.source };
    const started = performance.now();
    let outcome = 0;
    for (const solver of this.solvers) {
      outcome = Math.max(outcome, yield* this.act(solver, visit));
      if (sourceSteps > 0) yield* solver.sweep(ahead, 'committed');
      if (visit.linearises) solver.linearise(to, exchange.map);
      yield;
    }
    exchange.outcomes[this.index] = outcome;
    exchange.durations[this.index] = performance.now() - started;
  }

  private expose(solver: LocalSolver, level: number): void {
    const frame = frameAt(this.exchange.films[this.index], level);
    if (frame) solver.expose(frame, level);
  }

  /** Each batch stops for its frames while it is in cache, and no thread waits for another. */
  private *commitOnFilm(solver: LocalSolver, passage: Passage): Sliced<boolean> {
    const film = this.exchange.films[this.index];
    let isSettled = true;
    for (let from = passage.from; from < passage.to;) {
      const to = Math.min(nextFrameLevel(film, from), passage.to);
      isSettled = (yield* solver.commit({ ...passage, from, to })) && isSettled;
      this.expose(solver, to);
      from = to;
    }
    return isSettled;
  }

  /** Returns an amplitude, the change of a correction, 1 for a commit that did not settle, and otherwise 0. */
  private *act(solver: LocalSolver, { action, start, from, to }: Visit): Sliced<number> {
    const { incoming, outgoing, readings } = this.exchange;
    const passage = { start, from, to, incoming, outgoing, readings };
    switch (action) {
      case Action.commit:
        return Number(!(yield* solver.commit(passage)));
      case Action.commitOnFilm:
        return Number(!(yield* this.commitOnFilm(solver, passage)));
      case Action.expose:
        this.expose(solver, to);
        return 0;
      case Action.hold:
        yield* solver.hold(passage);
        return 0;
      case Action.correct:
        return solver.correct(from, incoming);
      case Action.amplitude:
        return solver.amplitude();
      case Action.sweep:
      case Action.respond:
        yield* solver.sweep(passage, action === Action.sweep ? 'committed' : 'rest');
        return 0;
      case Action.preview:
        yield* solver.sweep(passage, 'committed');
        solver.observe(this.exchange, to, 'trial');
        return 0;
      case Action.observe:
        solver.observe(this.exchange, to, 'state');
        return 0;
      case Action.peek:
        solver.observe({ field: this.exchange.field }, to, 'state');
        return 0;
      default:
        return 0;
    }
  }
}
