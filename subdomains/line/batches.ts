// Groups subdomains into SIMD batches and builds their local solvers. Which stepper a subdomain
// gets depends on that subdomain alone, and lanes do not mix, so grouping never changes a bit.

import {
  allocateLanes,
  type LaneBlock,
  laneBytes,
  type LaneShape,
  MAX_LANE_ROWS,
} from '../../numerics/lane-memory.js';
import type { Sliced } from '../../numerics/sliced.js';
import { PIVOTED_BYTES_PER_NODE } from '../../numerics/tridiagonal.js';
import type { LocalSolver } from '../local-solver.js';
import type { Partition, SubdomainRange } from '../partition.js';
import { LaneStepper } from './lane-stepper.js';
import { LineSolver } from './line-solver.js';
import type { Piece, Pieces } from './pieces.js';
import { PivotedStepper } from './pivoted-stepper.js';

/** The lanes of a full batch. */
export const LANES = 4;

/** The scratch in which one subdomain at a time is assembled or observed. */
const SCRATCH_BYTES_PER_NODE = 80;

interface Batch extends LaneShape {
  readonly subdomains: readonly number[];
}

function rowsOf(partition: Partition, subdomain: number): number {
  return partition[subdomain + 1] - partition[subdomain] + 1;
}

/** Like lengths go together, as the shorter lanes of a batch are padded. */
function group(
  partition: Partition,
  { from, to }: SubdomainRange,
): { batches: Batch[]; oversized: number[] } {
  const rows = (subdomain: number): number => rowsOf(partition, subdomain);
  const all = Array.from({ length: to - from }, (_, index) => from + index);
  const queue = all
    .filter((one) => rows(one) <= MAX_LANE_ROWS)
    .sort((one, other) => rows(other) - rows(one));
  const batches: Batch[] = [];
  for (let next = 0; next < queue.length;) {
    const longest = rows(queue[next]);
    const fillsFour = next + 2 < queue.length && 2 * rows(queue[next + 2]) >= longest;
    const lanes = fillsFour ? LANES : 2;
    batches.push({ lanes, rows: longest, subdomains: queue.slice(next, next + lanes) });
    next += lanes;
  }
  return { batches, oversized: all.filter((one) => rows(one) > MAX_LANE_ROWS) };
}

/** Assembles afresh, since a lane that turned the piece down has used up its matrix. */
function pivotedSolver(source: Pieces, subdomain: number): LocalSolver {
  const { piece, system, initial } = source.assemble(subdomain);
  const stepper = new PivotedStepper(system, initial, source.decomposition.equation);
  return new LineSolver(source, [piece], stepper);
}

function* batchSolvers(source: Pieces, batch: Batch, block: LaneBlock): Sliced<LocalSolver[]> {
  const stepper = new LaneStepper(block, source.decomposition.equation);
  const pieces: Piece[] = [];
  const solvers: LocalSolver[] = [];
  for (const subdomain of batch.subdomains) {
    const { piece, system, initial } = source.assemble(subdomain);
    if (stepper.tryAdd(system, initial)) pieces.push(piece);
    else solvers.push(pivotedSolver(source, subdomain));
    yield;
  }
  if (pieces.length > 0) solvers.push(new LineSolver(source, pieces, stepper));
  return solvers;
}

export function* buildLocalSolvers(source: Pieces, range: SubdomainRange): Sliced<LocalSolver[]> {
  const { batches, oversized } = group(source.decomposition.partition, range);
  const blocks = allocateLanes(batches);
  const solvers = oversized.map((subdomain) => pivotedSolver(source, subdomain));
  for (const [index, batch] of batches.entries()) {
    solvers.push(...(yield* batchSolvers(source, batch, blocks[index])));
  }
  return solvers;
}

/** The array memory that `buildLocalSolvers` takes, if no subdomain turns out to need pivoting. */
export function localSolverBytes(partition: Partition, range: SubdomainRange): number {
  const { batches, oversized } = group(partition, range);
  const pivotedRows = oversized.reduce((sum, subdomain) => sum + rowsOf(partition, subdomain), 0);
  const longest = Math.max(
    batches.at(0)?.rows ?? 0,
    ...oversized.map((one) => rowsOf(partition, one)),
  );
  const scratch = SCRATCH_BYTES_PER_NODE * longest;
  return laneBytes(batches) + PIVOTED_BYTES_PER_NODE * pivotedRows + scratch;
}
