// How the line is cut and joined.

import type { NodeRange } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import type { OperatorChoice, OperatorTable } from '../../transmission/registry.js';
import { type Partition, subdomainCount, subdomainNodes } from '../partition.js';
import { OUTSIDE, partnerOf, type PortLayout, portLayout, PORTS_PER_SUBDOMAIN } from '../ports.js';

/** The conditions at the left and right end of the domain. A periodic domain has none. */
export type OuterEnds = readonly [] | readonly [OperatorChoice, OperatorChoice];

/** The condition at a subdomain's inner ends, and the one whose data it sends, if that differs. */
export interface Joint {
  readonly own: OperatorChoice;
  readonly reply?: OperatorChoice;
}

/** Where the subdomains lie. */
export interface Geometry {
  readonly partition: Partition;
  readonly periodic: boolean;
  /** The cells that two neighbours share. Of an odd count, the larger half lies right of the cut. */
  readonly overlap: number;
}

/** All that is needed to build any subdomain. It can be sent to a worker. */
export interface Decomposition extends Geometry {
  readonly equation: LineEquation;
  readonly outerEnds: OuterEnds;
  /** The subdomains take these in turn. */
  readonly joints: readonly Joint[];
}

/** Whether one operator can stand for both sides of an interface. */
export function servesBoth(
  { own, reply }: Joint,
  overlap: number,
  operators: OperatorTable,
): boolean {
  return overlap === 0 && !reply && (operators[own.kind].isEven?.(own) ?? false);
}

export function portsOf({ partition, periodic }: Geometry): PortLayout {
  return portLayout(subdomainCount(partition), periodic);
}

/** The nodes of a subdomain with its overlap. */
export function extentOf(geometry: Geometry, subdomain: number): NodeRange {
  const { partition, overlap } = geometry;
  const { first, last } = subdomainNodes(partition, subdomain);
  const ports = portsOf(geometry);
  const isInner = (side: number): boolean =>
    partnerOf(ports, PORTS_PER_SUBDOMAIN * subdomain + side) !== OUTSIDE;
  return {
    first: isInner(0) ? first - Math.floor(overlap / 2) : first,
    last: isInner(1) ? last + Math.ceil(overlap / 2) : last,
  };
}
