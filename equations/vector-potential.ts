// A static vector potential A on a rectangle:  i u_t = a (−i∇ − A)² u + …,  with the field B = ∂x Ay − ∂y Ax.
//
// Every entry of M and K that joins two nodes is multiplied by exp(−i ∫ A·dl), taken from the node of its
// row to that of its column (Peierls, Z. Phys. 80, 1933). So both stay Hermitian, and a change of gauge
// changes only the phase of u.

import { complexArray } from '../numerics/complex.js';
import { gaussLegendre } from '../numerics/quadrature.js';
import type { LiveField } from './field.js';
import { cellWidth, type Grid } from './grid.js';
import { InputError } from './input-error.js';
import { type Pair, pairOf } from './plane.js';
import { createPlaneSampler } from './plane-sampler.js';

/** An even count keeps clear of the nodes and the middles of edges, where a thin solenoid may stand. */
const RULE = gaussLegendre(4);

function shifted(grid: Grid, distance: number): Grid {
  return { ...grid, from: grid.from + distance, to: grid.to + distance };
}

/** ∫ A·dl over the edge that leads from each of these nodes along the axis, with y varying fastest. */
export function edgeIntegrals(
  component: LiveField,
  axis: number,
  grids: Pair<Grid>,
  nodes: Pair<Int32Array>,
): Float64Array {
  const width = cellWidth(grids[axis]);
  const integrals = new Float64Array(nodes[0].length * nodes[1].length);
  const values = complexArray(integrals.length);
  for (const { point, weight } of RULE) {
    const points = pairOf((one) => shifted(grids[one], one === axis ? point * width : 0));
    createPlaneSampler(component, points, nodes)(values);
    for (let edge = 0; edge < integrals.length; edge++) {
      if (values[2 * edge + 1] !== 0)
        throw new InputError(component.key, component.given, 'it must be real.');
      integrals[edge] += width * weight * values[2 * edge];
    }
  }
  return integrals;
}
