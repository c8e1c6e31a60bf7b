// The box of a problem, with any layer round its domain, and the memory that grows with it.

import { type Box, boxAxis, boxSize, cellVolume } from '../../equations/box.js';
import { cellWidth, divideEvenly } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { norm } from '../../numerics/vectors.js';
import { type State, sumOver } from '../../subdomains/view.js';
import { gridError } from '../plan/axes.js';
import type { Demand } from '../plan/memory.js';
import type { Bound, Context } from './companion.js';

/** Of the longest side of the domain. */
const USUAL_WIDTH = 1 / 8;

/** Two walls must have a node between them, and a stencil its neighbours. */
const LEAST_CELLS = 4;

/** The positions, the weights, the observed state, the field and the copies that measuring makes. */
const OBSERVED_ARRAYS = 8;

export function withWidth<Layer extends { readonly width?: number }>(
  layer: Layer,
  { grids }: Context,
): Layer & { readonly width: number } {
  const longest = Math.max(...grids.map(({ from, to }) => to - from));
  return { ...layer, width: layer.width ?? USUAL_WIDTH * longest };
}

function axisError({ problem: { domain } }: Context, axis: number, reason: string): InputError {
  const name = axis === 0 ? 'x' : 'y';
  return gridError({ x: domain[name] ?? domain.x }, reason, name);
}

export function planBox(
  context: Context,
  isRing: boolean,
  layer?: { readonly width: number },
): Box {
  return context.grids.map((grid, axis) => {
    if (grid.cells < LEAST_CELLS)
      throw axisError(context, axis, `this scheme needs ${LEAST_CELLS} cells or more.`);
    const margin = layer ? divideEvenly(layer.width, cellWidth(grid)).count : 0;
    return boxAxis(grid, margin, isRing || grid.periodic);
  });
}

/** For so many complex arrays over the box, beside those that any run has. */
export function boxDemand(context: Context, box: Box, arrays: number): Demand {
  const nodes = box.map((axis) => axis.nodes);
  const largest = nodes.indexOf(Math.max(...nodes));
  const { margin, grid } = box[largest];
  const { boundary } = context.problem.domain;
  return {
    bytes: COMPLEX_BYTES * boxSize(box) * (arrays + OBSERVED_ARRAYS),
    blame: (reason) =>
      margin > grid.cells && 'width' in boundary
        ? new InputError('domain.boundary.width', boundary.width, reason)
        : axisError(context, largest, reason),
  };
}

/** What starts in a layer may yet come into the domain, so it counts. */
export function massBound(box: Box, start: State, factor = 1): Bound {
  return {
    quantity: 'mass',
    value: factor * cellVolume(box) * sumOver(start, (values) => norm(values) ** 2),
  };
}
