// The equation on a rectangle,  i u_t = −a Δu + V u + f(|u|²) u,  by the steps of `line.ts`:
//
//     A v = c M uⁿ⁻¹,     A = c M − a K − M_W,     uⁿ = 2v − uⁿ⁻¹,     c = 2i/Δt
//
// M = Mx ⊗ My and K = Kx ⊗ My + Mx ⊗ Ky are made of the matrices of the two axes, which gives bilinear
// elements for `p1` and the five-point stencil for `fd2`. M_W = (M W + W M)/2, with W at the nodes.

import type { Field, LiveField } from './field.js';
import type { Grid } from './grid.js';
import { timeDependentPotential } from './line.js';
import type { LeadLoad, PlaneInflow } from './plane-inflow.js';
import { type TimeScheme, timeSchemes } from './schemes.js';
import type { TimeGrid } from './time-grid.js';

/** For x, and for y. */
export type Pair<Item> = readonly [x: Item, y: Item];

export function pairOf<Item>(itemFor: (axis: 0 | 1) => Item): Pair<Item> {
  return [itemFor(0), itemFor(1)];
}

/** It can be sent to a worker, unless it has a callback. A table has y varying fastest. */
export interface PlaneEquation {
  readonly grids: Pair<Grid>;
  /** If the axes are r and θ: see `subdomains/plane/radial-axis.ts`. */
  readonly polar?: 'disc' | 'annulus';
  readonly kinetic: number;
  readonly massCoupling: number;
  readonly potential: Field;
  readonly nonlinearity?: LiveField;
  readonly vectorPotential?: Pair<LiveField>;
  readonly initial: Field;
  readonly inflow?: PlaneInflow;
  /** What the inflow adds to the right side, once V has its values. */
  readonly loads?: readonly LeadLoad[];
  readonly timeScheme: TimeScheme;
  readonly time: TimeGrid;
  readonly timeStep: number;
  /** Whether the steps are in imaginary time, where c = −2/Δt and Robin's S is the real p. */
  readonly isImaginary?: boolean;
}

/** Whether W changes in the course of a run. A splitting keeps f out of it. */
export function hasMovingTerms(equation: PlaneEquation): boolean {
  const { nonlinearity, timeScheme } = equation;
  const isInMatrix = nonlinearity !== undefined && !timeSchemes[timeScheme].split;
  return isInMatrix || timeDependentPotential(equation) !== undefined;
}
