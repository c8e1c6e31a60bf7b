// A boundary operator S closes one end of a piece of the line, with outward normal n:
//
//     ∂n v + S v = g,        S vₙ = present · vₙ + pastₙ
//
// At an interface g comes from the neighbour. At an outer end g = 0. The form is that of Besse
// and Xing, Numer. Algorithms 74 (2017), for i u_t = −a u_xx + V u. Their formulas have a = 1, and
// hold for any a with aΔt in place of Δt and V/a in place of V.

import type { ZodRawShape } from 'zod';
import type { Coefficients } from '../equations/coefficients.js';
import type { Character, LineEquation } from '../equations/line.js';
import type { SchemaKit } from '../equations/schema-kit.js';
import { add, type Complex, scale, ZERO } from '../numerics/complex.js';

/** What the solver has near an outer end, so many nodes inward from it. */
export interface Wave {
  /** The step under way. */
  readonly step: number;
  /** u at the start of the step, or at its end once it is being recorded. */
  state(depth: number): Complex;
  /** The present estimate of v. Only an equation with advection keeps one. */
  estimate(depth: number): Complex;
  /** The nonlinear term. */
  nonlinear(depth: number): Complex;
}

/** The equation at the end, in the step under way. */
export interface Site {
  /** The mean of V over the step, plus the nonlinear term. */
  readonly potential: Complex;
  /** ∂n of the mean of V, by a centred difference. With a `wave` it has that of the nonlinear term too. */
  readonly slope: Complex;
  /** n K, if the unknown is the envelope of `equations/carrier.ts`. ∂n then stands for ∂n + i n K. */
  readonly drift?: number;
  /** Whether a laser acts, so that the slope changes its sign again and again. */
  readonly isDriven?: boolean;
  /** For an operator that `readsWave`. */
  readonly wave?: Wave;
}

/** S v = present · v + past. */
export interface Terms {
  /** It may depend on the site, and on nothing else that changes. */
  readonly present: Complex;
  /** It must be linear in the traces recorded so far. */
  readonly past: Complex;
}

/** An operator with a memory has all of `record`, `save` and `restore`. */
export interface BoundaryOperator<Memory = unknown> {
  /** If true, the condition is v = g and S plays no part. */
  readonly pinsValue?: boolean;
  /** For the coming step. It changes nothing, as a nonlinear step asks more than once. */
  terms(site: Site): Terms;
  /** Ends a step with its solved trace v. */
  record?(trace: Complex, site: Site): void;
  /** The memory as plain data, which later steps leave as it is. */
  save?(): Memory;
  /** Goes back to the memory that was saved last. It may be asked to many times. */
  restore?(memory: Memory): void;
}

/** What an operator may know of the problem. */
export interface OperatorContext {
  readonly kinetic: number;
  readonly timeStep: number;
  readonly cellWidth: number;
  /** The entry of the mass matrix off its diagonal, over the cell width: 1/6 for p1, 0 for fd2. */
  readonly massCoupling: number;
}

/** Where an operator is to serve. */
export interface Use extends OperatorContext, Character {
  /** The cells that neighbours share. An outer end has no neighbour. */
  readonly overlap?: number;
  /** Of the whole run. */
  readonly duration: number;
  readonly equation: LineEquation;
}

/** The end that an operator is made for. */
export interface Post {
  /** The direction of n: −1 or 1. */
  readonly normal: number;
  readonly node: number;
  readonly coefficients: Coefficients;
  /** Whether it serves sweeps from rest, which must have no source. */
  readonly isAtRest: boolean;
}

/**
 * What an outer end takes for granted: that u starts at 0 there, that V is constant beyond it, or that
 * |u| stays as it is there.
 */
export type Assumption = 'empty' | 'flat' | 'undisturbed';

export interface OuterEnd<Options> {
  readonly side: 'left' | 'right';
  readonly node: number;
  readonly given: Partial<Options>;
}

/** One entry of the registry. Only `create` is needed. */
export interface OperatorKind<Options extends object = object> {
  /** The options that a problem file may give. */
  options?(kit: SchemaKit): ZodRawShape;
  /** The options with every default filled in, for the record. */
  resolve?(options: Options, use: Use): Options;
  /** Why it cannot serve there, and what can. */
  objection?(options: Options, use: Use): string | undefined;
  /** Whether it ignores the slope, so that one operator can serve both sides of a shared node. */
  isEven?(options: Options): boolean;
  /** The size of its memory after so many steps. One with no memory leaves this out. */
  bytes?(options: Options, steps: number, context: OperatorContext): number;
  readonly assumes?: readonly Assumption[];
  /** A warning for an outer end that can serve, but may do so badly. `given` has no default filled in. */
  doubt?(options: Options, use: Use, end: OuterEnd<Options>): string | undefined;
  /** Whether it may let mass in. If no end does, a mass that grows ends the run. */
  readonly feeds?: boolean;
  /** Whether it stands for a lead, so that a wave can be put into it. */
  readonly isLead?: boolean;
  /** Whether a prepared state has no slope there. At any other end it has a wall. */
  readonly startsLevel?: boolean;
  /** Whether it holds a background with the `wavenumber` of its options. */
  readonly holdsBackground?: boolean;
  /** Whether it is a law for u_x that differences meet by a ghost node. Its S is then imaginary. */
  readonly hasGhost?: boolean;
  /**
   * For an outer end that needs `Site.wave`: the cells that it looks at. Its terms may then depend on
   * the wave and on its memory in any way, so the equation must be nonlinear.
   */
  readsWave?(options: Options, use: Use): number | undefined;
  /** `potential` is V at the end, at t = 0. */
  create(
    options: Options,
    context: OperatorContext,
    potential: Complex,
    post?: Post,
  ): BoundaryOperator;
}

/** S v = present · v. */
export function memoryless(present: Complex): BoundaryOperator {
  const terms = { present, past: ZERO };
  return { terms: () => terms };
}

/** ∂n at an end, to second order, of values that are given by their depth. */
export function outwardSlope(valueAt: (depth: number) => Complex, cellWidth: number): Complex {
  return [1.5, -2, 0.5]
    .map((weight, depth) => scale(weight / cellWidth, valueAt(depth)))
    .reduce(add);
}
