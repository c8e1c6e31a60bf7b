// Groups subdomains into SIMD batches and builds their local solvers. Which stepper a subdomain
// gets depends on that subdomain alone, and lanes do not mix, so grouping never changes a bit.

import type { Coefficients } from '../../equations/coefficients.js';
import { cellWidth, uniformRuns } from '../../equations/grid.js';
import { characterOf, equationAt, type LineEquation } from '../../equations/line.js';
import {
  allocateLanes,
  laneBytes,
  type LaneLayout,
  type LaneShape,
  maxLaneRows,
} from '../../numerics/lane-memory.js';
import { FACTORED_LAYOUT } from '../../numerics/lanes.js';
import type { Sliced } from '../../numerics/sliced.js';
import { PIVOTED_BYTES_PER_NODE } from '../../numerics/tridiagonal.js';
import type { LocalSolver } from '../local-solver.js';
import { extentOf, type Geometry } from './decomposition.js';
import { storedColumns, varyingLayout } from './lane-potential.js';
import { LaneStepper } from './lane-stepper.js';
import { LineSolver } from './line-solver.js';
import type { Piece, Pieces } from './pieces.js';
import { PivotedStepper } from './pivoted-stepper.js';
import { PLAIN_BYTES_PER_NODE } from './plain-piece.js';
import { PlainStepper } from './plain-stepper.js';
import { VaryingStepper } from './varying-stepper.js';

/** The lanes of a full batch. */
export const LANES = 4;

/** The scratch in which one subdomain at a time is assembled or observed. */
const SCRATCH_BYTES_PER_NODE = 80;

interface Batch extends LaneShape {
  readonly subdomains: readonly number[];
}

interface Grouping {
  readonly batches: readonly Batch[];
  /** Too long for any lane. */
  readonly oversized: readonly number[];
}

function rowsOf(geometry: Geometry, subdomain: number): number {
  const { first, last } = extentOf(geometry, subdomain);
  return last - first + 1;
}

/** Like lengths go together, as the shorter lanes of a batch are padded. */
function group(geometry: Geometry, all: readonly number[], layout: LaneLayout): Grouping {
  const rows = (subdomain: number): number => rowsOf(geometry, subdomain);
  const longestAllowed = maxLaneRows(layout);
  const queue = all
    .filter((one) => rows(one) <= longestAllowed)
    .sort((one, other) => rows(other) - rows(one));
  const batches: Batch[] = [];
  for (let next = 0; next < queue.length;) {
    const longest = rows(queue[next]);
    const fillsFour = next + 2 < queue.length && 2 * rows(queue[next + 2]) >= longest;
    const lanes = fillsFour ? LANES : 2;
    batches.push({ lanes, rows: longest, subdomains: queue.slice(next, next + lanes) });
    next += lanes;
  }
  return { batches, oversized: all.filter((one) => rows(one) > longestAllowed) };
}

/** For subdomains whose cells are all of one width. */
function equationOf({ decomposition }: Pieces, subdomain: number): LineEquation {
  return equationAt(decomposition.equation, extentOf(decomposition, subdomain).first);
}

export function plainSolver(source: Pieces, subdomain: number): LocalSolver {
  const sampled = source.sample(subdomain);
  return new LineSolver(source, [sampled.piece], new PlainStepper(sampled, source.coefficients));
}

export function pivotedSolver(source: Pieces, subdomain: number): LocalSolver {
  const sampled = source.sample(subdomain);
  const stepper = new PivotedStepper(sampled, equationOf(source, subdomain));
  return new LineSolver(source, [sampled.piece], stepper);
}

function* factoredSolvers(source: Pieces, subdomains: readonly number[]): Sliced<LocalSolver[]> {
  const { batches, oversized } = group(source.decomposition, subdomains, FACTORED_LAYOUT);
  const solvers = oversized.map((subdomain) => pivotedSolver(source, subdomain));
  for (const [index, block] of allocateLanes(batches, FACTORED_LAYOUT).entries()) {
    const stepper = new LaneStepper(block, equationOf(source, subdomains[0]));
    const pieces: Piece[] = [];
    for (const subdomain of batches[index].subdomains) {
      const sampled = source.sample(subdomain);
      if (stepper.tryAdd(sampled, source.scratch)) pieces.push(sampled.piece);
      else solvers.push(pivotedSolver(source, subdomain));
      yield;
    }
    if (pieces.length > 0) solvers.push(new LineSolver(source, pieces, stepper));
  }
  return solvers;
}

/** The plan has refused any subdomain that is oversized. */
function* varyingSolvers(source: Pieces, subdomains: readonly number[]): Sliced<LocalSolver[]> {
  const layout = varyingLayout(source.coefficients);
  const { batches } = group(source.decomposition, subdomains, layout);
  const solvers: LocalSolver[] = [];
  for (const [index, block] of allocateLanes(batches, layout).entries()) {
    const stepper = new VaryingStepper(
      block,
      source.coefficients,
      equationOf(source, subdomains[0]),
    );
    const pieces: Piece[] = [];
    for (const subdomain of batches[index].subdomains) {
      const sampled = source.sample(subdomain);
      stepper.add(sampled);
      pieces.push(sampled.piece);
      yield;
    }
    solvers.push(new LineSolver(source, pieces, stepper));
  }
  return solvers;
}

/** Whether the lanes have its terms and its scheme. */
function suitsLanes({ carrier, advection, nonlinearity, timeScheme }: LineEquation): boolean {
  const isUsual = !nonlinearity || timeScheme === 'midpoint' || timeScheme === 'relaxation';
  return isUsual && !carrier && !advection;
}

function isPlain(equation: LineEquation, geometry: Geometry, subdomain: number): boolean {
  return (
    !suitsLanes(equation) || uniformRuns(equation.grid, extentOf(geometry, subdomain)).length > 1
  );
}

export function* buildLocalSolvers(
  source: Pieces,
  subdomains: readonly number[],
): Sliced<LocalSolver[]> {
  const { decomposition } = source;
  const build = characterOf(decomposition.equation).varies ? varyingSolvers : factoredSolvers;
  const solvers: LocalSolver[] = [];
  const byWidth = new Map<number, number[]>();
  for (const subdomain of subdomains) {
    if (isPlain(decomposition.equation, decomposition, subdomain) || source.readsWave(subdomain)) {
      solvers.push(plainSolver(source, subdomain));
      yield;
      continue;
    }
    const width = cellWidth(equationOf(source, subdomain).grid);
    const alike = byWidth.get(width) ?? [];
    byWidth.set(width, alike);
    alike.push(subdomain);
  }
  for (const alike of byWidth.values()) {
    for (const solver of yield* build(source, alike)) solvers.push(solver);
  }
  return solvers;
}

/** The most nodes that a subdomain may have. A varying equation in the lanes has no solver beyond them. */
export function longestSubdomain(coefficients: Coefficients): number {
  return characterOf(coefficients.equation).varies && suitsLanes(coefficients.equation)
    ? maxLaneRows(varyingLayout(coefficients))
    : Infinity;
}

/** The array memory that `buildLocalSolvers` takes, if no subdomain turns out to need pivoting. */
export function localSolverBytes(
  geometry: Geometry,
  all: readonly number[],
  coefficients: Coefficients,
): number {
  const { equation } = coefficients;
  const { varies } = characterOf(equation);
  const plain = all.filter((subdomain) => isPlain(equation, geometry, subdomain));
  const subdomains = all.filter((subdomain) => !isPlain(equation, geometry, subdomain));
  const plainBytes = plain.reduce(
    (sum, one) => sum + PLAIN_BYTES_PER_NODE * rowsOf(geometry, one),
    0,
  );
  const layout: LaneLayout = varies ? varyingLayout(coefficients) : FACTORED_LAYOUT;
  const { batches, oversized } = group(geometry, subdomains, layout);
  const pivoted = oversized.map((subdomain) => rowsOf(geometry, subdomain));
  const scratch = SCRATCH_BYTES_PER_NODE * Math.max(batches.at(0)?.rows ?? 0, ...pivoted);
  const inLanes = batches.reduce((sum, { lanes, rows }) => sum + lanes * rows, 0);
  const columns = varies
    ? Float64Array.BYTES_PER_ELEMENT * storedColumns(coefficients) * inLanes
    : 0;
  const pivotedBytes = pivoted.reduce((sum, rows) => sum + PIVOTED_BYTES_PER_NODE * rows, 0);
  return laneBytes(batches, layout) + columns + pivotedBytes + plainBytes + scratch;
}
