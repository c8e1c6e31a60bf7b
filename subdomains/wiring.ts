// How subdomains with many ports are joined. Each writes what it sends at ports of its own, and what
// arrives at a port is a weighted sum of what has been sent.

import type { SparseRows } from '../numerics/sparse-rows.js';
import type { PortLayout } from './ports.js';

/** It has a row for each port of all ranks. */
export interface Wiring extends SparseRows {
  /** The first port of each subdomain, and then the count of all. */
  readonly starts: Int32Array;
  /** The first subdomain of each rank, and then the count of all. */
  readonly rankStarts: readonly number[];
  /** The most subdomains that lie between two others. */
  readonly span: number;
}

export function portsOfRank({ starts, rankStarts, span }: Wiring, rank: number): PortLayout {
  const [first, end] = [rank, rank + 1].map((one) => starts[rankStarts[one]]);
  const part = rankStarts.length > 2 ? { first, total: starts[starts.length - 1] } : undefined;
  return { count: end - first, periodic: false, span, part };
}
