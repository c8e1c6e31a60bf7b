import type { Complex } from '../../numerics/complex.js';
import { InputError } from '../input-error.js';
import { FormulaError } from './expression.js';
import { constants, type Parameters, readConstant } from './read.js';

const VARIABLES = ['x', 'y', 't', 'rho'];
const KEYWORDS = 'and or xor not mod to in true false null undefined NaN Infinity'.split(' ');

/** Latin and Greek letters, as mathjs takes them. */
const NAME = /^[A-Za-z_\u0370-\u03ff][\w\u0370-\u03ff]*$/;

function checkName(name: string): void {
  if (!NAME.test(name)) {
    throw new FormulaError('a name is made of letters, digits and _, and begins with a letter.');
  }
  if (VARIABLES.includes(name) || KEYWORDS.includes(name) || constants.has(name)) {
    throw new FormulaError(`"${name}" already has a meaning in formulas. Choose another name.`);
  }
}

export interface ReadParameters {
  readonly parameters: Parameters;
  /** The names that no formula has asked for so far. */
  readonly unused: ReadonlySet<string>;
}

/** Works out every parameter. They may use one another, in any order. */
export function readParameters(
  definitions: Readonly<Record<string, number | string>>,
): ReadParameters {
  const parameters = new Map<string, () => Complex>();
  const values = new Map<string, Complex>();
  const begun = new Set<string>();
  const unused = new Set(Object.keys(definitions));

  function evaluate(name: string): Complex {
    const definition = definitions[name];
    try {
      checkName(name);
      if (begun.has(name)) throw new FormulaError('it is defined in terms of itself.');
      begun.add(name);
      const value = readConstant(String(definition), parameters);
      values.set(name, value);
      return value;
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      throw new InputError(`parameters.${name}`, definition, error.message);
    }
  }

  for (const name of Object.keys(definitions)) {
    parameters.set(name, () => {
      unused.delete(name);
      return values.get(name) ?? evaluate(name);
    });
  }
  for (const name of parameters.keys()) if (!values.has(name)) evaluate(name);
  return { parameters, unused };
}
