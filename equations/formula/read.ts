// From the text of a formula to an expression, or to its value.

import type { Complex } from '../../numerics/complex.js';
import { call, substitute } from './analyse.js';
import { evaluateConstant } from './compile.js';
import type { Expression, Variable } from './expression.js';
import { refuseDepth } from './locate.js';
import { plainTokens } from './notation.js';
import type { Parameters, Scope } from './scope.js';
import { parseSyntax, spellOut } from './syntax.js';
import { fail, START, type Token } from './tokens.js';
import { Translator } from './translate.js';

export type { Parameters };

export interface Formula {
  readonly expression: Expression;
  /** The text as it was understood. */
  readonly reading: string;
}

interface Translation extends Formula {
  readonly origins: ReadonlyMap<Expression, Token>;
  /** With every variable at 0. */
  readonly value: Complex;
}

const ZERO: Expression = { kind: 'number', re: 0, im: 0 };

function read(text: string, scope: Scope): Translation {
  try {
    const syntax = parseSyntax(plainTokens(text, scope));
    const translator = new Translator(scope, syntax.tokenOf);
    const expression = translator.translate(syntax.root);
    const zeros = Object.fromEntries(scope.variables.map((name) => [name, ZERO]));
    const value = evaluateConstant(substitute(expression, zeros));
    return { expression, reading: spellOut(syntax), origins: translator.origins, value };
  } catch (error) {
    // The limits fit the usual call stack, but a caller may have used much of it.
    if (error instanceof RangeError) refuseDepth(START);
    throw error;
  }
}

export function readFormula(
  text: string,
  parameters: Parameters,
  variables: readonly Variable[],
): Formula {
  const { expression, reading } = read(text, { parameters, variables });
  return { expression, reading };
}

function isFinite({ re, im }: Complex): boolean {
  return Number.isFinite(re) && Number.isFinite(im);
}

/** The value of a constant, and the part at which it stops being finite. */
function trace(expression: Expression): { value: Expression; culprit?: Expression } {
  const inputs = expression.kind === 'call' ? expression.inputs.map(trace) : [];
  const culprit = inputs.find((input) => input.culprit)?.culprit;
  const values = inputs.map(({ value }) => value);
  const step = expression.kind === 'call' ? call(expression.name, ...values) : expression;
  const { re, im } = evaluateConstant(step);
  return {
    value: { kind: 'number', re, im },
    culprit: isFinite({ re, im }) ? undefined : (culprit ?? expression),
  };
}

/** The finite value of a formula in no variable. */
export function readConstant(text: string, parameters: Parameters): Complex {
  const { expression, origins, value } = read(text, { parameters, variables: [] });
  if (isFinite(value)) return value;
  const { culprit = expression } = trace(expression);
  return fail(origins.get(culprit) ?? START, 'its value is not finite.');
}
