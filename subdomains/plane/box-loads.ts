// The loads of `equations/plane-inflow.ts` in one box. The cells about a node share its load equally, so
// that the fluxes of `links.ts` still sum to 0.

import { nodeCount } from '../../equations/grid.js';
import type { LeadLoad } from '../../equations/plane-inflow.js';
import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexAt,
  multiply,
  scale,
} from '../../numerics/complex.js';
import { boxNode, type BoxPlace, meshNode, type Tiling } from './decomposition.js';
import { CELLS_ABOUT, type Probe } from './links.js';

const ALL_CELLS = 0b1111;

/** One lead's load on one entry of an array. */
interface Share {
  readonly index: number;
  readonly value: Complex;
  readonly course: ComplexArray;
}

export type Loads = readonly Share[];

/** The part of a node's load that lies in the cells of a probe, within its box. */
function partOf({ axes }: Tiling, place: BoxPlace, { node, cells }: Probe): number {
  const at = meshNode(place, node);
  let all = 0;
  let own = 0;
  CELLS_ABOUT.forEach((offset, bit) => {
    const cell = at.map((index, axis) => index + offset[axis]);
    const isInBox = place.extent.every(
      ({ first, last }, axis) => cell[axis] >= first && cell[axis] < last,
    );
    if (cell.every((index, axis) => axes[axis].hasCell(index))) all++;
    if (isInBox && cells & (1 << bit)) own++;
  });
  return own / all;
}

function shareOf(
  tiling: Tiling,
  place: BoxPlace,
  load: LeadLoad,
  probe: Probe,
  index: number,
): Share[] {
  const [column, row] = meshNode(place, probe.node);
  const step = column - load.column;
  if (step < 0 || step > 1 || tiling.axes[0].isWall(column) || tiling.axes[1].isWall(row))
    return [];
  const whole = complexAt(load.values, step * nodeCount(tiling.axes[1].grid) + row);
  return [{ index, value: scale(partOf(tiling, place, probe), whole), course: load.course }];
}

/** For the right side of the box. */
export function loadsOnNodes(tiling: Tiling, place: BoxPlace): Loads {
  const [columns, rows] = place.extent;
  return (tiling.layout.equation.loads ?? []).flatMap((load) =>
    [load.column, load.column + 1]
      .filter((column) => column >= columns.first && column <= columns.last)
      .flatMap((column) =>
        Array.from({ length: place.shape.ny }, (_, row) =>
          boxNode(place, [column, rows.first + row]),
        ),
      )
      .flatMap((node) => shareOf(tiling, place, load, { node, cells: ALL_CELLS }, node)),
  );
}

/** For the fluxes at its probes, which are given as pairs of numbers. */
export function loadsOnProbes(tiling: Tiling, place: BoxPlace, probes: Int32Array): Loads {
  return (tiling.layout.equation.loads ?? []).flatMap((load) =>
    Array.from({ length: probes.length / 2 }, (_, index) =>
      shareOf(
        tiling,
        place,
        load,
        { node: probes[2 * index], cells: probes[2 * index + 1] },
        index,
      ),
    ).flat(),
  );
}

export function addLoads(loads: Loads, step: number, target: ComplexArray): void {
  for (const { index, value, course } of loads) {
    const { re, im } = multiply(value, complexAt(course, step));
    addComplex(target, index, re, im);
  }
}
