// The memory of a stationary run, which all threads share. Subdomains keep nothing between tasks, so
// any thread can take any of them, and a step is undone by going back to the other copy.

import type { Grid } from '../../equations/grid.js';
import type { StationaryEquation } from '../../equations/stationary.js';
import { lengthOf } from '../../numerics/portion.js';
import { extentOf, type Geometry, ownedNodes, ownedOf, portsOf } from '../line/decomposition.js';

/** One grid of the hierarchy, and how it is cut. */
export interface LevelShape {
  readonly grid: Grid;
  readonly geometry: Geometry;
  /** Whether a flow runs on it. */
  readonly flows: boolean;
}

/** In a flow each subdomain has values of its own, overlap included, from its offset on. */
export interface FlowCopy {
  readonly u: Float64Array;
  readonly nonlinear: Float64Array;
}

/**
 * It holds the subdomains of one rank, and tasks count those from 0. An array over the nodes goes from
 * the rank's first cut to its last, which may be a ring's repeated node.
 */
export interface Level extends LevelShape {
  /** The node at which the arrays begin, and the places of the cuts in them. */
  readonly first: number;
  readonly cuts: Float64Array;
  readonly potential: Float64Array;
  readonly states: readonly Float64Array[];
  readonly offsets: Float64Array;
  readonly flowCopies: readonly FlowCopy[];
  /** V, laid out like those. */
  readonly flowPotential: Float64Array;
}

export interface Workspace {
  readonly equation: StationaryEquation;
  /** The finest first. */
  readonly levels: readonly Level[];
  /** `RECORD_LENGTH` numbers for each subdomain, so that sums do not depend on who did which. */
  readonly records: Float64Array;
  /** One number for each port. */
  readonly incoming: Float64Array;
  readonly outgoing: Float64Array;
}

export const RECORD_LENGTH = 16;

/** The committed one, and two that a sweep passes between. */
export const FLOW_COPIES = 3;

type Allocate = (length: number) => Float64Array;

/**
 * Hands out parts of one buffer, since each large one may set off a full collection of the heap. One
 * thread gets plain memory, from which the engine copies faster.
 */
function allocator(bytes: number, threads: number): Allocate {
  const buffer = threads > 1 ? new SharedArrayBuffer(bytes) : new ArrayBuffer(bytes);
  let used = 0;
  return (length) => {
    const values = new Float64Array(buffer, used, length);
    used += values.byteLength;
    return values;
  };
}

function offsetsOf({ geometry, flows }: LevelShape): Float64Array {
  const { from, to } = ownedOf(geometry);
  const offsets = new Float64Array(flows ? to - from + 1 : 1);
  for (let subdomain = 0; subdomain < offsets.length - 1; subdomain++) {
    const { first, last } = extentOf(geometry, from + subdomain);
    offsets[subdomain + 1] = offsets[subdomain] + last - first + 1;
  }
  return offsets;
}

export function levelBytes(shape: LevelShape): number {
  const inFlow = (2 * FLOW_COPIES + 1) * (offsetsOf(shape).at(-1) ?? 0);
  return Float64Array.BYTES_PER_ELEMENT * (3 * lengthOf(ownedNodes(shape.geometry)) + inFlow);
}

function createLevel(shape: LevelShape, allocate: Allocate): Level {
  const { geometry } = shape;
  const { from, to } = ownedOf(geometry);
  const first = geometry.partition[from];
  const nodes = lengthOf(ownedNodes(geometry));
  const offsets = offsetsOf(shape);
  const length = offsets.at(-1) ?? 0;
  return {
    ...shape,
    first,
    cuts: geometry.partition.subarray(from, to + 1).map((node) => node - first),
    flowPotential: allocate(length),
    potential: allocate(nodes),
    states: [allocate(nodes), allocate(nodes)],
    offsets,
    flowCopies: Array.from({ length: FLOW_COPIES }, () => ({
      u: allocate(length),
      nonlinear: allocate(length),
    })),
  };
}

export function createWorkspace(
  equation: StationaryEquation,
  shapes: readonly LevelShape[],
  threads: number,
): Workspace {
  const ports = Math.max(...shapes.map(({ geometry }) => portsOf(geometry).count));
  const small = Float64Array.BYTES_PER_ELEMENT * (RECORD_LENGTH / 2 + 2) * ports;
  const allocate = allocator(
    shapes.reduce((sum, shape) => sum + levelBytes(shape), small),
    threads,
  );
  return {
    equation,
    levels: shapes.map((shape) => createLevel(shape, allocate)),
    records: allocate((RECORD_LENGTH * ports) / 2),
    incoming: allocate(ports),
    outgoing: allocate(ports),
  };
}
