// Turns an expression into a JavaScript loop, which the engine then inlines and optimises.
// The generated text is made of numbers and of the names in `operations`, and of nothing else.

import {
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
} from '../../numerics/complex.js';
import { type Expression, FormulaError } from './expression.js';
import { operations } from './operations.js';

/** Writes the formula's value at each point. */
export type CompiledFormula = (points: Float64Array, values: ComplexArray) => void;

/** A value in the generated code. */
interface Term {
  readonly code: string;
  readonly isComplex: boolean;
}

function asComplex(term: Term): string {
  return term.isComplex ? term.code : `{ re: ${term.code}, im: 0 }`;
}

class Program {
  private readonly imports = new Set<string>();
  private readonly statements: string[] = [];

  emit(expression: Expression): Term {
    if (expression.kind === 'x') return { code: 'x', isComplex: false };
    if (expression.kind === 'number') {
      const { re, im } = expression;
      if (im === 0) return { code: `(${re})`, isComplex: false };
      return this.assign(`{ re: ${re}, im: ${im} }`, true);
    }
    const { name } = expression;
    const inputs = expression.inputs.map((input) => this.emit(input));
    if (!inputs.some((input) => input.isComplex)) {
      return this.call(
        name,
        'real',
        inputs.map((input) => input.code),
      );
    }
    if (operations[name].complex) return this.call(name, 'complex', inputs.map(asComplex));
    if (operations[name].complexToReal)
      return this.call(name, 'complexToReal', inputs.map(asComplex));
    throw new FormulaError(`"${name}" takes real values only, and is given a complex one.`);
  }

  source(result: Term): string {
    return `'use strict';
      ${[...this.imports].join('\n')}
      return (points, values) => {
        for (let index = 0; index < points.length; index++) {
          const x = points[index];
          ${this.statements.join('\n')}
          values[2 * index] = ${result.isComplex ? `${result.code}.re` : result.code};
          values[2 * index + 1] = ${result.isComplex ? `${result.code}.im` : '0'};
        }
      };`;
  }

  private call(name: string, form: string, inputs: readonly string[]): Term {
    this.imports.add(`const ${name}_${form} = operations.${name}.${form};`);
    return this.assign(`${name}_${form}(${inputs.join(', ')})`, form === 'complex');
  }

  private assign(code: string, isComplex: boolean): Term {
    const variable = `term${this.statements.length}`;
    this.statements.push(`const ${variable} = ${code};`);
    return { code: variable, isComplex };
  }
}

export function compileFormula(expression: Expression): CompiledFormula {
  const program = new Program();
  const source = program.source(program.emit(expression));
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- see the head of this file
  const link = new Function('operations', source) as (table: object) => CompiledFormula;
  return link(operations);
}

/** The value of an expression that does not depend on x. */
export function evaluateConstant(expression: Expression): Complex {
  const value = complexArray(1);
  compileFormula(expression)(new Float64Array(1), value);
  return complexAt(value, 0);
}
