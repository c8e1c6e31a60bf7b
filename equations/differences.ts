// Central differences of order 2, 4 and 6 (Fornberg, Math. Comp. 51, 1988):
//
//     h² u_xx = second₀ u_j + Σ second_m (u_{j+m} + u_{j−m}),     h u_x = Σ first_m (u_{j+m} − u_{j−m})

import type { SpaceScheme } from './schemes.js';

export interface Differences {
  /** The neighbours on each side. */
  readonly reach: number;
  /** By the offset m, from 0. */
  readonly second: readonly number[];
  readonly first: readonly number[];
}

const DIFFERENCES: Partial<Record<SpaceScheme, Differences>> = {
  fd2: { reach: 1, second: [-2, 1], first: [0, 1 / 2] },
  fd4: { reach: 2, second: [-30 / 12, 16 / 12, -1 / 12], first: [0, 8 / 12, -1 / 12] },
  fd6: {
    reach: 3,
    second: [-490 / 180, 270 / 180, -27 / 180, 2 / 180],
    first: [0, 45 / 60, -9 / 60, 1 / 60],
  },
};

export function differencesOf(space: SpaceScheme): Differences {
  const differences = DIFFERENCES[space];
  if (!differences) throw new Error(`${space} is not a scheme of differences`);
  return differences;
}

/** The largest eigenvalue of −h² ∂², which the wave (−1)^j has. */
export function largestEigenvalue({ second }: Differences): number {
  return second.reduce((sum, weight, offset) => sum + (offset ? 2 : 1) * Math.abs(weight), 0);
}
