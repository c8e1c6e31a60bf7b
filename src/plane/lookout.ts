// The warnings of a line about the wave, taken along each axis of a rectangle or a disc.

import { cellWidth, nodeCount } from '../../equations/grid.js';
import { type Pair, pairOf, type PlaneEquation } from '../../equations/plane.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { raisePlanePeaks } from '../../numerics/plane-peaks.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import { planeFrames } from '../../subdomains/film.js';
import type { Ranks } from '../../workers/ranks.js';
import { type Caveat, reflectionBy } from '../plan/assumptions.js';
import { coarseGrid, longStep, radiansInCell } from '../plan/resolution.js';
import { Walls } from '../plan/walls.js';
import type { Lookout } from '../run/plan.js';
import { SIDE_NAMES } from './schema.js';
import { AXIS_NAMES } from './space.js';

const POLAR_NAMES = ['r', 'theta'] as const;

/** Σ |u|², and the squared rises between neighbours in x and in y. */
function sumsOf(field: ComplexArray, inColumn: number): number[] {
  const column = 2 * inColumn;
  let [squares, inX, inY] = [0, 0, 0];
  for (let at = 0; at < field.length; at++) {
    squares += field[at] ** 2;
    if (at >= column) inX += (field[at] - field[at - column]) ** 2;
    if (at % column >= 2) inY += (field[at] - field[at - 2]) ** 2;
  }
  return [squares, inX, inY];
}

function unresolved(equation: PlaneEquation, field: ComplexArray, ranks: Ranks): string[] {
  const { grids, kinetic, timeStep, polar } = equation;
  // In a magnetic field the wavenumber depends on the gauge, and the accuracy does not.
  if (equation.vectorPotential) return [];
  const [squares, ...rises] = ranks.sums(sumsOf(field, nodeCount(grids[1])));
  const radians = pairOf((axis) => radiansInCell(rises[axis], squares));
  const names = polar ? POLAR_NAMES : AXIS_NAMES;
  const coarse = names.flatMap((name, axis) => coarseGrid(radians[axis], name) ?? []);
  if (coarse.length > 0) return coarse;
  const [inX, inY] = pairOf((axis) => radians[axis] / cellWidth(grids[axis]));
  return longStep(kinetic * (inX ** 2 + (polar ? 0 : inY ** 2)), timeStep);
}

function caveatsOf({ polar }: PlaneEquation, sides: OuterEnds, axis: 0 | 1): Caveat[] {
  return sides.flatMap(({ kind }, end): Caveat[] => {
    const text = reflectionBy(kind, polar ? 'r' : AXIS_NAMES[axis]);
    // The centre of a disc is no wall, and the hole of an annulus is meant as one.
    if (!text || (polar && end === 0)) return [];
    const name = polar ? 'rim' : `${SIDE_NAMES[axis][end]} side`;
    return [{ side: end === 0 ? 'left' : 'right', name, text }];
  });
}

/** The largest of each column of bins, and of each row. */
function shadowsOf(peaks: Float64Array, inColumn: number): Pair<Float64Array> {
  const [ofColumns, ofRows] = [peaks.length / inColumn, inColumn].map(
    (bins) => new Float64Array(bins),
  );
  peaks.forEach((peak, bin) => {
    const [column, row] = [Math.floor(bin / inColumn), bin % inColumn];
    ofColumns[column] = Math.max(ofColumns[column], peak);
    ofRows[row] = Math.max(ofRows[row], peak);
  });
  return [ofColumns, ofRows];
}

/** A waveguide has none: its walls are meant, and its wave is that of its lead. */
export function planeLookout(
  equation: PlaneEquation,
  sides: Pair<OuterEnds>,
  ranks: Ranks,
): Lookout | undefined {
  if (equation.inflow) return undefined;
  const nodes = pairOf((axis) => nodeCount(equation.grids[axis]));
  const { bins, width } = planeFrames(nodes);
  const walls = pairOf((axis) => new Walls(caveatsOf(equation, sides[axis], axis)));
  const frame: Lookout['frame'] = (time, peaks) =>
    shadowsOf(peaks, Math.ceil(nodes[1] / width)).flatMap((shadow, axis) =>
      walls[axis].warnings(time, shadow),
    );
  return {
    firstState: ({ field }) => unresolved(equation, field, ranks),
    frame,
    snapshot(time, { field, first }) {
      if (!walls.some(({ isWatching }) => isWatching)) return [];
      const peaks = new Float64Array(bins);
      raisePlanePeaks({ width, peaks }, nodes[1], { first, values: field });
      ranks.raise(peaks);
      return frame(time, peaks);
    },
    measured: () => [],
    failure: () => undefined,
  };
}
