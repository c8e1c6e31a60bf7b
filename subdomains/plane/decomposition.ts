// How a rectangle is cut into boxes. They are numbered column by column, as the nodes of a field are.

import { lengthOf, type NodeRange } from '../../numerics/portion.js';
import { type Pair, pairOf, type PlaneEquation } from '../../equations/plane.js';
import type { ComplexArray } from '../../numerics/complex.js';
import type { GridShape } from '../../numerics/frontal/grid-system.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import { extentOf, type OuterEnds } from '../line/decomposition.js';
import type { Outline } from '../outline.js';
import { type Partition, subdomainCount, subdomainNodes } from '../partition.js';
import { MeshAxis } from './mesh-axis.js';
import { RadialAxis } from './radial-axis.js';

export interface PlaneLayout {
  readonly equation: PlaneEquation;
  readonly sides: Pair<OuterEnds>;
  /** Of the domain. The outermost boxes take any layers too. */
  readonly partitions: Pair<Partition>;
  readonly overlap: number;
  readonly transmission: OperatorChoice;
}

/** Where the boxes leave their Schur complements for the direct method. It is all in shared memory. */
export interface Complements {
  /** For each box of this rank. */
  readonly blocks: readonly ComplexArray[];
  /** How often each has been written. */
  readonly versions: Int32Array;
}

/** It can be sent to a worker. */
export interface PlaneDecomposition extends PlaneLayout {
  readonly kind: 'plane';
  readonly outline: Outline;
  /** For each box, the `Probe`s that others need of it, as pairs of numbers. */
  readonly probes: readonly Int32Array[];
  readonly complements?: Complements;
  /** Whether the sides remember earlier windows. A converged jump leaves nothing to remember. */
  readonly keepsHistory?: boolean;
}

export interface BoxPlace {
  /** The nodes between its cuts, and those with the overlap. */
  readonly core: Pair<NodeRange>;
  readonly extent: Pair<NodeRange>;
  readonly shape: GridShape;
}

export class Tiling {
  readonly axes: Pair<MeshAxis>;
  readonly counts: Pair<number>;
  /** With the layers. */
  private readonly partitions: Pair<Partition>;

  constructor(readonly layout: PlaneLayout) {
    const { equation, sides, partitions } = layout;
    const { grids, polar, massCoupling } = equation;
    this.axes = pairOf((axis) =>
      polar && axis === 0
        ? new RadialAxis(grids[0], sides[0], polar === 'disc')
        : new MeshAxis(grids[axis], sides[axis], massCoupling),
    );
    this.counts = pairOf((axis) => subdomainCount(partitions[axis]));
    this.partitions = pairOf((axis) =>
      Float64Array.from([
        this.axes[axis].first,
        ...partitions[axis].subarray(1, -1),
        this.axes[axis].last,
      ]),
    );
  }

  get count(): number {
    return this.counts[0] * this.counts[1];
  }

  /** The lengths of the sides of a cell. In polar coordinates they depend on the column. */
  cellSides(column = this.axes[0].grid.cells >> 1): Pair<number> {
    const [x, y] = this.axes;
    return [x.width, x instanceof RadialAxis ? x.radius(column) * y.width : y.width];
  }

  /** Its column and its row. */
  indexOf(box: number): Pair<number> {
    return [Math.floor(box / this.counts[1]), box % this.counts[1]];
  }

  /** The box between whose cuts a cell lies. On a periodic axis the cell must have been wrapped. */
  ownerOf(cell: Pair<number>): number {
    const [column, row] = pairOf((axis) =>
      this.partitions[axis].findLastIndex((node) => node <= cell[axis]),
    );
    return column * this.counts[1] + row;
  }

  placeOf(box: number): BoxPlace {
    const { overlap, equation } = this.layout;
    const index = this.indexOf(box);
    const extent = pairOf((axis) =>
      extentOf(
        { partition: this.partitions[axis], overlap, periodic: equation.grids[axis].periodic },
        index[axis],
      ),
    );
    const [alongX, alongY] = pairOf((axis): Pair<boolean> => {
      const { periodic } = equation.grids[axis];
      return [periodic || index[axis] > 0, periodic || index[axis] < this.counts[axis] - 1];
    });
    return {
      core: pairOf((axis) => subdomainNodes(this.partitions[axis], index[axis])),
      extent,
      shape: {
        nx: lengthOf(extent[0]),
        ny: lengthOf(extent[1]),
        isSymmetric: !equation.vectorPotential,
        keptSides: [...alongX, ...alongY],
      },
    };
  }
}

/** The place in the mesh of a box's node. */
export function meshNode({ extent, shape }: BoxPlace, node: number): Pair<number> {
  return [extent[0].first + Math.floor(node / shape.ny), extent[1].first + (node % shape.ny)];
}

export function boxNode({ extent, shape }: BoxPlace, [x, y]: Pair<number>): number {
  return (x - extent[0].first) * shape.ny + y - extent[1].first;
}
