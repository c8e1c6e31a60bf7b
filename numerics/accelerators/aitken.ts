// Aitken's Δ² for vectors (Irons and Tuck, Int. J. Numer. Methods Eng. 1, 1969). With r = Φ(x) − x:
//
//     x ← x + ω r,     ω ← ω ⟨r_old − r, r_old⟩ / ‖r_old − r‖²,     from ω = 1
//
// ω is real unless the problem is affine. It is exact if Φ shrinks every error by the same factor.

import { type Complex, magnitude, multiply, scale } from '../complex.js';
import { addMultiple, addScaled, dot, norm } from '../vectors.js';
import type { Accelerator } from './accelerator.js';

const PLAIN: Complex = { re: 1, im: 0 };

/** ω is a product, so one that came near 0 would hold x still for good. It starts again instead. */
const LEAST_WEIGHT = 0.1;
const LARGEST_WEIGHT = 1e4;

export const aitken: Accelerator = {
  isKrylov: false,
  vectors: () => 2,
  start({ length, isAffine, across }) {
    const previous = new Float64Array(length);
    const fall = new Float64Array(length);
    let weight = PLAIN;
    return (x, residual) => {
      fall.set(previous);
      addScaled(fall, -1, residual);
      const { re, im } = scale(1 / norm(fall, across) ** 2, dot(fall, previous, across));
      const proposed = multiply(weight, { re, im: isAffine ? im : 0 });
      const size = magnitude(proposed);
      weight = size >= LEAST_WEIGHT && size <= LARGEST_WEIGHT ? proposed : PLAIN;
      addMultiple(x, weight, residual);
      previous.set(residual);
    };
  },
};
