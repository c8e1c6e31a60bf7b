// The whitelist: which mathjs syntax becomes an expression. Anything not named here is refused.

import type {
  ConditionalNode,
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  RelationalNode,
  SymbolNode,
} from 'mathjs/number';
import type { Complex } from '../../numerics/complex.js';
import { suggestion } from '../input-error.js';
import { evaluateConstant } from './compile.js';
import { type Expression, FormulaError, type Variable } from './expression.js';
import { functions, type OperationName, operations, operators } from './operations.js';
import { parseSyntax, spellOut } from './syntax.js';

/** The user's own names. A value is worked out when it is first asked for. */
export type Parameters = ReadonlyMap<string, () => Complex>;

interface Scope {
  readonly parameters: Parameters;
  readonly variables: readonly Variable[];
}

export interface Formula {
  readonly expression: Expression;
  /** The text as it was understood. */
  readonly reading: string;
}

export const constants: ReadonlyMap<string, Complex> = new Map([
  ['i', { re: 0, im: 1 }],
  ['pi', { re: Math.PI, im: 0 }],
  ['e', { re: Math.E, im: 0 }],
]);

function refuse(node: MathNode): never {
  throw new FormulaError(`"${spellOut(node)}" is not allowed in a formula.`);
}

function call(name: string, inputs: readonly Expression[]): Expression {
  const wanted = operations[name as OperationName].real.length;
  if (inputs.length !== wanted) {
    const count = wanted === 1 ? '1 argument' : `${wanted} arguments`;
    throw new FormulaError(`"${name}" takes ${count}, and is given ${inputs.length}.`);
  }
  return { kind: 'call', name: name as OperationName, inputs };
}

function valueNames({ parameters, variables }: Scope): string[] {
  return [...variables, ...parameters.keys(), ...constants.keys()];
}

function readNumber(node: ConstantNode): Expression {
  return typeof node.value === 'number' ? { kind: 'number', re: node.value, im: 0 } : refuse(node);
}

function readSymbol({ name }: SymbolNode, scope: Scope): Expression {
  const variable = scope.variables.find((known) => known === name);
  if (variable) return { kind: 'variable', name: variable };
  const value = scope.parameters.get(name)?.() ?? constants.get(name);
  if (value) return { kind: 'number', re: value.re, im: value.im };
  if (name === 'rho' && scope.variables.length > 0) {
    throw new FormulaError('the formula uses rho, which only equation.nonlinearity may.');
  }
  const known = valueNames(scope);
  const hint = suggestion(name, known) || ` The names here are ${known.join(', ')}.`;
  throw new FormulaError(`"${name}" is not defined.${hint}`);
}

function readFunction(node: FunctionNode<MathNode>, scope: Scope): Expression {
  if (node.fn.type !== 'SymbolNode') return refuse(node);
  const { name } = node.fn as SymbolNode;
  if (Object.hasOwn(functions, name)) return call(name, translateAll(node.args, scope));
  const hint = valueNames(scope).includes(name)
    ? ` For a product, write ${name}*(…).`
    : suggestion(name, Object.keys(functions));
  throw new FormulaError(`"${name}" is not a function.${hint}`);
}

/** Whether the node is a/b, perhaps behind a sign or other factors, with no parentheses round it. */
function endsInQuotient(node: MathNode): boolean {
  if (node.type !== 'OperatorNode') return false;
  const { op, args } = node as OperatorNode;
  return op === '/' || (op === '*' && endsInQuotient(args[1]));
}

/** mathjs reads 1/2x as (1/2) x but a/2x as a/(2x), and people disagree about both. */
function isAmbiguous({ op, implicit, args }: OperatorNode): boolean {
  if (implicit) return endsInQuotient(args[0]);
  return op === '/' && args[1].type === 'OperatorNode' && (args[1] as OperatorNode).implicit;
}

/** Whether the node ends in e^a with a bare exponent: mathjs reads e^-2x as (e^-2) x. */
function endsInExponential(node: MathNode): boolean {
  if (node.type !== 'OperatorNode') return false;
  const { op, args } = node as OperatorNode;
  if (op !== '^') return endsInExponential(args[args.length - 1]);
  return (args[0] as SymbolNode).name === 'e' && args[1].type !== 'ParenthesisNode';
}

function readOperator(node: OperatorNode, scope: Scope): Expression {
  if (node.implicit && endsInExponential(node.args[0])) {
    throw new FormulaError(
      'a product without * follows e^, which can be read two ways. Write exp(…).',
    );
  }
  if (isAmbiguous(node)) {
    throw new FormulaError(
      'a product without * follows a /, which can be read two ways. Write a/(b*c) or a/b*c.',
    );
  }
  const isPercentage = (node as { isPercentage?: boolean }).isPercentage === true;
  const isKnown = Object.hasOwn(operators, node.fn) || node.fn === 'mod';
  return isKnown && !isPercentage ? call(node.fn, translateAll(node.args, scope)) : refuse(node);
}

/** a < b < c means a < b and b < c. */
function readChain({ conditionals, params }: RelationalNode, scope: Scope): Expression {
  const terms = translateAll(params, scope);
  return conditionals
    .map((name, index) => call(name, [terms[index], terms[index + 1]]))
    .reduce((left, right) => call('and', [left, right]));
}

function translateAll(nodes: readonly MathNode[], scope: Scope): Expression[] {
  return nodes.map((node) => translate(node, scope));
}

function translate(node: MathNode, scope: Scope): Expression {
  switch (node.type) {
    case 'ConstantNode':
      return readNumber(node as ConstantNode);
    case 'SymbolNode':
      return readSymbol(node as SymbolNode, scope);
    case 'ParenthesisNode':
      return translate((node as ParenthesisNode).content, scope);
    case 'OperatorNode':
      return readOperator(node as OperatorNode, scope);
    case 'FunctionNode':
      return readFunction(node as FunctionNode, scope);
    case 'RelationalNode':
      return readChain(node as RelationalNode, scope);
    case 'ConditionalNode': {
      const { condition, trueExpr, falseExpr } = node as ConditionalNode;
      return call('conditional', translateAll([condition, trueExpr, falseExpr], scope));
    }
    default:
      return refuse(node);
  }
}

function read(text: string, scope: Scope): Formula {
  try {
    const node = parseSyntax(text);
    const expression = translate(node, scope);
    // Compiling finds a complex input to a real operation now, and not later in a worker.
    evaluateConstant(expression);
    return { expression, reading: spellOut(node) };
  } catch (error) {
    if (error instanceof RangeError) throw new FormulaError('the formula is nested too deeply.');
    throw error;
  }
}

export function readFormula(
  text: string,
  parameters: Parameters,
  variables: readonly Variable[],
): Formula {
  return read(text, { parameters, variables });
}

/** The finite value of a formula in no variable. */
export function readConstant(text: string, parameters: Parameters): Complex {
  const value = evaluateConstant(read(text, { parameters, variables: [] }).expression);
  if (!Number.isFinite(value.re) || !Number.isFinite(value.im)) {
    throw new FormulaError('its value is not finite.');
  }
  return value;
}
