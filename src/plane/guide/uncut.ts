import { pairOf } from '../../../equations/plane.js';
import { evenPartition } from '../../../subdomains/partition.js';
import { type PlaneLayout, Tiling } from '../../../subdomains/plane/decomposition.js';

/** The mesh as one box. */
export function uncut({ equation, sides }: Pick<PlaneLayout, 'equation' | 'sides'>): Tiling {
  return new Tiling({
    ...{ equation, sides },
    partitions: pairOf((axis) => evenPartition(equation.grids[axis].cells, 1)),
    overlap: 0,
    transmission: { kind: 'dirichlet' },
  });
}
