// The unknowns of a scheme of differences: the nodes of the grid, and those of a layer on either side.

import { cellWidth, nodeCount, nodePosition } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { layerCells, type LayerShape } from '../../transmission/layer.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { OuterEnds } from '../line/decomposition.js';

/**
 * What holds at the last unknown of a side. A `wall` has u = 0, and a `slope` has ∂n u = i κ u. A
 * `free` node has no equation, and is left to the time scheme.
 */
export type Closure =
  { readonly kind: 'wall' | 'free' } | { readonly kind: 'slope'; readonly wavenumber: number };

export interface Side {
  readonly choice: OperatorChoice;
  /** −1 on the left, and 1 on the right. */
  readonly normal: number;
  /** The end of the domain, as a node of the grid and as an unknown. */
  readonly node: number;
  readonly edge: number;
  /** The outermost unknown. */
  readonly last: number;
  readonly closure: Closure;
  readonly layer?: LayerShape;
}

export interface Layout {
  readonly size: number;
  /** The unknown at node 0, and the count of distinct nodes. */
  readonly first: number;
  readonly nodes: number;
  /** A ring has none. */
  readonly sides: readonly Side[];
}

function layerOf(choice: OperatorChoice | undefined): LayerShape | undefined {
  return choice?.kind === 'pml' ? (choice as OperatorChoice & LayerShape) : undefined;
}

export function closureOf(choice: OperatorChoice, normal: number): Closure {
  switch (layerOf(choice)?.wall ?? choice.kind) {
    case 'dirichlet':
      return { kind: 'wall' };
    case 'transparent':
      return { kind: 'free' };
    case 'neumann':
      return { kind: 'slope', wavenumber: 0 };
    case 'robin':
      return { kind: 'slope', wavenumber: choice.p as number };
    default:
      return { kind: 'slope', wavenumber: normal * (choice.wavenumber as number) };
  }
}

export function layoutOf({ grid }: LineEquation, ends: OuterEnds): Layout {
  const layers = [layerOf(ends[0]), layerOf(ends[1])];
  const cells = layers.map((layer) => (layer ? layerCells(layer, cellWidth(grid)) : 0));
  const nodes = nodeCount(grid);
  const sides = ends.map((choice, index): Side => {
    const normal = 2 * index - 1;
    const node = index * grid.cells;
    const edge = cells[0] + node;
    const last = edge + normal * cells[index];
    const closure = closureOf(choice, normal);
    return { choice, normal, node, edge, last, closure, layer: layers[index] };
  });
  return { size: cells[0] + nodes + cells[1], first: cells[0], nodes, sides };
}

/** A view of the values at the nodes of the grid. */
export function withoutLayers({ first, nodes }: Layout, values: ComplexArray): ComplexArray {
  return values.subarray(2 * first, 2 * (first + nodes));
}

/** The node whose coefficients an unknown has. A layer continues those of its end. */
export function nearestNode({ first, nodes }: Layout, index: number): number {
  return Math.min(Math.max(index - first, 0), nodes - 1);
}

export function positionsOf({ grid }: LineEquation, layout: Layout): Float64Array {
  return new Float64Array(layout.size).map((_, index) =>
    nodePosition(grid, nearestNode(layout, index)),
  );
}
