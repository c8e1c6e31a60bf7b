// The profiles of perfectly matched layers. At the share s of its width, a layer stretches x by
//
//     S = 1 + e^{i·angle} σ,     σ = strength · profile(s)
//
// The poles are those of Bermúdez and others, less the first terms of their Taylor series.

import { add, type Complex, ONE, polar } from '../numerics/complex.js';

const rise = (share: number): number => share * (2 - share);

/** Each begins as s to the power given. */
export const profiles = {
  power: (share: number, power: number) => share ** power,
  plateau: (share: number, power: number) => rise(share) ** power,
  pole: (share: number, power: number) => share ** power / (1 - share),
  'double-pole': (share: number, power: number) => rise(share) ** power / (1 - share) ** 2,
};

export interface Stretch {
  readonly profile?: keyof typeof profiles;
  readonly strength: number;
  readonly power: number;
  readonly angle: number;
}

/** σ. It is infinite at the wall of a pole. */
export function absorptionAt(
  { profile = 'power', strength, power }: Stretch,
  share: number,
): number {
  return strength === 0 ? 0 : strength * profiles[profile](share, power);
}

export function stretchAt(stretch: Stretch, share: number): Complex {
  return add(ONE, polar(absorptionAt(stretch, share), stretch.angle));
}
