// What is seen of a box: its part of the field and of a frame, and the mass u*Mu and the real part of the
// energy u*(aK + M_{V+G})u in its own cells. Layers and the overlap are left out.

import { nodeCount } from '../../equations/grid.js';
import type { Observables } from '../../equations/line.js';
import { type Pair, pairOf } from '../../equations/plane.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { lengthOf, type NodeRange } from '../../numerics/portion.js';
import type { Frame } from '../film.js';
import { boxNode, type BoxPlace, type Tiling } from './decomposition.js';

/** The four nodes of a cell, as steps in x and y. */
const CORNERS: readonly Pair<number>[] = [
  [0, 0],
  [0, 1],
  [1, 0],
  [1, 1],
];

/** Each pair of a cell's nodes once, with its entries of M and a K, doubled off the diagonal. */
interface Bond {
  readonly one: number;
  readonly other: number;
  /** Of the other in the row of the one, from its centre. */
  readonly entry: number;
  readonly mass: number;
  readonly stiffness: number;
}

function bondsOf({ axes, layout: { equation } }: Tiling, inColumn: number): Bond[] {
  const [x, y] = axes.map(({ width }) => ({
    mass: [0.5 - equation.massCoupling, equation.massCoupling].map((part) => part * width),
    stiffness: [1 / width, -1 / width],
  }));
  return CORNERS.flatMap((one, index) =>
    CORNERS.slice(index).map((other) => {
      const [inX, inY] = pairOf((axis) => Math.abs(one[axis] - other[axis]));
      const count = one === other ? 1 : 2;
      return {
        one: 2 * (one[0] * inColumn + one[1]),
        other: 2 * (other[0] * inColumn + other[1]),
        entry: 3 * (other[0] - one[0]) + other[1] - one[1],
        mass: count * x.mass[inX] * y.mass[inY],
        stiffness:
          count *
          equation.kinetic *
          (x.stiffness[inX] * y.mass[inY] + x.mass[inX] * y.stiffness[inY]),
      };
    }),
  );
}

export class BoxView {
  /** The nodes of its cells in the domain, and those of them that it answers for. */
  protected readonly inside: Pair<NodeRange>;
  private readonly own: Pair<NodeRange>;
  private readonly inColumn: number;
  protected readonly bonds: readonly Bond[];

  constructor(
    tiling: Tiling,
    protected readonly place: BoxPlace,
  ) {
    const { grids } = tiling.layout.equation;
    this.inside = pairOf((axis) => ({
      first: Math.max(place.core[axis].first, 0),
      last: Math.min(place.core[axis].last, grids[axis].cells),
    }));
    this.own = pairOf((axis) => {
      const { first, last } = this.inside[axis];
      return { first, last: last === grids[axis].cells ? nodeCount(grids[axis]) - 1 : last - 1 };
    });
    this.inColumn = nodeCount(grids[1]);
    this.bonds = bondsOf(tiling, place.shape.ny);
  }

  /** The field begins at the node `first`. */
  copy(u: ComplexArray, field: ComplexArray, first: number): void {
    const [columns, rows] = this.own;
    for (let column = columns.first; column <= columns.last; column++) {
      const from = 2 * boxNode(this.place, [column, rows.first]);
      field.set(
        u.subarray(from, from + 2 * lengthOf(rows)),
        2 * (column * this.inColumn + rows.first - first),
      );
    }
  }

  raisePeaks(u: ComplexArray, { width, peaks }: Frame): void {
    const [columns, rows] = this.own;
    for (let column = columns.first; column <= columns.last; column++) {
      const firstBin = Math.floor(column / width) * Math.ceil(this.inColumn / width);
      let at = 2 * boxNode(this.place, [column, rows.first]);
      for (let row = rows.first; row <= rows.last; row++, at += 2) {
        const bin = firstBin + Math.floor(row / width);
        peaks[bin] = Math.max(peaks[bin], u[at] * u[at] + u[at + 1] * u[at + 1]);
      }
    }
  }

  measure(u: ComplexArray, potential: ComplexArray): Observables {
    const [columns, rows] = this.inside;
    let mass = 0;
    let energy = 0;
    for (let column = columns.first; column < columns.last; column++) {
      const first = 2 * boxNode(this.place, [column, rows.first]);
      const end = first + 2 * (rows.last - rows.first);
      for (const bond of this.bonds) {
        let products = 0;
        let weighted = 0;
        let rises = 0;
        for (
          let one = first + bond.one, other = first + bond.other;
          one < end + bond.one;
          one += 2, other += 2
        ) {
          const product = u[one] * u[other] + u[one + 1] * u[other + 1];
          products += product;
          weighted += product * (potential[one] + potential[other]);
          rises += (u[one] - u[other]) ** 2 + (u[one + 1] - u[other + 1]) ** 2;
        }
        mass += bond.mass * products;
        // The rows of K sum to 0, so differences give its form with no loss of digits.
        energy += (bond.mass * weighted - bond.stiffness * rises) / 2;
      }
    }
    return { mass, energy };
  }
}
