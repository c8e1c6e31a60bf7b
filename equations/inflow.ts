// A plane wave that enters the line from a lead: the half line beyond an open end, in which V keeps
// the value that it has at that end (Mennemann and Jüngel, J. Comput. Phys. 275, 2014).
//
// At the energy E, a wave that leaves through a lead of the cells of `line.ts` has ∂n u = i q u, with
//
//     q² = (λ/a)(1 − λ/W),     λ = E − V,     W = 4a/(h² (1 − 4μ))
//
// It travels if λ lies in the band from 0 to W, and then carries the current 2a q |u|².

import {
  type Complex,
  conjugate,
  multiply,
  scale,
  squareRoot,
  subtract,
  ONE,
} from '../numerics/complex.js';
import type { Portion } from '../numerics/portion.js';

export interface Inflow {
  /** E, at t = 0. */
  readonly energy: number;
  /** The value of the incoming wave at its end, at t = 0. */
  readonly amplitude: number;
  readonly side: 'left' | 'right';
  /** Whether the run starts from the scattering state, which fills both leads. */
  readonly isSettled: boolean;
}

/** Of the incoming current. */
export interface Shares {
  readonly transmission: number;
  readonly reflection: number;
}

export interface ScatteringState {
  readonly shares: Shares;
  /** Only if the run starts from it. */
  readonly state?: Portion;
}

export interface LeadCells {
  readonly kinetic: number;
  readonly cellWidth: number;
  readonly massCoupling: number;
}

/** The outward normal of the end at which the wave enters. */
export function entryNormal({ side }: Pick<Inflow, 'side'>): number {
  return side === 'left' ? -1 : 1;
}

/** Whether the lead beyond the end with this normal holds a wave at t = 0. */
export function fillsLead(inflow: Inflow | undefined, normal: number): boolean {
  return inflow !== undefined && (inflow.isSettled || entryNormal(inflow) === normal);
}

/** The open ends leave out any gain beyond them, which would grow without bound. */
export function withoutGain({ re, im }: Complex): Complex {
  return { re, im: Math.min(im, 0) };
}

/** W. */
export function bandWidth({ kinetic, cellWidth, massCoupling }: LeadCells): number {
  return (4 * kinetic) / (cellWidth ** 2 * (1 - 4 * massCoupling));
}

/** i q. Outside the band, it is that of the wave which decays into the lead. */
export function outgoingSlope(cells: LeadCells, energy: number, potential: Complex): Complex {
  const excess = { re: energy - potential.re, im: Math.abs(withoutGain(potential).im) };
  const room = subtract(ONE, scale(1 / bandWidth(cells), excess));
  // Both roots are taken above the cut, which picks that branch on either side of the band.
  const gridFactor = conjugate(squareRoot({ re: room.re, im: Math.abs(room.im) }));
  const { re, im } = multiply(squareRoot(scale(1 / cells.kinetic, excess)), gridFactor);
  return { re: -im, im: re };
}
