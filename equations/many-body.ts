// N electrons on a line, among fixed nuclei, in atomic units:
//
//   H = Σᵢ (−a ∂ᵢ² + v(xᵢ) + xᵢ Eᵢ(t)) + Σ_{i<j} λ/√((xᵢ − xⱼ)² + η²)
//   v(x) = V(x) − Σ_A Z_A/√((x − x_A)² + η²)
//
// with i ψ_t = H ψ in real time, and ψ_t = −H ψ in imaginary time (Lorin, Domain decomposition method
// for the N-body time-independent and time-dependent Schrödinger equation).

import { type ComplexArray, complexArray, interleaved } from '../numerics/complex.js';
import { areAllFinite } from './field.js';
import { compileFormula } from './formula/compile.js';
import type { Expression } from './formula/expression.js';
import { InputError, tidy } from './input-error.js';

export interface Nucleus {
  readonly charge: number;
  readonly position: number;
}

export interface Term {
  readonly key: string;
  readonly given: number | string;
  readonly expression: Expression;
}

/** The factor that ψ takes when two electrons are exchanged, or 0 if it has no symmetry. */
export type Parity = -1 | 0 | 1;

/** It can be sent to a worker. */
export interface ManyBodyEquation {
  readonly electrons: number;
  readonly kinetic: number;
  readonly nuclei: readonly Nucleus[];
  readonly softening: number;
  readonly repulsion: number;
  readonly potential: Term;
  /** One for each electron, or none. */
  readonly fields: readonly Term[];
  readonly parity: Parity;
  readonly initial: Term;
}

export function softCoulomb(distance: number, softening: number): number {
  return 1 / Math.sqrt(distance * distance + softening * softening);
}

/** `coordinates` has the points for each electron, or for `x` alone. */
export function sampleTerm(
  { key, given, expression }: Term,
  coordinates: readonly Float64Array[],
): ComplexArray {
  const values = complexArray(coordinates[0].length);
  compileFormula(expression)(coordinates[0], { t: 0 }, interleaved(values), coordinates);
  if (areAllFinite(values)) return values;
  const point = values.findIndex((value) => !Number.isFinite(value)) >> 1;
  const place = coordinates.map((points) => tidy(points[point])).join(', ');
  throw new InputError(key, given, `it is not finite at x = ${place}.`);
}

/** The names of the positions in a formula. */
export function positionNames(electrons: number): `x${number}`[] {
  return Array.from({ length: electrons }, (_, index) => `x${index + 1}` as const);
}

/** v at each point. */
export function oneBodyPotential(
  { potential, nuclei, softening }: ManyBodyEquation,
  points: Float64Array,
): Float64Array {
  const external = sampleTerm(potential, [points]);
  return points.map((x, index) =>
    nuclei.reduce(
      (sum, { charge, position }) => sum - charge * softCoulomb(x - position, softening),
      external[2 * index],
    ),
  );
}

/** E(t). */
export function fieldFunction({ key, given, expression }: Term): (t: number) => number {
  const formula = compileFormula(expression);
  const origin = new Float64Array(1);
  const value = interleaved(complexArray(1));
  return (t) => {
    formula(origin, { t }, value);
    if (Number.isFinite(value.re[0])) return value.re[0];
    throw new InputError(key, given, `it is not finite at t = ${tidy(t)}.`);
  };
}
