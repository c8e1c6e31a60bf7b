// Everything a formula can do. A formula reaches no function but these.
//
// Real inputs give a real result: sqrt(−1) is not a number, where mathjs would make it i. A
// potential that turned complex on part of the domain by accident would quietly gain or lose mass.

import {
  add,
  type Complex,
  conjugate,
  magnitude,
  multiply,
  squareRoot,
  subtract,
} from '../../numerics/complex.js';
import * as complex from './complex-functions.js';

export interface Operation {
  /** Its count of parameters is the count of inputs that the operation takes. */
  readonly real: (...inputs: number[]) => number;
  /** For inputs of which any is complex. An operation has at most one of these two. */
  readonly complex?: (...inputs: Complex[]) => Complex;
  readonly complexToReal?: (input: Complex) => number;
}

/** 1 or 0, but a value that is not a number must not vanish in a comparison. */
function truth(holds: boolean, left: number, right: number): number {
  return Number.isNaN(left) || Number.isNaN(right) ? NaN : Number(holds);
}

/** Operators, under the names that mathjs gives them. */
export const operators = {
  add: { real: (a, b) => a + b, complex: add },
  subtract: { real: (a, b) => a - b, complex: subtract },
  multiply: { real: (a, b) => a * b, complex: multiply },
  divide: { real: (a, b) => a / b, complex: complex.divide },
  pow: { real: (a, b) => (b === 2 ? a * a : a ** b), complex: complex.pow },
  unaryPlus: { real: (a) => a, complex: (z) => z },
  unaryMinus: { real: (a) => -a, complex: (z) => ({ re: -z.re, im: -z.im }) },
  smaller: { real: (a, b) => truth(a < b, a, b) },
  smallerEq: { real: (a, b) => truth(a <= b, a, b) },
  larger: { real: (a, b) => truth(a > b, a, b) },
  largerEq: { real: (a, b) => truth(a >= b, a, b) },
  equal: { real: (a, b) => truth(a === b, a, b) },
  unequal: { real: (a, b) => truth(a !== b, a, b) },
  and: { real: (a, b) => (a === 0 ? 0 : truth(b !== 0, a, b)) },
  or: { real: (a, b) => (Math.abs(a) > 0 ? 1 : truth(b !== 0, a, b)) },
  not: { real: (a) => truth(a === 0, a, a) },
  conditional: {
    real: (test, yes, no) => (Number.isNaN(test) ? NaN : test !== 0 ? yes : no),
    complex: (test, yes, no) =>
      Number.isNaN(test.re) ? test : test.re !== 0 || test.im !== 0 ? yes : no,
  },
} satisfies Record<string, Operation>;

export const functions = {
  exp: { real: Math.exp, complex: complex.exp },
  log: { real: Math.log, complex: complex.log },
  log10: { real: Math.log10 },
  sqrt: { real: Math.sqrt, complex: squareRoot },
  pow: operators.pow,
  sin: { real: Math.sin, complex: complex.sin },
  cos: { real: Math.cos, complex: complex.cos },
  tan: { real: Math.tan, complex: complex.tan },
  sinh: { real: Math.sinh, complex: complex.sinh },
  cosh: { real: Math.cosh, complex: complex.cosh },
  tanh: { real: Math.tanh, complex: complex.tanh },
  sech: { real: (a) => 1 / Math.cosh(a), complex: complex.sech },
  asin: { real: Math.asin },
  acos: { real: Math.acos },
  atan: { real: Math.atan },
  atan2: { real: Math.atan2 },
  asinh: { real: Math.asinh },
  acosh: { real: Math.acosh },
  atanh: { real: Math.atanh },
  abs: { real: Math.abs, complexToReal: magnitude },
  arg: { real: (a) => complex.arg({ re: a, im: 0 }), complexToReal: complex.arg },
  re: { real: (a) => a, complexToReal: (z) => z.re },
  im: { real: (a) => 0 * a, complexToReal: (z) => z.im },
  conj: { real: (a) => a, complex: conjugate },
  sign: { real: Math.sign },
  floor: { real: Math.floor },
  ceil: { real: Math.ceil },
  round: { real: (a) => Math.sign(a) * Math.round(Math.abs(a)) },
  mod: { real: (a, b) => a - b * Math.floor(a / b) },
  min: { real: Math.min },
  max: { real: Math.max },
} satisfies Record<string, Operation>;

export type OperationName = keyof typeof operators | keyof typeof functions;

export const operations: Readonly<Record<OperationName, Operation>> = {
  ...operators,
  ...functions,
};
