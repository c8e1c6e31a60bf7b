// Turns an expression into a JavaScript loop, which the engine then inlines and optimises.
// The generated text is made of numbers and of the names in `operations`, and of nothing else.

import {
  type Complex,
  complexArray,
  complexAt,
  interleaved,
  type Parts,
} from '../../numerics/complex.js';
import { type Expression, FormulaError } from './expression.js';
import { operations } from './operations.js';

/** The arguments beside x. `rho` and `y` have one value for each point. */
export interface Instant {
  readonly t: number;
  readonly tBefore?: number;
  readonly rho?: Float64Array;
  readonly y?: Float64Array;
}

/** Writes the formula's value at each point. A real formula leaves `values.im` as it is. */
export type CompiledFormula = (
  points: Float64Array,
  instant: Instant,
  values: Parts,
  columns?: readonly Float64Array[],
) => void;

/** A value in the generated code. One that is the same at every point is worked out once. */
interface Term {
  readonly code: string;
  readonly isComplex: boolean;
  readonly inLoop: boolean;
}

const ARRAYS: Readonly<Record<string, string | undefined>> = { x: 'points', y: 'y', rho: 'rho' };

function asComplex(term: Term): string {
  return term.isComplex ? term.code : `{ re: ${term.code}, im: 0 }`;
}

class Program {
  private readonly imports = new Set<string>();
  private readonly beforeLoop: string[] = [];
  private readonly inLoop: string[] = [];

  emit(expression: Expression): Term {
    switch (expression.kind) {
      case 'variable': {
        const array = ARRAYS[expression.name];
        return this.assign(array ? `${array}[index]` : expression.name, false, array !== undefined);
      }
      case 'column': {
        const column = this.assign(`columns[${expression.index}]`, false, false);
        return this.assign(`${column.code}[index]`, false, true);
      }
      case 'number': {
        const { re, im } = expression;
        if (im === 0) return { code: `(${re})`, isComplex: false, inLoop: false };
        return this.assign(`{ re: ${re}, im: ${im} }`, true, false);
      }
      case 'call':
        return this.call(
          expression.name,
          expression.inputs.map((input) => this.emit(input)),
        );
    }
  }

  source({ code, isComplex }: Term): string {
    return `'use strict';
      ${[...this.imports].join('\n')}
      return (points, { t, tBefore, rho, y }, { re, im, stride }, columns) => {
        ${this.beforeLoop.join('\n')}
        for (let index = 0, at = 0; index < points.length; index++, at += stride) {
          ${this.inLoop.join('\n')}
          ${isComplex ? `re[at] = ${code}.re; im[at] = ${code}.im;` : `re[at] = ${code};`}
        }
      };`;
  }

  private call(name: keyof typeof operations, inputs: readonly Term[]): Term {
    const isReal = !inputs.some((input) => input.isComplex);
    const form = isReal ? 'real' : operations[name].complex ? 'complex' : 'complexToReal';
    if (!operations[name][form]) {
      throw new FormulaError(`"${name}" takes real values only, and is given a complex one.`);
    }
    this.imports.add(`const ${name}_${form} = operations.${name}.${form};`);
    const list = inputs.map((input) => (isReal ? input.code : asComplex(input))).join(', ');
    const inLoop = inputs.some((input) => input.inLoop);
    return this.assign(`${name}_${form}(${list})`, form === 'complex', inLoop);
  }

  private assign(code: string, isComplex: boolean, inLoop: boolean): Term {
    const variable = `term${this.beforeLoop.length + this.inLoop.length}`;
    (inLoop ? this.inLoop : this.beforeLoop).push(`const ${variable} = ${code};`);
    return { code: variable, isComplex, inLoop };
  }
}

/** The engine takes milliseconds to optimise a loop, which a series of runs need pay only once. */
const compiled = new Map<string, CompiledFormula>();
const MOST_KEPT = 200;

export function compileFormula(expression: Expression): CompiledFormula {
  const program = new Program();
  const source = program.source(program.emit(expression));
  const known = compiled.get(source);
  if (known) return known;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the head of this file
  const link = new Function('operations', source) as (table: object) => CompiledFormula;
  const formula = link(operations);
  if (compiled.size >= MOST_KEPT) compiled.clear();
  compiled.set(source, formula);
  return formula;
}

/** The value of an expression with every variable at 0. */
export function evaluateConstant(expression: Expression): Complex {
  const value = complexArray(1);
  const zero = new Float64Array(1);
  compileFormula(expression)(zero, { t: 0, rho: zero, y: zero }, interleaved(value));
  return complexAt(value, 0);
}
