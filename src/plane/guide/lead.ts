// The transverse modes of a lead at t = 0, and its exact response. Along its side,
//
//     (a Ky + My_V) χₘ = Eₘ My χₘ,     χₘ* My χₘ = 1
//
// and each mode is a lead of `equations/inflow.ts` with Eₘ for V. So, with wₘ = My χₘ, waves that leave have
//
//     a ∮ ∂n u = D u,     D = a Σ i qₘ wₘ wₘ*
//
// A lead has no magnetic field, so a vector potential only gives all its modes one phase at each node.

import { cellWidth } from '../../../equations/grid.js';
import { type LeadCells, outgoingSlope } from '../../../equations/inflow.js';
import { InputError } from '../../../equations/input-error.js';
import type { PlaneEquation } from '../../../equations/plane.js';
import { createPlaneSampler } from '../../../equations/plane-sampler.js';
import { edgeIntegrals } from '../../../equations/vector-potential.js';
import {
  addComplex,
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
  multiply,
  polar,
  scale,
  setComplex,
} from '../../../numerics/complex.js';
import { applyBands, type Bands, pencilModes } from '../../../numerics/pencil-modes.js';
import type { Sliced } from '../../../numerics/sliced.js';
import { dot } from '../../../numerics/vectors.js';
import { allNodesOf } from '../fields.js';
import { SIDE_NAMES } from '../schema.js';
import type { Guide } from './request.js';

/** Of Im V over the energy above the lowest V, so that the tail of an absorber in the device does not count. */
const NEGLIGIBLE_LOSS = 1e-8;

/** Its arrays have a value for each node of the side. */
export interface Channel {
  /** Eₘ. */
  readonly threshold: number;
  /** χₘ, whose first lobe is positive, and wₘ. */
  readonly shape: ComplexArray;
  readonly weights: ComplexArray;
  /** i a qₘ. Its imaginary part is half the current of χₘ. */
  readonly admittance: Complex;
}

export interface Lead {
  /** 0 on the left, and 1 on the right. */
  readonly side: number;
  readonly column: number;
  readonly potential: ComplexArray;
  /** In rising order. */
  readonly channels: readonly Channel[];
}

export function cellsOfLead({ kinetic, massCoupling, grids }: PlaneEquation): LeadCells {
  return { kinetic, massCoupling, cellWidth: cellWidth(grids[0]) };
}

/** On the nodes from `first` up to `end`. */
function transverseMatrices(
  { kinetic, massCoupling, grids }: PlaneEquation,
  potential: ComplexArray,
  [first, end]: readonly number[],
): [operator: Bands, mass: Bands] {
  const { cells } = grids[1];
  const width = cellWidth(grids[1]);
  const rows = Float64Array.from({ length: end - first }, (_, index) => first + index);
  const cellsAt = (row: number): number => (row % cells === 0 ? 1 : 2);
  const [own, coupling] = [width * (0.5 - massCoupling), width * massCoupling];
  const meanAbove = (row: number): number => (potential[2 * row] + potential[2 * row + 2]) / 2;
  return [
    {
      diagonal: rows.map((row) => cellsAt(row) * (kinetic / width + own * potential[2 * row])),
      beside: rows.slice(0, -1).map((row) => coupling * meanAbove(row) - kinetic / width),
    },
    { diagonal: rows.map((row) => cellsAt(row) * own), beside: rows.slice(1).fill(coupling) },
  ];
}

/** exp(i ∫ Ay dy), from the bottom. */
function phasesAlong({ grids, vectorPotential }: PlaneEquation, column: number): Complex[] {
  const edges = allNodesOf(grids[1]).subarray(0, -1);
  const integrals = vectorPotential
    ? edgeIntegrals(vectorPotential[1], 1, grids, [Int32Array.of(column), edges])
    : new Float64Array(edges.length);
  let angle = 0;
  return [0, ...integrals].map((integral) => polar(1, (angle += integral)));
}

function requireReal({ equation, inflow }: Guide, potential: ComplexArray, side: number): void {
  const lowest = potential.reduce((least, value, at) => (at % 2 ? least : Math.min(least, value)));
  const bound = NEGLIGIBLE_LOSS * Math.abs(inflow.energy - lowest);
  const loss = potential.find((value, at) => at % 2 === 1 && Math.abs(value) > bound);
  if (loss === undefined) return;
  const reason = `it must be real on the ${SIDE_NAMES[0][side]} side, which is a lead of domain.inflow, but has the imaginary part ${loss.toPrecision(2)} there.`;
  throw new InputError(equation.potential.key, equation.potential.given, reason);
}

function signOfFirstLobe(vector: Float64Array): number {
  const peak = vector.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  return Math.sign(vector.find((value) => Math.abs(value) > peak / 1000) as number);
}

export function* leadAt(guide: Guide, side: number): Sliced<Lead> {
  const { equation, sides, inflow } = guide;
  const { grids } = equation;
  const column = side * grids[0].cells;
  const rows = allNodesOf(grids[1]);
  const sample = createPlaneSampler(equation.potential, grids, [Int32Array.of(column), rows]);
  const potential = sample(complexArray(rows.length));
  requireReal(guide, potential, side);
  const [below, above] = sides[1].map(({ kind }) => Number(kind === 'dirichlet'));
  const [operator, mass] = transverseMatrices(equation, potential, [below, rows.length - above]);
  const phases = phasesAlong(equation, column);
  const onSide = (vector: Float64Array, sign: number): ComplexArray => {
    const values = complexArray(rows.length);
    vector.forEach((value, index) => {
      const { re, im } = scale(sign * value, phases[below + index]);
      setComplex(values, below + index, re, im);
    });
    return values;
  };
  const channels = (yield* pencilModes(operator, mass)).map(({ value, vector }): Channel => {
    const slope = outgoingSlope(cellsOfLead(equation), inflow.energy, { re: value, im: 0 });
    const sign = signOfFirstLobe(vector);
    return {
      threshold: value,
      shape: onSide(vector, sign),
      weights: onSide(applyBands(mass, vector), sign),
      admittance: scale(equation.kinetic, slope),
    };
  });
  return { side, column, potential, channels };
}

/** Adds D to a full matrix of this size, in which the nodes of the side have these places. */
export function* addResponse(
  lead: Lead,
  places: Int32Array,
  size: number,
  matrix: ComplexArray,
): Sliced {
  for (const { weights, admittance } of lead.channels) {
    for (let row = 0; row < places.length; row++) {
      const { re, im } = multiply(admittance, complexAt(weights, row));
      for (let column = 0, at = 0; column < places.length; column++, at += 2) {
        const entry = places[row] * size + places[column];
        addComplex(
          matrix,
          entry,
          re * weights[at] + im * weights[at + 1],
          im * weights[at] - re * weights[at + 1],
        );
      }
    }
    yield;
  }
}

/** The amplitude of a mode in the values on the side. */
export function amplitudeIn({ weights }: Channel, values: ComplexArray): Complex {
  return dot(weights, values);
}
