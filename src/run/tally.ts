// What a run has counted so far. It holds the residuals of two windows, so it does not grow with the run.

import type { Stop } from './failure.js';
import type { Iteration, Measurement } from './result.js';

/** Plain data, as a checkpoint holds it. */
export interface Tally {
  /** The time level of the last snapshot, and the one that the run has reached. */
  level: number;
  reached: number;
  /** Beyond this level lies the last iterate of a window that failed, which is not the wave. */
  solvedLevel: number;
  /** Whether a run that ends by itself has done so. */
  hasEnded: boolean;
  /** Of the last snapshot. */
  measurement: Measurement;
  iterations: number;
  /** The residuals of the window under way, and of the one with the most iterations. */
  latest: Iteration[];
  longest: Iteration[];
  /** Of the first window that rounding kept from its tolerance. */
  floor?: Stop;
  /** The first of each kind that the run itself gave. */
  readonly warnings: string[];
}

export function startTally(measurement: Measurement): Tally {
  return {
    level: 0,
    reached: 0,
    solvedLevel: 0,
    hasEnded: false,
    measurement,
    iterations: 0,
    latest: [],
    longest: [],
    warnings: [],
  };
}

export function countIteration(tally: Tally, row: Iteration): void {
  if (tally.latest.at(0)?.window !== row.window) tally.latest = [];
  tally.latest.push(row);
  if (row.iteration < tally.iterations) return;
  tally.iterations = row.iteration;
  tally.longest = tally.latest;
}

/** Warnings are of one kind if they differ in their numbers alone. */
export function addWarnings({ warnings }: Tally, given: readonly string[] = []): void {
  const kindOf = (warning: string): string => warning.replace(/[\d+-]/g, '');
  for (const warning of given) {
    if (!warnings.some((earlier) => kindOf(earlier) === kindOf(warning))) warnings.push(warning);
  }
}
