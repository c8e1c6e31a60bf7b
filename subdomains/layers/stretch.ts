// A layer of `transmission/profiles.ts` in the margin of a box. It is measured from the wall, so its width
// need not be a whole count of cells.

import { alongAxis, type Box, type BoxAxis } from '../../equations/box.js';
import {
  type Complex,
  type ComplexArray,
  ONE,
  reciprocal,
  setComplex,
  sharedComplexArray,
  ZERO,
} from '../../numerics/complex.js';
import { absorptionAt, type Stretch, stretchAt } from '../../transmission/profiles.js';

export interface BoxLayer extends Stretch {
  readonly width: number;
}

/** A node that is at the inner edge but for rounding lies outside, which matters if σ jumps there. */
const EDGE = 1e-12;

/** Nothing outside the layer. `node` may have a fraction. */
function shareAt(
  { grid, margin, cellWidth }: BoxAxis,
  { width }: BoxLayer,
  node: number,
): number | undefined {
  const share = 1 - (cellWidth * Math.min(node, grid.cells + 2 * margin - node)) / width;
  return share > EDGE ? share : undefined;
}

/** 1/S. */
export function inverseStretch(axis: BoxAxis, layer: BoxLayer | undefined, node: number): Complex {
  const share = layer && shareAt(axis, layer, node);
  if (!layer || share === undefined) return ONE;
  return absorptionAt(layer, share) === Infinity ? ZERO : reciprocal(stretchAt(layer, share));
}

/** 1/S along one axis, at every node of the box. */
export function inverseStretches(
  box: Box,
  axis: number,
  layer: BoxLayer | undefined,
): ComplexArray {
  const [re, im] = (['re', 'im'] as const).map((part) =>
    alongAxis(box, axis, (node) => inverseStretch(box[axis], layer, node)[part]),
  );
  const values = sharedComplexArray(re.length);
  re.forEach((real, place) => setComplex(values, place, real, im[place]));
  return values;
}

/** σ at every node of a line. */
export function absorptions(box: Box, layer: BoxLayer | undefined): Float64Array {
  return alongAxis(box, 0, (node) => {
    const share = layer && shareAt(box[0], layer, node);
    return layer && share !== undefined ? absorptionAt(layer, share) : 0;
  });
}
