// What one thread owns, and what it does when asked.

import { nodeCount } from '../equations/grid.js';
import { sharedComplexArray } from '../numerics/complex.js';
import type { Sliced } from '../numerics/sliced.js';
import { buildLocalSolvers } from '../subdomains/line/batches.js';
import { type Decomposition, Pieces, portsOf } from '../subdomains/line/pieces.js';
import type { LocalSolver, ObservationBuffers } from '../subdomains/local-solver.js';
import { subdomainCount, type SubdomainRange } from '../subdomains/partition.js';
import type { Waveforms } from '../subdomains/ports.js';
import { mergeSurveys, type Survey } from '../subdomains/survey.js';

/** The memory that all threads share. No two of them write the same entry. */
export interface Exchange extends ObservationBuffers {
  readonly incoming: Waveforms;
  readonly outgoing: Waveforms;
  /** d of the coming window. */
  readonly source: Waveforms;
}

export const Action = { none: 0, sweep: 1, respond: 2, commit: 3, observe: 4 } as const;

/** One pass over the local solvers. It is all numbers, so that it can travel through Atomics. */
export interface Visit {
  readonly action: (typeof Action)[keyof typeof Action];
  readonly from: number;
  readonly to: number;
  /** If not 0, each local solver goes on to work out this many steps of d. */
  readonly sourceSteps: number;
}

/** What a thread needs to build its share. */
export interface Assignment {
  readonly decomposition: Decomposition;
  readonly range: SubdomainRange;
  readonly exchange: Exchange;
}

export function createExchange(decomposition: Decomposition, window: number): Exchange {
  const values = portsOf(decomposition).count * window;
  return {
    incoming: sharedComplexArray(values),
    outgoing: sharedComplexArray(values),
    source: sharedComplexArray(values),
    field: sharedComplexArray(nodeCount(decomposition.equation.grid)),
    shares: sharedComplexArray(subdomainCount(decomposition.partition)),
  };
}

export class Share {
  private constructor(
    private readonly solvers: readonly LocalSolver[],
    private readonly exchange: Exchange,
  ) {}

  static *build({ decomposition, range, exchange }: Assignment): Sliced<Share> {
    return new Share(yield* buildLocalSolvers(new Pieces(decomposition), range), exchange);
  }

  get survey(): Survey {
    return mergeSurveys(this.solvers);
  }

  begin(survey: Survey): void {
    for (const solver of this.solvers) solver.begin(survey);
  }

  *visit(visit: Visit): Sliced {
    for (const solver of this.solvers) {
      yield* this.act(solver, visit);
      if (visit.sourceSteps > 0) {
        yield* solver.sweep(undefined, this.exchange.source, visit.sourceSteps, 'committed');
      }
    }
  }

  private *act(solver: LocalSolver, visit: Visit): Sliced {
    const { incoming, outgoing } = this.exchange;
    switch (visit.action) {
      case Action.sweep:
        return yield* solver.sweep(incoming, outgoing, visit.to, 'committed');
      case Action.respond:
        return yield* solver.sweep(incoming, outgoing, visit.to, 'rest');
      case Action.commit:
        return yield* solver.commit(incoming, outgoing, visit);
      case Action.observe:
        solver.observe(this.exchange);
        return yield;
      case Action.none:
        return;
    }
  }
}
