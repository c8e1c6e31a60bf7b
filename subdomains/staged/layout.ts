// A decomposition of a scheme whose step is a few linear solves with constant matrices, and work between
// them that is local. The solves that can be made at once are a stage, and each is one of its columns.
//
// Every column has ports of its own: at each interface, `width` that arrive on the left of it and then
// `width` that arrive on the right.

import type { ComplexArray } from '../../numerics/complex.js';
import type { Outline } from '../outline.js';
import { type Partition, subdomainCount } from '../partition.js';

/** What a scheme tells the plan. */
export interface Staging {
  /** For each stage, the number of the matrix of each column. */
  readonly stages: readonly (readonly number[])[];
  /** Whether the stages are repeated until they settle. */
  readonly isImplicit: boolean;
  /** The ports of one side, and the unknowns of the neighbour that a subdomain holds too. */
  readonly width: number;
  readonly halo: number;
}

export interface StagedLayout extends Staging {
  /** The first unknown of each subdomain, and then the count of all. */
  readonly partition: Partition;
  readonly periodic: boolean;
  /** On a ring, one subdomain has none if it is the plain reference. */
  readonly interfaces: number;
  /** An iteration needs conditions that let waves out. A direct solve does with any. */
  readonly isIterated: boolean;
}

/** It can be sent to a worker. */
export interface StagedDecomposition<Kind extends string = string, Equation = unknown> {
  readonly kind: Kind;
  readonly equation: Equation;
  readonly outline: Outline;
  readonly layout: StagedLayout;
  /** The arrays of the state at t = 0. An observation has them one after another. */
  readonly start: readonly ComplexArray[];
  /** The subdomains fill it in as they are built; see `responsesOf`. */
  readonly responses: ComplexArray;
}

/** The unknowns that a subdomain holds, with its halos. On a ring they may run past either end. */
export interface Span {
  readonly first: number;
  readonly size: number;
  /** For each side, whether it is an interface. */
  readonly isOpen: readonly boolean[];
}

function interfaceAt(layout: StagedLayout, subdomain: number, side: number): number | undefined {
  const count = subdomainCount(layout.partition);
  const index = (subdomain + side - 1 + count) % count;
  return index < layout.interfaces ? index : undefined;
}

export function spanOf(layout: StagedLayout, subdomain: number): Span {
  const { partition, halo } = layout;
  const isOpen = [0, 1].map((side) => interfaceAt(layout, subdomain, side) !== undefined);
  const first = partition[subdomain] - halo * Number(isOpen[0]);
  return { first, size: partition[subdomain + 1] + halo * Number(isOpen[1]) - first, isOpen };
}

export function portsInColumn({ interfaces, width }: StagedLayout): number {
  return 2 * interfaces * width;
}

export function firstColumn({ stages }: Staging, stage: number): number {
  return stages.slice(0, stage).flat().length;
}

export function matrixCount({ stages }: Staging): number {
  return 1 + Math.max(...stages.flat());
}

/** Within a column: where the data of each port of a subdomain arrive, and where it sends its own. */
export function portsOf(layout: StagedLayout, subdomain: number): { from: number; to: number }[] {
  const { width } = layout;
  return [0, 1].flatMap((side) => {
    const index = interfaceAt(layout, subdomain, side);
    return Array.from({ length: index === undefined ? 0 : width }, (_, port) => ({
      from: (2 * (index ?? 0) + 1 - side) * width + port,
      to: (2 * (index ?? 0) + side) * width + port,
    }));
  });
}

export function responseCount(layout: StagedLayout): number {
  if (layout.interfaces === 0) return 0;
  return matrixCount(layout) * subdomainCount(layout.partition) * (2 * layout.width) ** 2;
}

/** A subdomain's block of L: for a 1 at each of its ports in turn, what it sends from each. */
export function responsesOf(
  { layout, responses }: StagedDecomposition,
  matrix: number,
  subdomain: number,
): ComplexArray {
  const block = 2 * (2 * layout.width) ** 2;
  const first = block * (matrix * subdomainCount(layout.partition) + subdomain);
  return responses.subarray(first, first + block);
}
