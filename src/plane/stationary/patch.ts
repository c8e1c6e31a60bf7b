// The columns of a rectangle that one rank answers for, and real functions on their nodes.
//
// With δ for the second difference along an axis, one-sided at a side, and w for the trapezoidal weight,
// the matrices of an axis in `equations/plane.ts` are  M = h (w + γ δ)  and  K = −δ/h.

import type { Field } from '../../../equations/field.js';
import { cellWidth, type Grid, nodeCount } from '../../../equations/grid.js';
import { type Pair, pairOf } from '../../../equations/plane.js';
import { createPlaneSampler, type PlaneSampler } from '../../../equations/plane-sampler.js';
import { complexArray } from '../../../numerics/complex.js';
import { lengthOf, type NodeRange } from '../../../numerics/portion.js';
import type { PlaneLayout } from '../../../subdomains/plane/decomposition.js';
import type { Ranks } from '../../../workers/ranks.js';
import { allNodesOf } from '../fields.js';

/** The factors of w ⊗ w, δ ⊗ w, w ⊗ δ and δ ⊗ δ. */
export type Stencil = readonly [plain: number, inX: number, inY: number, inBoth: number];

/** A column, by its place from the first of the rank. Beyond a side it repeats the last. */
export type Columns = (index: number) => Float64Array;

function weightsOf(grid: Grid): Float64Array {
  return Float64Array.from(allNodesOf(grid), (node) =>
    !grid.periodic && node % grid.cells === 0 ? 0.5 : 1,
  );
}

export function realParts(values: Float64Array): Float64Array {
  const parts = new Float64Array(values.length / 2);
  for (let node = 0; node < parts.length; node++) parts[node] = values[2 * node];
  return parts;
}

export class Patch {
  readonly grids: Pair<Grid>;
  readonly widths: Pair<number>;
  /** For all nodes of each axis. */
  readonly weights: Pair<Float64Array>;
  readonly rows: number;
  readonly size: number;
  /** The lumped mass D. */
  readonly areas: Float64Array;
  readonly mass: Stencil;
  /** a K. */
  readonly stiffness: Stencil;
  /** a/h², summed over the axes. */
  readonly gridEnergy: number;
  /** That of a state as wide as the rectangle, but for a factor. */
  readonly leastEnergy: number;
  private readonly walls: readonly number[];
  /** One column, with a further node at each end. */
  private readonly padded: Float64Array;

  constructor(
    readonly layout: Pick<PlaneLayout, 'equation' | 'sides'>,
    readonly columns: NodeRange,
    readonly ranks: Ranks,
  ) {
    const { grids, kinetic, massCoupling: coupling } = layout.equation;
    this.grids = grids;
    this.widths = pairOf((axis) => cellWidth(grids[axis]));
    this.weights = pairOf((axis) => weightsOf(grids[axis]));
    this.rows = nodeCount(grids[1]);
    this.size = this.rows * lengthOf(columns);
    const area = this.widths[0] * this.widths[1];
    const [inX, inY] = this.widths.map((width) => kinetic / width ** 2);
    this.gridEnergy = inX + inY;
    this.leastEnergy = kinetic / Math.max(...grids.map(({ from, to }) => to - from)) ** 2;
    this.mass = [area, area * coupling, area * coupling, area * coupling ** 2];
    this.stiffness = [0, -area * inX, -area * inY, -area * coupling * this.gridEnergy];
    this.areas = this.tabulate(
      (column, row) => area * this.weights[0][column] * this.weights[1][row],
    );
    this.walls = this.sidesOfKind('dirichlet').flatMap((side) => this.nodesOn(side));
    this.padded = new Float64Array(this.rows + 2);
  }

  create(): Float64Array {
    return new Float64Array(this.size);
  }

  tabulate(valueAt: (column: number, row: number) => number): Float64Array {
    const values = this.create();
    for (let column = this.columns.first, node = 0; column <= this.columns.last; column++) {
      for (let row = 0; row < this.rows; row++) values[node++] = valueAt(column, row);
    }
    return values;
  }

  samplerOf(field: Field): PlaneSampler {
    const { grids, columns } = this;
    const own = allNodesOf(grids[0]).subarray(columns.first, columns.last + 1);
    return createPlaneSampler(field, grids, [own, allNodesOf(grids[1])]);
  }

  sample(field: Field): Float64Array {
    return this.samplerOf(field)(complexArray(this.size));
  }

  /** Left, right, bottom and top are 0 to 3. */
  sidesOfKind(kind: string): number[] {
    return [0, 1, 2, 3].filter((side) => this.layout.sides[side >> 1].at(side % 2)?.kind === kind);
  }

  /** Those that this rank has, in order. */
  nodesOn(side: number): number[] {
    const { rows, columns } = this;
    const place = (side % 2) * this.grids[side >> 1].cells;
    if (side > 1)
      return Array.from({ length: lengthOf(columns) }, (_, index) => index * rows + place);
    if (place < columns.first || place > columns.last) return [];
    return Array.from({ length: rows }, (_, row) => (place - columns.first) * rows + row);
  }

  clearWalls(values: Float64Array): Float64Array {
    for (const node of this.walls) values[node] = 0;
    return values;
  }

  /** Over all ranks. */
  dot(one: Float64Array, other: Float64Array): number {
    let sum = 0;
    for (let node = 0; node < one.length; node++) sum += one[node] * other[node];
    return this.ranks.sum(sum);
  }

  /** In L², by the lumped mass. */
  norm(values: Float64Array): number {
    const { areas } = this;
    let sum = 0;
    for (let node = 0; node < areas.length; node++) sum += areas[node] * values[node] ** 2;
    return Math.sqrt(this.ranks.sum(sum));
  }

  /** Also reaches `margin` columns of each neighbouring rank, or round a periodic axis. */
  columnsOf(values: Float64Array, margin = 1): Columns {
    const { rows, size, columns } = this;
    const [{ periodic, cells }] = this.grids;
    const edge = Math.min(margin * rows, size);
    const [before, beyond] = this.ranks
      .shift([values.subarray(0, edge), values.subarray(size - edge)])
      .map((ghosts) => ghosts.slice());
    return (index) => {
      const inside = Math.min(Math.max(index, -columns.first), cells - columns.first);
      const at = rows * (periodic ? index : inside);
      if (at < 0) return before.subarray(edge + at, edge + at + rows);
      return at < size
        ? values.subarray(at, at + rows)
        : beyond.subarray(at - size, at - size + rows);
    };
  }

  /** The values of all ranks, as a table. */
  gathered(values: Float64Array, key: string, factor = 1): Field {
    const whole = complexArray(nodeCount(this.grids[0]) * this.rows);
    let at = 0;
    for (const part of this.ranks.share(values)) {
      for (let node = 0; node < part.length; node++, at += 2) whole[at] = factor * part[node];
    }
    return { key, given: 'ground-state', table: [{ first: 0, values: whole }] };
  }

  /** `target` is not `values`. */
  apply(stencil: Stencil, values: Float64Array, target: Float64Array): Float64Array {
    const { rows } = this;
    const columns = this.columnsOf(values);
    for (let index = 0; index < lengthOf(this.columns); index++) {
      const column = target.subarray(index * rows, (index + 1) * rows);
      this.applyAcross(stencil, columns, index, column);
      if (stencil[2] !== 0) this.addAlong(column);
    }
    return target;
  }

  /** Sets the terms with no δ in y, and leaves in `padded` what that δ acts on. */
  private applyAcross(
    stencil: Stencil,
    columns: Columns,
    index: number,
    target: Float64Array,
  ): void {
    const { padded, weights } = this;
    const [plain, inX, inY, inBoth] = stencil;
    const [before, own, after] = [-1, 0, 1].map((step) => columns(index + step));
    const weight = weights[0][this.columns.first + index];
    const ofRows = weights[1];
    for (let row = 0; row < own.length; row++) {
      const across = before[row] - own[row] + (after[row] - own[row]);
      target[row] = ofRows[row] * (plain * weight * own[row] + inX * across);
      padded[row + 1] = inY * weight * own[row] + inBoth * across;
    }
  }

  private addAlong(target: Float64Array): void {
    const { padded, rows } = this;
    const { periodic } = this.grids[1];
    padded[0] = padded[periodic ? rows : 1];
    padded[rows + 1] = padded[periodic ? 1 : rows];
    for (let row = 0; row < rows; row++)
      target[row] += padded[row] - padded[row + 1] + (padded[row + 2] - padded[row + 1]);
  }
}
