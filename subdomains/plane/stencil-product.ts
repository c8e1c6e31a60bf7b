// The product with a matrix that has the nine entries of `box-matrices.ts` for each node.

import { type Complex, type ComplexArray, ONE } from '../../numerics/complex.js';
import { ENTRIES } from './box-matrices.js';

/** target = factor · S values. An entry that leads out of the box must be 0. */
export function applyStencil(
  stencil: ComplexArray,
  offsets: Int32Array,
  values: ComplexArray,
  target: ComplexArray,
  factor: Complex = ONE,
): ComplexArray {
  for (let own = 0, at = 0; own < values.length; own += 2) {
    let re = 0;
    let im = 0;
    for (let entry = 0; entry < ENTRIES; entry++, at += 2) {
      if (stencil[at] === 0 && stencil[at + 1] === 0) continue;
      const other = own + 2 * offsets[entry];
      re += stencil[at] * values[other] - stencil[at + 1] * values[other + 1];
      im += stencil[at] * values[other + 1] + stencil[at + 1] * values[other];
    }
    target[own] = factor.re * re - factor.im * im;
    target[own + 1] = factor.re * im + factor.im * re;
  }
  return target;
}
