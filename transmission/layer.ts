// The discrete form of a perfectly matched layer (Nissen and Kreiss, Commun. Comput. Phys. 9, 2011).
// At the depth ξ beyond an end, x is stretched by
//
//     s = 1 + e^{iγ} σ,     σ = strength · (ξ/width)^power,     s (i u_t − V u) = −a (u_x/s)_x
//
// So s weights the mass matrix of `equations/line.ts`, as V does M_V, and 1/s the stiffness. The nodes
// are numbered from the wall to the end of the domain.

import {
  add,
  addComplex,
  type Complex,
  complexArray,
  type ComplexArray,
  reciprocal,
  scale,
} from '../numerics/complex.js';
import { RowSumChain } from '../numerics/row-sum-chain.js';
import { pinEnd, type Tridiagonal } from '../numerics/tridiagonal.js';
import type { OperatorContext } from './boundary-operator.js';
import { type Stretch, stretchAt } from './profiles.js';

export interface LayerShape extends Omit<Stretch, 'profile'> {
  readonly width: number;
  /** 1/s in a cell: at its middle, or the mean of its values at the two nodes. */
  readonly coefficients: 'midpoint' | 'mean';
  readonly wall: 'dirichlet' | 'neumann';
}

export function layerCells({ width }: Pick<LayerShape, 'width'>, cellWidth: number): number {
  return Math.max(1, Math.round(width / cellWidth));
}

export class Layer {
  readonly cells: number;
  /** M_s. */
  readonly mass: Tridiagonal;
  readonly chain: RowSumChain;
  /** a/(s h) for each cell. */
  private readonly stiffness: ComplexArray;
  private readonly system: Tridiagonal;

  constructor(
    private readonly shape: LayerShape,
    private readonly context: OperatorContext,
  ) {
    const cells = (this.cells = layerCells(shape, context.cellWidth));
    const matrix = (): Tridiagonal => ({
      couplings: complexArray(cells),
      rowSums: complexArray(cells + 1),
      pinned: [],
    });
    this.mass = matrix();
    this.system = matrix();
    this.stiffness = complexArray(cells);
    this.chain = new RowSumChain(cells);
    for (let cell = 0; cell < cells; cell++) this.addCell(cell);
  }

  /** Factors λ M_s − a K, and returns the S of a wave for which i∂t − V is λ. */
  factor({ re, im }: Complex): Complex {
    const { mass, system, stiffness } = this;
    for (const name of ['couplings', 'rowSums'] as const) {
      const [from, to] = [mass[name], system[name]];
      for (let at = 0; at < from.length; at += 2) {
        to[at] = re * from[at] - im * from[at + 1];
        to[at + 1] = re * from[at + 1] + im * from[at];
      }
    }
    for (let at = 0; at < stiffness.length; at++) system.couplings[at] += stiffness[at];
    if (this.shape.wall === 'dirichlet') pinEnd({ ...system, pinned: [] }, 0);
    this.chain.factor(system);
    return scale(-1 / this.context.kinetic, this.chain.lastRow);
  }

  private addCell(cell: number): void {
    const { shape, mass, cells } = this;
    const { kinetic, cellWidth, massCoupling } = this.context;
    const [outer, middle, inner] = [0, 0.5, 1].map((part) =>
      stretchAt(shape, (cells - cell - part) / cells),
    );
    const inverse =
      shape.coefficients === 'mean'
        ? scale(0.5, add(reciprocal(outer), reciprocal(inner)))
        : reciprocal(middle);
    const put = (values: ComplexArray, index: number, weight: number, value: Complex): void =>
      addComplex(values, index, weight * value.re, weight * value.im);
    const far = cellWidth * massCoupling;
    const near = cellWidth / 2 - far;
    put(this.stiffness, cell, kinetic / cellWidth, inverse);
    put(mass.couplings, cell, far / 2, add(outer, inner));
    put(mass.rowSums, cell, 1, add(scale(near, outer), scale(far, inner)));
    put(mass.rowSums, cell + 1, 1, add(scale(near, inner), scale(far, outer)));
  }
}
