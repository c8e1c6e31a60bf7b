// A boundary operator S closes one end of a piece of the line, with outward normal n:
//
//     ∂n v + S v = g,        S vₙ = present · vₙ + pastₙ
//
// At an interface g comes from the neighbour. At an outer end g = 0. The form is that of Besse
// and Xing, Numer. Algorithms 74 (2017), for i u_t = −a u_xx + V u.

import type { ZodRawShape } from 'zod';
import type { SchemaKit } from '../equations/schema-kit.js';
import type { Complex } from '../numerics/complex.js';

export interface BoundaryOperator {
  /** If true, the condition is v = 0 and S plays no part. */
  readonly pinsValue: boolean;
  readonly present: Complex;
  /** What the traces recorded so far add to S v at the coming step. */
  past(): Complex;
  /** Ends a step with its solved trace. */
  record(re: number, im: number): void;
  /** A copy of the memory, which later steps leave as it is. */
  save(): Float64Array;
  /** Goes back to a saved memory. The same one may be restored many times. */
  restore(memory: Float64Array): void;
}

/** What an operator may know of the problem. */
export interface OperatorContext {
  readonly kinetic: number;
  readonly timeStep: number;
}

/** One entry of the registry. */
export interface OperatorKind<Options extends object = object> {
  /** The options that a problem file may give. */
  options?(kit: SchemaKit): ZodRawShape;
  /** The options with every default filled in, for the record. */
  resolve?(options: Options, context: OperatorContext): Options;
  /** Why these options would spoil the result at an interface, if they would. */
  objection?(options: Options, context: OperatorContext): string | undefined;
  create(options: Options, context: OperatorContext): BoundaryOperator;
}

const ZERO: Complex = { re: 0, im: 0 };
const NO_MEMORY = new Float64Array(0);

/** S v = present · v. */
export class MemorylessOperator implements BoundaryOperator {
  constructor(
    readonly present: Complex = ZERO,
    readonly pinsValue: boolean = false,
  ) {}

  past(): Complex {
    return ZERO;
  }

  record(): void {}

  save(): Float64Array {
    return NO_MEMORY;
  }

  restore(): void {}
}
