// One axis of the mesh: the cells of the domain, and those of any layers beyond it, which have the
// numbers below 0 and from `cells` on. In a layer the axis is stretched as in `transmission/layer.ts`.

import { cellWidth, type Grid, wrapNode } from '../../equations/grid.js';
import { add, type Complex, ONE, reciprocal, scale, ZERO } from '../../numerics/complex.js';
import { layerCells, type LayerShape } from '../../transmission/layer.js';
import { stretchAt } from '../../transmission/profiles.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { OuterEnds } from '../line/decomposition.js';

/** What an outer side is to the mesh. With none of these it is a Neumann side. */
interface Side {
  readonly isWall?: boolean;
  /** The S of  ∂n v + S v = 0. */
  readonly impedance?: Complex;
  readonly layer?: LayerShape;
}

const SIDES: Readonly<Record<string, ((options: never) => Side) | undefined>> = {
  dirichlet: () => ({ isWall: true }),
  robin: ({ p }: { p: number }) => ({ impedance: { re: 0, im: -p } }),
  pml: (layer: LayerShape) => ({ layer, isWall: layer.wall === 'dirichlet' }),
};

function sideOf(choice: OperatorChoice): Side {
  return SIDES[choice.kind]?.(choice as never) ?? {};
}

/** The entries 00, 01 and 11 of a symmetric matrix on the two nodes of a cell. */
export type CellMatrix = readonly [Complex, Complex, Complex];

export interface AxisCell {
  readonly mass: CellMatrix;
  readonly stiffness: CellMatrix;
}

export class MeshAxis {
  /** The outermost nodes. */
  readonly first: number;
  readonly last: number;
  readonly width: number;
  protected readonly sides: readonly Side[];

  constructor(
    readonly grid: Grid,
    ends: OuterEnds,
    private readonly massCoupling: number,
  ) {
    this.width = cellWidth(grid);
    this.sides = grid.periodic ? [{}, {}] : ends.map(sideOf);
    const [before, beyond] = this.sides.map(({ layer }) =>
      layer ? layerCells(layer, this.width) : 0,
    );
    this.first = 0 - before;
    this.last = grid.cells + beyond;
  }

  isWall(node: number): boolean {
    return Boolean(
      (node === this.first && this.sides[0].isWall) || (node === this.last && this.sides[1].isWall),
    );
  }

  hasCell(cell: number): boolean {
    return this.grid.periodic || (cell >= this.first && cell < this.last);
  }

  /** The node of the domain whose V a node has: in a layer, that of the side. */
  domainNode(node: number): number {
    return this.grid.periodic
      ? wrapNode(this.grid, node)
      : Math.min(Math.max(node, 0), this.grid.cells);
  }

  isInLayer(node: number): boolean {
    return !this.grid.periodic && this.domainNode(node) !== node;
  }

  cell(cell: number): AxisCell {
    const { width, massCoupling, sides } = this;
    const [start, middle, end] = [0, 0.5, 1].map((part) => this.stretch(cell + part));
    const far = width * massCoupling;
    const coupling = scale(far / 2, add(start, end));
    const own = (here: Complex, there: Complex): Complex =>
      add(scale(width / 2 - 1.5 * far, here), scale(far / 2, there));
    const stiffness = scale(1 / width, reciprocal(middle));
    const [before, beyond] = [this.first, this.last - 1].map(
      (outer, side) => (cell === outer && sides[side].impedance) || ZERO,
    );
    return {
      mass: [own(start, end), coupling, own(end, start)],
      stiffness: [add(stiffness, before), scale(-1, stiffness), add(stiffness, beyond)],
    };
  }

  /** The mass that multiplies the stiffness of the other axis. */
  crossMass(cell: number): CellMatrix {
    return this.cell(cell).mass;
  }

  protected stretch(place: number): Complex {
    const { cells } = this.grid;
    const [{ layer: before }, { layer: beyond }] = this.sides;
    if (before && place < 0) return stretchAt(before, place / this.first);
    return beyond && place > cells ? stretchAt(beyond, (place - cells) / (this.last - cells)) : ONE;
  }
}
