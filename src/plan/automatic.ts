// What `auto` chooses. Subdomains and window fix the bits of the result, so they depend on the
// problem alone, and never on the machine or the thread count.

import { availableParallelism } from 'node:os';
import type { Grid } from '../../equations/grid.js';
import { LANES } from '../../subdomains/line/batches.js';

/** A batch of this many rows takes half a megabyte, and stays in a second-level cache. */
const CELLS_IN_SUBDOMAIN = 2000;

/** Below this, one pass over one subdomain beats two passes over several. */
const FEWEST_CELLS_TO_CUT = 1000;

/** The interface solve grows with the window, and gains nothing from one longer than this. */
const LONGEST_WINDOW = 32;

/** The steps of one node that repay the start of a worker, and the wait for it at each window. */
const WORK_FOR_A_THREAD = 2e7;
const WINDOW_WORK_FOR_A_THREAD = 2e4;

/** Full batches, in a number that two threads share evenly. */
export function automaticSubdomains({ cells }: Grid): number {
  if (cells < FEWEST_CELLS_TO_CUT) return 1;
  const batches = Math.ceil(cells / (LANES * CELLS_IN_SUBDOMAIN));
  return LANES * (batches === 1 ? 1 : batches + (batches % 2));
}

/**
 * The impulse responses cost two windows of steps, and each window costs one trip of the data
 * from memory to cache, about as much as two steps. The sum is least near √steps.
 */
export function automaticWindow(steps: number): number {
  return Math.min(LONGEST_WINDOW, Math.ceil(Math.sqrt(steps)));
}

export function automaticThreads(cells: number, steps: number, window: number): number {
  const worthwhile = Math.min(
    (cells * steps) / WORK_FOR_A_THREAD,
    (cells * window) / WINDOW_WORK_FOR_A_THREAD,
  );
  return Math.max(1, Math.min(availableParallelism(), Math.floor(worthwhile)));
}
