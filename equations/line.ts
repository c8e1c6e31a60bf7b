// The discrete equation on a line (Besse and Xing, Numer. Algorithms 74, 2017, who write −V):
//
//     i u_t = −a u_xx + V(t, x) u + f(|u|²) u
//     A v = c M uⁿ⁻¹,     A = c M − a K − M_V,     c = 2i/Δt,     uⁿ = 2v − uⁿ⁻¹
//
// In M_V, V stands for the mean V̄ of its values at the two ends of the step, plus the nonlinear
// term N of `nonlinear-step.ts`.
//
// On a cell of width h with end values V₀, V₁, a space scheme is fixed by one number μ:
//
//     M   = h [½ − μ, μ; μ, ½ − μ]          K = (1/h) [1, −1; −1, 1]
//     M_V has the coupling h μ (V₀ + V₁)/2 and the first row sum h ((½ − μ) V₀ + μ V₁)
//
// μ = 1/6 gives P1 elements, and μ = 0 lumps them into three-point differences. Everything here
// is a sum over cells, so it holds for the whole line and for any piece of it.

import {
  add,
  type Complex,
  type ComplexArray,
  multiply,
  scale,
  subtract,
  ZERO,
} from '../numerics/complex.js';
import type { Polynomial } from '../numerics/polynomial.js';
import type { CellWeights } from '../numerics/profile.js';
import { Scratch } from '../numerics/scratch.js';
import type { Tridiagonal } from '../numerics/tridiagonal.js';
import type { Carrier } from './carrier.js';
import type { Field, LiveField } from './field.js';
import { uses } from './formula/analyse.js';
import { cellWidth, type Grid, gridAt } from './grid.js';
import type { Inflow } from './inflow.js';
import type { Laser } from './laser.js';
import { type SpaceScheme, type TimeScheme, timeSchemes } from './schemes.js';
import type { TimeGrid } from './time-grid.js';

/** μ for each space scheme that has one. */
export const massCouplings = { p1: 1 / 6, fd2: 0 };

export interface LineEquation {
  readonly grid: Grid;
  readonly kinetic: number;
  readonly potential: Field;
  readonly nonlinearity?: LiveField;
  readonly initial: Field;
  /** d of the term d(u) u_x. */
  readonly advection?: Polynomial;
  readonly carrier?: Carrier;
  /** For its observables. Its term is in the potential or in the carrier. */
  readonly laser?: Laser;
  readonly inflow?: Inflow;
  readonly spaceScheme: SpaceScheme;
  readonly massCoupling: number;
  readonly time: TimeGrid;
  readonly timeStep: number;
  readonly timeScheme: TimeScheme;
}

/** What a method needs to know of an equation. */
export interface Character {
  readonly isNonlinear: boolean;
  /** Whether A changes from step to step. */
  readonly varies: boolean;
  /** Whether the A of a step depends on its own result. */
  readonly isImplicit: boolean;
}

type Terms = Pick<
  LineEquation,
  'potential' | 'nonlinearity' | 'timeScheme' | 'advection' | 'carrier'
>;

export function timeDependentPotential({ potential }: Terms): LiveField | undefined {
  if ('table' in potential) return undefined;
  return 'callback' in potential || uses(potential.expression, 't') ? potential : undefined;
}

export function characterOf(terms: Terms): Character {
  const isNonlinear = terms.nonlinearity !== undefined || terms.advection !== undefined;
  return {
    isNonlinear,
    varies:
      isNonlinear ||
      timeDependentPotential(terms) !== undefined ||
      terms.carrier?.field !== undefined,
    isImplicit: isNonlinear && timeSchemes[terms.timeScheme].isImplicit,
  };
}

/** The parts of a step that `phase-flow.ts` takes, before and after the rest. Without an f nothing is split. */
export function splitOf({ nonlinearity, timeScheme }: LineEquation): readonly number[] | undefined {
  return nonlinearity && timeSchemes[timeScheme].split;
}

/** The a K² that a carrier adds to V in the solve. A splitting has it in the flow of f instead. */
export function carrierShift(equation: LineEquation, wavenumber: number): number {
  return splitOf(equation) ? 0 : equation.kinetic * wavenumber * wavenumber;
}

/** The same equation, with the weights of the cell that begins at this node. */
export function equationAt(equation: LineEquation, node: number): LineEquation {
  return equation.grid.fine ? { ...equation, grid: gridAt(equation.grid, node) } : equation;
}

/** The mass u*Mu and the real part of the energy u*(aK + M_V)u. */
export interface Observables {
  readonly mass: number;
  readonly energy: number;
}

/** The entries of a K, and those of M on its diagonal (`near`) and off it (`far`), for one cell. */
export function cellWeights({
  grid,
  kinetic,
  massCoupling,
}: Pick<LineEquation, 'grid' | 'kinetic' | 'massCoupling'>): CellWeights {
  const width = cellWidth(grid);
  const far = width * massCoupling;
  return { stiffness: kinetic / width, near: width / 2 - far, far };
}

/** c M on a piece with this many cells. */
export function assembleMass(
  equation: LineEquation,
  cells: number,
  storage = new Scratch(),
): Tridiagonal {
  const weight = (2 * cellWidth(equation.grid)) / equation.timeStep;
  const coupling = weight * equation.massCoupling;
  const entries = storage.borrow(2 * cells + 2 * (cells + 1)).fill(0);
  const couplings = entries.subarray(0, 2 * cells);
  const rowSums = entries.subarray(2 * cells);
  for (let at = 1; at < couplings.length; at += 2) {
    couplings[at] = coupling;
    rowSums[at] += weight / 2;
    rowSums[at + 2] += weight / 2;
  }
  return { couplings, rowSums, pinned: [] };
}

/** A on the piece whose nodes have these values of V, with natural ends. */
export function assembleSystem(
  equation: LineEquation,
  potential: ComplexArray,
  storage = new Scratch(),
): Tridiagonal {
  const { stiffness, near, far } = cellWeights(equation);
  const system = assembleMass(equation, potential.length / 2 - 1, storage);
  const { couplings, rowSums } = system;
  // M_V is linear in V, so real and imaginary parts go through the same loop.
  for (let at = 0; at < couplings.length; at++) {
    const left = potential[at];
    const right = potential[at + 2];
    couplings[at] += (at % 2 === 0 ? stiffness : 0) - (far * (left + right)) / 2;
    rowSums[at] -= near * left + far * right;
    rowSums[at + 2] -= near * right + far * left;
  }
  return system;
}

/** The values that a step has at one node. */
export interface NodeValues {
  readonly u: Complex;
  readonly v: Complex;
  readonly potential: Complex;
  /** d(v). */
  readonly advection?: Complex;
}

/** The direction from a node to its neighbour, and the carrier's K in that direction. */
interface Heading {
  readonly normal: number;
  readonly drift: number;
}

/** What a carrier and an advection add to a node's row. `subdomains/line/plain-matrix.ts` has the forms. */
function firstOrderTerms(
  equation: LineEquation,
  node: NodeValues,
  neighbour: NodeValues,
  { normal, drift }: Heading,
): Complex {
  const { kinetic, massCoupling } = equation;
  const { near, far } = cellWeights(equation);
  const ofSquare = scale(
    -carrierShift(equation, drift),
    add(scale(near, node.v), scale(far, neighbour.v)),
  );
  const ofCarrier = add(multiply({ re: 0, im: kinetic * drift }, neighbour.v), ofSquare);
  const mean = add(
    scale(0.5 - massCoupling, node.advection ?? ZERO),
    scale(massCoupling, neighbour.advection ?? ZERO),
  );
  return subtract(ofCarrier, multiply(scale(normal, mean), subtract(neighbour.v, node.v)));
}

/**
 * ∂v at a node, in the direction of its neighbour, as the scheme has it: the share of the cell
 * between them in the node's row of (A v − c M u)/a.
 */
export function discreteSlope(
  equation: LineEquation,
  node: NodeValues,
  neighbour: NodeValues,
  heading?: Heading,
): Complex {
  const { stiffness, near, far } = cellWeights(equation);
  const rise = subtract(neighbour.v, node.v);
  const moved = add(
    scale(near, subtract(node.v, node.u)),
    scale(far, subtract(neighbour.v, neighbour.u)),
  );
  const rowSum = add(scale(near, node.potential), scale(far, neighbour.potential));
  const coupling = scale(far / 2, add(node.potential, neighbour.potential));
  const ofTime = multiply({ re: 0, im: 2 / equation.timeStep }, moved);
  const ofPotential = add(multiply(rowSum, node.v), multiply(coupling, rise));
  const row = add(scale(stiffness, rise), subtract(ofTime, ofPotential));
  const hasMore = heading && (equation.carrier ?? equation.advection);
  return scale(
    1 / equation.kinetic,
    hasMore ? add(row, firstOrderTerms(equation, node, neighbour, heading)) : row,
  );
}

/** Mass and energy of a piece, from the values of u and V at its nodes. */
export function measure(
  equation: LineEquation,
  u: ComplexArray,
  potential: ComplexArray,
): Observables {
  const { stiffness, near, far } = cellWeights(equation);
  let mass = 0;
  let energy = 0;
  for (let at = 0; at < u.length - 2; at += 2) {
    const left = potential[at];
    const right = potential[at + 2];
    const leftDensity = squaredSize(u[at], u[at + 1]);
    const rightDensity = squaredSize(u[at + 2], u[at + 3]);
    const squaredRise = squaredSize(u[at + 2] - u[at], u[at + 3] - u[at + 1]);
    mass += (near + far) * (leftDensity + rightDensity) - far * squaredRise;
    energy +=
      (stiffness - (far * (left + right)) / 2) * squaredRise +
      (near * left + far * right) * leftDensity +
      (near * right + far * left) * rightDensity;
  }
  return { mass, energy };
}

/** Whether the potential makes the mass grow anywhere. */
export function hasGain(potential: ComplexArray): boolean {
  for (let at = 1; at < potential.length; at += 2) {
    if (potential[at] > 0) return true;
  }
  return false;
}

function squaredSize(re: number, im: number): number {
  return re * re + im * im;
}
