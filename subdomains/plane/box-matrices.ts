// The matrices of `equations/plane.ts` on one box, with natural sides. They are kept as those of its two
// axes, and a row has nine entries, for the steps −1, 0 and 1 in x and, within each, in y.

import { type Pair, pairOf } from '../../equations/plane.js';
import {
  add,
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  multiply,
  ONE,
  scale,
} from '../../numerics/complex.js';
import { lengthOf, type NodeRange } from '../../numerics/portion.js';
import { type BoxPlace, meshNode, type Tiling } from './decomposition.js';
import { CELLS_ABOUT, type Probe } from './links.js';
import { type MassProduct, massProduct } from './mass-product.js';
import type { AxisCell, CellMatrix, MeshAxis } from './mesh-axis.js';

export const ENTRIES = 9;
export const CENTRE = 4;

/** Of M and of a K, three or nine entries for each row. */
export type Rows = Readonly<Record<keyof AxisCell, ComplexArray>>;

function assemble(nodes: NodeRange, matrixOf: (cell: number) => CellMatrix): ComplexArray {
  const rows = complexArray(3 * lengthOf(nodes));
  for (let cell = nodes.first; cell < nodes.last; cell++) {
    const matrix = matrixOf(cell);
    // The two rows' entries of a cell lie one after another.
    [0, 1, 1, 2].forEach((entry, offset) =>
      addComplex(rows, 3 * (cell - nodes.first) + 1 + offset, matrix[entry].re, matrix[entry].im),
    );
  }
  return rows;
}

function assembleAxis(axis: MeshAxis, nodes: NodeRange): Rows {
  return {
    mass: assemble(nodes, (cell) => axis.cell(cell).mass),
    stiffness: assemble(nodes, (cell) => axis.cell(cell).stiffness),
  };
}

export class BoxMatrices {
  /** The nodes at which u = 0. */
  readonly walls: Int32Array;
  /** From a node to the node of each entry. */
  readonly offsets: Int32Array;
  /** About the size of an entry on the diagonal of −A. */
  readonly diagonal: number;
  protected readonly axes: Pair<Rows>;
  private readonly crossMass: ComplexArray;
  private readonly product: MassProduct;
  private readonly kinetic: number;

  constructor(
    private readonly tiling: Tiling,
    private readonly place: BoxPlace,
  ) {
    const { kinetic, timeStep } = tiling.layout.equation;
    const [alongX, alongY] = tiling.cellSides();
    this.kinetic = kinetic;
    this.axes = pairOf((axis) => assembleAxis(tiling.axes[axis], place.extent[axis]));
    this.crossMass = assemble(place.extent[0], (cell) => tiling.axes[0].crossMass(cell));
    this.product = massProduct(pairOf((axis) => this.axes[axis].mass));
    this.offsets = Int32Array.from(
      { length: ENTRIES },
      (_, entry) => (Math.floor(entry / 3) - 1) * place.shape.ny + (entry % 3) - 1,
    );
    this.diagonal =
      (2 * alongX * alongY) / timeStep + 2 * kinetic * (alongX / alongY + alongY / alongX);
    this.walls = this.findWalls();
  }

  isWall(node: number): boolean {
    return meshNode(this.place, node).some((place, axis) => this.tiling.axes[axis].isWall(place));
  }

  /** `target` is not `values`. */
  applyMass(values: ComplexArray, target: ComplexArray, factor = ONE): ComplexArray {
    this.product(values, target, factor);
    return target;
  }

  /** rate · M − a K − M_W, in which a wall is coupled to nothing. */
  fillStencil(rate: Complex, potential: ComplexArray, stencil: ComplexArray): ComplexArray {
    const { nx, ny } = this.place.shape;
    stencil.fill(0);
    for (let column = 0; column < nx; column++) {
      for (let step = column > 0 ? 0 : 1; step < (column < nx - 1 ? 3 : 2); step++)
        this.fillColumn(column, step, rate, potential, stencil);
    }
    for (const node of this.walls) {
      for (let entry = 0; entry < ENTRIES; entry++) {
        const other = node + this.offsets[entry];
        const row = (node % ny) + (entry % 3) - 1;
        stencil.fill(0, 2 * (ENTRIES * node + entry), 2 * (ENTRIES * node + entry + 1));
        if (other < 0 || other >= nx * ny || row < 0 || row >= ny) continue;
        stencil.fill(0, 2 * (ENTRIES * other + 8 - entry), 2 * (ENTRIES * other + 9 - entry));
      }
      stencil[2 * (ENTRIES * node + CENTRE)] = -this.diagonal;
    }
    return stencil;
  }

  /** What the cells of a probe give to the row of its node. */
  addRow({ node, cells }: Probe, row: Rows): void {
    const at = meshNode(this.place, node);
    CELLS_ABOUT.forEach((offset, bit) => {
      if (!(cells & (1 << bit))) return;
      const [x, y] = pairOf((axis) => this.tiling.axes[axis].cell(at[axis] + offset[axis]));
      const crossMass = this.tiling.axes[0].crossMass(at[0] + offset[0]);
      for (const [right, up] of [
        [0, 0],
        [0, 1],
        [1, 0],
        [1, 1],
      ]) {
        const [inX, inY] = [right - offset[0], up - offset[1]];
        const entry = 3 * (offset[0] + right + 1) + offset[1] + up + 1;
        const mass = multiply(x.mass[inX], y.mass[inY]);
        const stiffness = scale(
          this.kinetic,
          add(multiply(x.stiffness[inX], y.mass[inY]), multiply(crossMass[inX], y.stiffness[inY])),
        );
        addComplex(row.mass, entry, mass.re, mass.im);
        addComplex(row.stiffness, entry, stiffness.re, stiffness.im);
      }
    });
  }

  /** The three entries of each row of a column that reach one step in x. */
  private fillColumn(
    column: number,
    step: number,
    rate: Complex,
    potential: ComplexArray,
    stencil: ComplexArray,
  ): void {
    const {
      kinetic,
      axes: [x, { mass, stiffness }],
    } = this;
    const { ny } = this.place.shape;
    const [massRe, massIm] = x.mass.subarray(2 * (3 * column + step));
    const [crossRe, crossIm] = this.crossMass.subarray(2 * (3 * column + step));
    const [stiffRe, stiffIm] = x.stiffness.subarray(2 * (3 * column + step));
    for (let row = 0, node = column * ny; row < ny; row++, node++) {
      for (let rise = row > 0 ? 0 : 1; rise < (row < ny - 1 ? 3 : 2); rise++) {
        const other = node + (step - 1) * ny + rise - 1;
        const rateRe = rate.re - (potential[2 * node] + potential[2 * other]) / 2;
        const rateIm = rate.im - (potential[2 * node + 1] + potential[2 * other + 1]) / 2;
        const ofMassRe = rateRe * massRe - rateIm * massIm - kinetic * stiffRe;
        const ofMassIm = rateRe * massIm + rateIm * massRe - kinetic * stiffIm;
        const from = 2 * (3 * row + rise);
        const to = 2 * (ENTRIES * node + 3 * step + rise);
        stencil[to] =
          ofMassRe * mass[from] -
          ofMassIm * mass[from + 1] -
          kinetic * (crossRe * stiffness[from] - crossIm * stiffness[from + 1]);
        stencil[to + 1] =
          ofMassRe * mass[from + 1] +
          ofMassIm * mass[from] -
          kinetic * (crossRe * stiffness[from + 1] + crossIm * stiffness[from]);
      }
    }
  }

  private findWalls(): Int32Array {
    const { nx, ny } = this.place.shape;
    const rim = new Set<number>();
    for (let row = 0; row < ny; row++) rim.add(row).add((nx - 1) * ny + row);
    for (let column = 0; column < nx; column++) rim.add(column * ny).add(column * ny + ny - 1);
    return Int32Array.from([...rim].filter((node) => this.isWall(node)));
  }
}
