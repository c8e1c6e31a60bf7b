// A wave that enters a rectangle from a lead: the half strip beyond its left or its right side, in which V
// keeps the values that it has on that side (Mennemann and Jüngel, J. Comput. Phys. 275, 2014).
//
// A lead holds the wave χ z, where z takes the midpoint steps of  i z′ = (E + V(t) − V(0)) z  from 1. The
// nodes of its layer store u − χ z, so the layer absorbs only the rest. That adds a load to the right side:
//
//     A v = c M uⁿ⁻¹ + b (zⁿ⁻¹ + zⁿ)/2,     b = (E M − a K − M_V) χ − a ∮ ∂n χ
//
// Here the matrices are those of the layer's first cells at t = 0, and χ is 0 but on the side.

import type { ComplexArray } from '../numerics/complex.js';
import type { Inflow } from './inflow.js';

export interface PlaneInflow extends Inflow {
  /** The transverse mode that comes in, counted from the lowest. */
  readonly mode: number;
}

export interface LeadLoad {
  /** The first of the two columns of the mesh on which b lies. */
  readonly column: number;
  /** b, with y varying fastest. */
  readonly values: ComplexArray;
  /** The mean of z over each step. */
  readonly course: ComplexArray;
}
