// The nodes at which ψ is written, and integrals over them by the trapezoidal rule.

import { cellWidth, type Grid, nodeCount, nodePositions } from '../../equations/grid.js';
import { type ComplexArray } from '../../numerics/complex.js';
import { meshOf } from '../../subdomains/galerkin/start.js';

export class Mesh {
  readonly nodes: Float64Array;
  /** Of each electron, at every point. */
  readonly positions: readonly Float64Array[];
  readonly weights: Float64Array;

  constructor(
    readonly grid: Grid,
    electrons: number,
  ) {
    this.nodes = nodePositions(grid, 0, new Float64Array(nodeCount(grid)));
    this.positions = meshOf(new Array<Float64Array>(electrons).fill(this.nodes));
    const width = cellWidth(grid);
    this.weights = this.positions.reduce(
      (weights, xs) =>
        weights.map((weight, point) => weight * (this.isEnd(xs[point]) ? width / 2 : width)),
      new Float64Array(this.positions[0].length).fill(1),
    );
  }

  isEnd(x: number): boolean {
    return x === this.nodes[0] || x === this.nodes[this.nodes.length - 1];
  }

  /** ∫ factor · |ψ|². */
  moment(field: ComplexArray, factorAt: (point: number) => number = () => 1): number {
    return this.weights.reduce(
      (sum, weight, point) =>
        sum + weight * factorAt(point) * (field[2 * point] ** 2 + field[2 * point + 1] ** 2),
      0,
    );
  }
}
