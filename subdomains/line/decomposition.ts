// How the line is cut and joined.

import type { NodeRange } from '../../equations/grid.js';
import { READING_LENGTH } from '../../equations/laser.js';
import { characterOf, type LineEquation } from '../../equations/line.js';
import type { OperatorChoice, OperatorTable } from '../../transmission/registry.js';
import { lineFrames } from '../film.js';
import type { Outline } from '../outline.js';
import {
  type Partition,
  subdomainCount,
  subdomainNodes,
  type SubdomainRange,
} from '../partition.js';
import { type PortLayout, portLayout, PORTS_PER_SUBDOMAIN } from '../ports.js';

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
  /** The subdomains of this rank, if there are other ranks. */
  readonly owned?: SubdomainRange;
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

export function ownedOf({ partition, owned }: Geometry): SubdomainRange {
  return owned ?? { from: 0, to: subdomainCount(partition) };
}

/** From the first cut of this rank to its last, both included. */
export function ownedNodes(geometry: Geometry): NodeRange {
  const { from, to } = ownedOf(geometry);
  return { first: geometry.partition[from], last: geometry.partition[to] };
}

/** The same, less the node that the next rank answers for, or a ring's repeated one. */
export function distinctNodes(geometry: Geometry): NodeRange {
  const { first, last } = ownedNodes(geometry);
  const isAtEnd = !geometry.periodic && last === geometry.partition.at(-1);
  return { first, last: isAtEnd ? last : last - 1 };
}

/** Those of this rank. */
export function portsOf({ partition, periodic, owned }: Geometry): PortLayout {
  const all = portLayout(subdomainCount(partition), periodic);
  if (!owned) return all;
  const part = { first: PORTS_PER_SUBDOMAIN * owned.from, total: all.count };
  return { ...portLayout(owned.to - owned.from, periodic), part };
}

/** The nodes of a subdomain with its overlap. */
export function extentOf({ partition, overlap, periodic }: Geometry, subdomain: number): NodeRange {
  const { first, last } = subdomainNodes(partition, subdomain);
  return {
    first: periodic || subdomain > 0 ? first - Math.floor(overlap / 2) : first,
    last:
      periodic || subdomain < subdomainCount(partition) - 1 ? last + Math.ceil(overlap / 2) : last,
  };
}

export function lineOutline(decomposition: Decomposition): Outline {
  const { equation, partition, owned } = decomposition;
  return {
    time: equation.time,
    character: characterOf(equation),
    ports: portsOf(decomposition),
    sizes: partition,
    owned,
    field: distinctNodes(decomposition),
    readings: equation.laser ? READING_LENGTH : 0,
    frames: lineFrames(equation.grid),
  };
}
