// The rows of K = −a ∂². In a layer ∂ stands for c ∂, with c = 1/s of `transmission/layer.ts`:
//
//     three points:   h² (c∂)² u = c_j (c_{j+½} (u_{j+1} − u_j) − c_{j−½} (u_j − u_{j−1}))
//     more points:    (c∂)² u = c² u_xx + c c′ u_x,     with the exact c′
//
// (Nissen and Kreiss, Commun. Comput. Phys. 9, 2011). For an envelope with the carrier K, ∂ stands
// for ∂ + iK.

import { differencesOf } from '../../equations/differences.js';
import { cellWidth } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import {
  add,
  type Complex,
  multiply,
  polar,
  reciprocal,
  scale,
  ONE,
} from '../../numerics/complex.js';
import { layerCells, type LayerShape } from '../../transmission/layer.js';
import { stretchAt } from '../../transmission/profiles.js';
import { type Term, termsAt } from './ghosts.js';
import type { Layout } from './layout.js';

/** The weights at the offsets from −reach to reach. */
type Stencil = Complex[];

/** h² (∂∂ · u_xx + ∂ · u_x/h), for the two factors that are given. */
function combine(equation: LineEquation, ofSecond: Complex, ofFirst: Complex): Stencil {
  const { reach, second, first } = differencesOf(equation.spaceScheme);
  return Array.from({ length: 2 * reach + 1 }, (_, index) => {
    const offset = Math.abs(index - reach);
    const odd = Math.sign(index - reach) * first[offset];
    return add(scale(second[offset], ofSecond), scale(odd, ofFirst));
  });
}

function inUnitsOfEnergy({ kinetic, grid }: LineEquation, stencil: Stencil): Stencil {
  return stencil.map((weight) => scale(-kinetic / cellWidth(grid) ** 2, weight));
}

/** Away from the ends. */
export function plainStencil(equation: LineEquation): Stencil {
  const turn = (equation.carrier?.wavenumber ?? 0) * cellWidth(equation.grid);
  const stencil = combine(equation, ONE, { re: 0, im: 2 * turn });
  const middle = stencil.length >> 1;
  stencil[middle] = add(stencil[middle], { re: -turn * turn, im: 0 });
  return inUnitsOfEnergy(equation, stencil);
}

/** Its offsets run outward, and the depth is in cells. */
function narrowLayerStencil(layer: LayerShape, cells: number, depth: number): Stencil {
  const inverseAt = (place: number): Complex =>
    reciprocal(stretchAt(layer, Math.max(0, Math.min(place, 2 * cells - place)) / cells));
  const [inner, outer] = [depth - 0.5, depth + 0.5].map((middle) => {
    const mean = scale(0.5, add(inverseAt(middle - 0.5), inverseAt(middle + 0.5)));
    return multiply(inverseAt(depth), layer.coefficients === 'mean' ? mean : inverseAt(middle));
  });
  return [inner, scale(-1, add(inner, outer)), outer];
}

function wideLayerStencil(
  equation: LineEquation,
  layer: LayerShape,
  cells: number,
  depth: number,
): Stencil {
  const { strength, power, angle } = layer;
  const inverse = reciprocal(stretchAt(layer, depth / cells));
  const squared = multiply(inverse, inverse);
  // With the power 1, σ′ jumps where the layer begins, and that node takes the mean.
  const share = depth === 0 ? 0.5 : 1;
  const rise = (share * strength * power * (depth / cells) ** (power - 1)) / cells;
  return combine(equation, squared, multiply(multiply(squared, inverse), polar(-rise, angle)));
}

function stencilAt(equation: LineEquation, { sides }: Layout, row: number): Stencil {
  const side = sides.find(({ layer, normal, edge }) => layer && normal * (row - edge) >= 0);
  if (!side?.layer) return plainStencil(equation);
  const cells = layerCells(side.layer, cellWidth(equation.grid));
  const depth = Math.abs(row - side.edge);
  const outward =
    equation.spaceScheme === 'fd2'
      ? narrowLayerStencil(side.layer, cells, depth)
      : wideLayerStencil(equation, side.layer, cells, depth);
  return inUnitsOfEnergy(equation, side.normal > 0 ? outward : outward.reverse());
}

/** With the ghost values eliminated. A column may come twice. */
export function rowOf(equation: LineEquation, layout: Layout, row: number): Term[] {
  if (layout.sides.some(({ last, closure }) => last === row && closure.kind !== 'slope')) return [];
  const stencil = stencilAt(equation, layout, row);
  const first = row - (stencil.length >> 1);
  return stencil.flatMap((factor, index) =>
    termsAt(equation, layout, first + index).map(({ column, weight }) => ({
      column,
      weight: multiply(factor, weight),
    })),
  );
}
