// What the executors and the coordinator know of a decomposition, whatever its subdomains are.

import type { Character } from '../equations/line.js';
import type { TimeGrid } from '../equations/time-grid.js';
import type { NodeRange } from '../numerics/portion.js';
import type { FrameSize } from './film.js';
import type { Partition, SubdomainRange } from './partition.js';
import type { PortLayout } from './ports.js';
import type { Wiring } from './wiring.js';

export interface Outline {
  readonly time: TimeGrid;
  readonly character: Character;
  /** Those of this rank. */
  readonly ports: PortLayout;
  /** The running count of cells over all subdomains, by which they are shared out. */
  readonly sizes: Partition;
  /** The subdomains of this rank, if there are other ranks. */
  readonly owned?: SubdomainRange;
  /** The nodes that this rank answers for, in the order of the output. */
  readonly field: NodeRange;
  /** The count of numbers that a subdomain reads off after each step. */
  readonly readings: number;
  readonly frames: FrameSize;
  /** Without one, a subdomain writes straight to its neighbour's ports. */
  readonly wiring?: Wiring;
}

export function ownedIn({ sizes, owned }: Outline): SubdomainRange {
  return owned ?? { from: 0, to: sizes.length - 1 };
}
