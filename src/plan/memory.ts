import { freemem, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import type { InputError } from '../../equations/input-error.js';
import { ALONE } from '../../workers/ranks.js';
import { formatBytes } from '../files/bytes.js';

/** A part of the memory that a run needs, and the setting that it grows with. */
export interface Demand {
  readonly bytes: number;
  readonly blame: (reason: string) => InputError;
}

/** Node itself and our code, on each thread. */
export const THREAD_BYTES = 20e6;
export const PROCESS_BYTES = 120e6;

/** The objects of one subdomain, and of one operator with a memory, which live on the JavaScript heap. */
export const SUBDOMAIN_HEAP_BYTES = 8000;
export const OPERATOR_HEAP_BYTES = 4000;

export function availableBytes(): number {
  // Only Linux counts the caches that it would give up as free.
  const machine = process.platform === 'linux' ? freemem() : totalmem();
  // A container's limit is 0 or undefined where there is none.
  return Math.min(machine, process.constrainedMemory() || Infinity);
}

/** The total in bytes, for one rank. If it does not fit, the setting behind the largest part is refused. */
export function requireMemory(demands: readonly Demand[], { count, onHost } = ALONE): number {
  const total = demands.reduce((sum, { bytes }) => sum + bytes, PROCESS_BYTES);
  const available = availableBytes() / onHost;
  if (total <= available) return total;
  const largest = demands.reduce((one, other) => (other.bytes > one.bytes ? other : one));
  throw largest.blame(
    `${count > 1 ? 'each rank' : 'the run'} needs about ${formatBytes(total)} of memory, and ${formatBytes(available)} is available.`,
  );
}

/** The heap has a limit of its own, and passing it kills the process outright. */
export function requireHeap({ bytes, blame }: Demand): void {
  const limit = getHeapStatistics().heap_size_limit;
  if (bytes <= limit) return;
  throw blame(
    `the run needs about ${formatBytes(bytes)} of heap memory, and Node allows ${formatBytes(limit)}.`,
  );
}
