// The term f(ρ) u, with ρ = |u|². Three schemes add nodal values N to V̄, so that a real f keeps the
// step Hermitian and conserves the mass, whatever N is.
//
//     relaxation (Besse, SIAM J. Numer. Anal. 42, 2004):   N ← 2 f(|uⁿ⁻¹|²) − N,  from N = f(|u⁰|²)
//     midpoint (Durán and Sanz-Serna, IMA J. Numer. Anal. 20, 2000):   N = f(|v|²)
//     crank-nicolson (Delfour, Fortin and Payre, J. Comput. Phys. 44, 1981):
//                                                          N = the mean of f from |uⁿ⁻¹|² to |uⁿ|²
//
// The last two start from the N of relaxation, and correct it until it settles.

import type { ComplexArray } from '../numerics/complex.js';

/** Added to ρ, so that log(rho) is finite at a wall. */
export const LEAST_DENSITY = 1e-300;

/** Fills `rho` with scale · |u|². */
export function densities(u: ComplexArray, rho: Float64Array, scale = 1): Float64Array {
  // Read once, since a module's binding is not a constant to the engine.
  const least = LEAST_DENSITY;
  for (let node = 0; node < rho.length; node++) {
    const re = u[2 * node];
    const im = u[2 * node + 1];
    rho[node] = scale * (re * re + im * im) + least;
  }
  return rho;
}

export const MOST_CORRECTIONS = 100;

/** A correction moves u by about Δt |δN| |v|. This is on its largest value, over the amplitude. */
const SETTLED = 1e-13;

/** Below this, corrections that no longer shrink are rounding. */
const NOISE = 1e-10;

/** NaN ends the corrections too. It comes from a state that has overflowed, which is reported when seen. */
export function hasSettled(change: number, previous: number): boolean {
  return !(change > SETTLED) || (change <= NOISE && change >= previous);
}

/** Corrections fall geometrically, which tells the size of the next before it is made. */
export function willSettleNext(change: number, previous: number): boolean {
  const next = Number.isFinite(previous) ? (change / previous) * change : change;
  return next <= SETTLED / 2 || hasSettled(change, previous);
}
