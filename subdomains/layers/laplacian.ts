// The Laplacian with layers, A = −Σ (1/S) ∂ (1/S) ∂ over the axes. On a ring ∂ is the Fourier derivative.
// Between walls, at which u = 0, it takes the differences
//
//     (A u)_j = −[(u_{j+1} − u_j)/S_{j+½} − (u_j − u_{j−1})/S_{j−½}] / (S_j h²)

import {
  type Box,
  boxShape,
  boxSize,
  domainWeights,
  isWall,
  strideOf,
} from '../../equations/box.js';
import {
  type Complex,
  type ComplexArray,
  complexArray,
  multiply,
  ONE,
} from '../../numerics/complex.js';
import { FourierBox } from '../../numerics/fourier-box.js';
import { multiplyAll } from '../../numerics/pointwise.js';
import { wrapIndex } from '../../numerics/portion.js';
import { multiplyRows, type Rows } from '../../numerics/rows.js';
import { addScaled } from '../../numerics/vectors.js';
import { sumOver, weightedDot } from '../view.js';
import { type BoxLayer, inverseStretch, inverseStretches } from './stretch.js';

export interface Laplacian {
  /** result = A u. They are two arrays. */
  apply(u: ComplexArray, result: ComplexArray): void;
  /** ∫ |∇u|² over the domain. */
  squaredSlope(u: ComplexArray): number;
}

export function fourierBoxOf(box: Box): FourierBox {
  return new FourierBox(
    boxShape(box),
    box.map(({ cellWidth }) => cellWidth),
  );
}

export function fourierLaplacian(box: Box, fourier: FourierBox, layer?: BoxLayer): Laplacian {
  const inverses = box.map((_, axis) => inverseStretches(box, axis, layer));
  const weights = domainWeights(box);
  const work = complexArray(boxSize(box));
  return {
    apply(u, result) {
      result.fill(0);
      inverses.forEach((inverse, axis) => {
        work.set(u);
        multiplyAll(fourier.differentiate(work, axis), inverse);
        multiplyAll(fourier.differentiate(work, axis), inverse);
        addScaled(result, -1, work);
      });
    },
    squaredSlope: (u) =>
      sumOver(box, (_, axis) => {
        work.set(u);
        return weightedDot(weights, fourier.differentiate(work, axis), work);
      }),
  };
}

/** The terms along one axis, for a node that is no wall. */
function axisRows(box: Box, axis: number, layer: BoxLayer | undefined): Rows {
  const one = box[axis];
  const { nodes, margin, isRing } = one;
  const stride = strideOf(box, axis);
  const unit = one.cellWidth ** -2;
  const bondAt = (node: number, direction: number): Complex =>
    node > margin && node < nodes - 1 - margin
      ? ONE
      : multiply(
          inverseStretch(one, layer, node),
          inverseStretch(one, layer, node + direction / 2),
        );
  return (row, add) => {
    const node = wrapIndex(Math.floor(row / stride), nodes);
    for (let direction = -1; direction <= 1; direction += 2) {
      const { re, im } = bondAt(node, direction);
      add(row, unit * re, unit * im);
      if (isRing || (node + direction) % (nodes - 1) !== 0)
        add(row + direction * stride, -unit * re, -unit * im);
    }
  };
}

/** A wall has an empty row, and no row has an entry for it. A ring must be a line. */
export function differenceRows(box: Box, layer?: BoxLayer): Rows {
  const axes = box.map((_, axis) => axisRows(box, axis, layer));
  return (row, add) => {
    if (!isWall(box, row)) for (const rows of axes) rows(row, add);
  };
}

/** Over the cells of the domain on a line. */
function squaredDifferences([axis]: Box, u: ComplexArray): number {
  const { margin, grid } = axis;
  let sum = 0;
  for (let at = 2 * margin; at < 2 * (margin + grid.cells); at++)
    sum += (u[(at + 2) % u.length] - u[at]) ** 2;
  return sum / axis.cellWidth;
}

export function differenceLaplacian(box: Box, layer?: BoxLayer): Laplacian {
  const rows = differenceRows(box, layer);
  return {
    apply: (u, result) => void multiplyRows(rows, u, result),
    squaredSlope: (u) => squaredDifferences(box, u),
  };
}
