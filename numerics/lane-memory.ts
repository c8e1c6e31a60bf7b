// WebAssembly memory for the lane kernels: who gets which addresses.

import { tridiagonalKernels } from '#kernels';
import { COMPLEX_BYTES } from './complex.js';

export type LaneCount = 2 | 4;

/** A batch of systems: how many lie side by side, and the rows of the longest. */
export interface LaneShape {
  readonly lanes: LaneCount;
  readonly rows: number;
}

/** See `kernels/tridiagonal.ts`. */
export interface Kernel {
  forward(u: number, m: number, y: number, rows: number, sideWeight: number): void;
  backward(u: number, m: number, q: number, y: number, rows: number): void;
}

/** The arrays of one batch. Each view's `byteOffset` is its address for the kernel. */
export interface LaneBlock extends LaneShape {
  readonly kernel: Kernel;
  readonly state: Float64Array;
  readonly multipliers: Float64Array;
  readonly inversePivots: Float64Array;
  /** The batches of one memory take turns with these two, which therefore stay in cache. */
  readonly trial: Float64Array;
  readonly work: Float64Array;
}

const OWN_ARRAYS = 3;
const SCRATCH_ARRAYS = 2;
const PAGE_BYTES = 65536;

/** A new memory is begun at this size, well short of the 4 GiB that one can hold. */
const MEMORY_BYTES = 2 ** 30;

/** The longest system whose batch, with its scratch, fits in one memory. */
export const MAX_LANE_ROWS = 12_000_000;

const modules = new Map<LaneCount, WebAssembly.Module>();

function instantiate(lanes: LaneCount, memory: WebAssembly.Memory): Kernel {
  const compiled =
    modules.get(lanes) ?? new WebAssembly.Module(Buffer.from(tridiagonalKernels[lanes], 'base64'));
  modules.set(lanes, compiled);
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel;
}

function arrayBytes({ lanes, rows }: LaneShape): number {
  return (rows + 2) * lanes * COMPLEX_BYTES;
}

function scratchArrayBytes(shapes: readonly LaneShape[]): number {
  return shapes.reduce((largest, shape) => Math.max(largest, arrayBytes(shape)), 0);
}

function memoryBytes(shapes: readonly LaneShape[]): number {
  const own = shapes.reduce((sum, shape) => sum + arrayBytes(shape), 0);
  return OWN_ARRAYS * own + SCRATCH_ARRAYS * scratchArrayBytes(shapes);
}

function splitByMemory(shapes: readonly LaneShape[], limit: number): LaneShape[][] {
  const groups: LaneShape[][] = [];
  let used = Infinity;
  for (const shape of shapes) {
    const bytes = OWN_ARRAYS * arrayBytes(shape);
    if (used + bytes > limit) {
      groups.push([]);
      used = 0;
    }
    groups[groups.length - 1].push(shape);
    used += bytes;
  }
  return groups;
}

function allocateInOneMemory(shapes: readonly LaneShape[]): LaneBlock[] {
  const memory = new WebAssembly.Memory({ initial: Math.ceil(memoryBytes(shapes) / PAGE_BYTES) });
  const kernels = { 2: instantiate(2, memory), 4: instantiate(4, memory) };
  const scratchBytes = scratchArrayBytes(shapes);
  let next = SCRATCH_ARRAYS * scratchBytes;
  return shapes.map((shape) => {
    const bytes = arrayBytes(shape);
    const view = (address: number): Float64Array =>
      new Float64Array(memory.buffer, address, bytes / Float64Array.BYTES_PER_ELEMENT);
    const start = next;
    next += OWN_ARRAYS * bytes;
    return {
      lanes: shape.lanes,
      rows: shape.rows,
      kernel: kernels[shape.lanes],
      state: view(start),
      multipliers: view(start + bytes),
      inversePivots: view(start + 2 * bytes),
      trial: view(0),
      work: view(scratchBytes),
    };
  });
}

/** One zeroed block for each shape, in as many memories as they need. */
export function allocateLanes(shapes: readonly LaneShape[], limit = MEMORY_BYTES): LaneBlock[] {
  return splitByMemory(shapes, limit).flatMap(allocateInOneMemory);
}

/** What `allocateLanes` would take. */
export function laneBytes(shapes: readonly LaneShape[]): number {
  return splitByMemory(shapes, MEMORY_BYTES).reduce((sum, group) => sum + memoryBytes(group), 0);
}
