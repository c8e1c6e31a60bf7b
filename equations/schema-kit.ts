// The building blocks of the problem schema. Each message states a rule; the caller adds the key
// and the value. The blocks are made for one set of parameters, since any number may be a formula.

import { z } from 'zod';
import type { Complex } from '../numerics/complex.js';
import { type Polynomial, polynomialOf } from '../numerics/polynomial.js';
import type { FieldFunction } from './field.js';
import { FormulaError, type Variable } from './formula/expression.js';
import { type Formula, type Parameters, readConstant, readFormula } from './formula/read.js';
import { divideEvenly } from './grid.js';
import { suggestion } from './input-error.js';

/** A number, or a constant formula such as `2*pi`. */
export type NumberInput = number | string;
export type NumberSchema = z.ZodType<number, NumberInput>;

type GivenFunction = (...inputs: number[]) => number | Complex;

/** A function `varies` if it takes more than a position. */
export type CheckedField =
  | { readonly given: GivenFunction; readonly callback: FieldFunction; readonly varies: boolean }
  | (Formula & { readonly given: NumberInput });

export interface CheckedPolynomial {
  readonly given: NumberInput;
  readonly coefficients: Polynomial;
}

export interface SchemaKit {
  readonly number: NumberSchema;
  readonly positive: NumberSchema;
  readonly nonNegative: NumberSchema;
  /** A whole number from 1 up. */
  readonly count: NumberSchema;
  /** A whole number from 0 up. */
  readonly whole: NumberSchema;
  oneOf(values: readonly number[], why?: string): NumberSchema;
  /** A formula that is a polynomial in the solution `u`. */
  readonly polynomial: z.ZodType<CheckedPolynomial, NumberInput>;
  /** A formula in these variables, or a function that takes them in this order. */
  field<Given extends GivenFunction>(
    ...variables: Variable[]
  ): z.ZodType<CheckedField, NumberInput | Given>;
}

/** The alternatives of a choice, by name, each with the options that it takes. */
export type Alternatives = Record<
  string,
  object & { readonly options?: (kit: SchemaKit) => z.ZodRawShape }
>;

type OptionsSchema<Entry> = Entry extends {
  options: (kit: SchemaKit) => infer Shape extends z.ZodRawShape;
}
  ? z.ZodObject<Shape>
  : z.ZodType;

export type ChoiceInput<Table> =
  | keyof Table
  | { [Kind in keyof Table]: { kind: Kind } & z.input<OptionsSchema<Table[Kind]>> }[keyof Table];

export type Choice<Table> = {
  [Kind in keyof Table]: { kind: Kind } & z.output<OptionsSchema<Table[Kind]>>;
}[keyof Table];

/** Alternatives that take no options. */
export function named<Name extends string>(...names: Name[]): Record<Name, object> {
  return Object.fromEntries(names.map((name) => [name, {}])) as Record<Name, object>;
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** A mapping that refuses any key it does not know. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  const listed = keys.filter((key) => !unavailable.has(shape[key])).join(', ');
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `unknown key.${suggestion(issue.keys[0], keys) || ` The keys here are ${listed}.`}`
        : `must be a mapping with the keys ${listed}.`,
  });
}

const unavailable = new WeakSet<z.core.$ZodType>();

/** A key that users will try, and that deserves a better answer than "unknown". */
export function notAvailable(reason: string): z.ZodOptional<z.ZodNever> {
  const schema = z.never({ error: reason }).optional();
  unavailable.add(schema);
  return schema;
}

/** The forms behind a `byForm`, for the JSON Schema. */
export const formsOf = new WeakMap<z.core.$ZodType, () => readonly z.ZodType[]>();

/**
 * Lets the form of a value pick its schema. A union would try them all, and could then not tell
 * which complaint is the one that the user needs.
 */
export function byForm<Output, Input>(
  pick: (value: unknown) => z.ZodType<Output>,
  forms: () => readonly z.ZodType[],
): z.ZodType<Output, Input> {
  const anything = z.custom<Input>();
  formsOf.set(anything, forms);
  return anything.transform((value, context) => {
    const parsed = pick(value).safeParse(value);
    if (parsed.success) return parsed.data;
    context.issues.push(...(parsed.error.issues as z.core.$ZodRawIssue[]));
    return z.NEVER;
  });
}

function plainly(word: string): string {
  return word.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** The word that a value spells in any letter case, with or without accents, or else the value. */
export function asWord(value: unknown, words: readonly string[]): unknown {
  if (typeof value !== 'string' || words.includes(value)) return value;
  return words.find((word) => plainly(word) === plainly(value)) ?? value;
}

export function isWord(value: unknown, word: string): boolean {
  return asWord(value, [word]) === word;
}

/** One of a few words. `error` says what is wrong with any other. */
export function oneWord<const Word extends string>(
  words: readonly Word[],
  error: (given: unknown) => string = () =>
    `must be ${words.join(', ').replace(/, (?=[^,]*$)/, ' or ')}.`,
): z.ZodType<Word, Word> {
  const exact = z.enum(words, { error: ({ input }) => error(input) }) as z.ZodType<Word>;
  const loose = z.preprocess((value) => asWord(value, words), exact);
  return byForm(
    () => loose,
    () => [exact],
  );
}

const word = oneWord(['true', 'false']).transform((text) => text === 'true');
export const flag = byForm<boolean, boolean>(
  (value) => (typeof value === 'boolean' ? z.boolean() : word),
  () => [z.boolean()],
);

/**
 * `{ kind: name, …options }`, or the bare name. `usual` is the kind of options that give none, and
 * `otherwise` the hint for a name that is near none of the table's.
 */
export function choice<Table extends Alternatives>(
  kit: SchemaKit,
  table: Table,
  {
    usual,
    otherwise = '',
  }: { readonly usual?: keyof Table & string; readonly otherwise?: string } = {},
): z.ZodType<Choice<Table>, ChoiceInput<Table>> {
  const names = Object.keys(table);
  const kind = oneWord(names, (input) => {
    const hint = typeof input === 'string' ? suggestion(input, names) : '';
    return `must be ${names.length > 1 ? 'one of ' : ''}${names.join(', ')}.${hint || otherwise}`;
  });
  const formOf = (name: string): z.ZodType =>
    section({
      kind: name === usual ? z.literal(name).optional() : z.literal(name),
      ...table[name].options?.(kit),
    });
  const withOptions = (name: string): z.ZodType =>
    section({ kind: kind.default(name), ...table[name].options?.(kit) });
  return byForm(
    (value) => {
      if (!isMapping(value)) return kind.transform((name) => withOptions(name).parse({}));
      const name = kind.safeParse(value.kind ?? usual).data;
      return name === undefined ? z.object({ kind }) : withOptions(name);
    },
    () => [kind, ...names.map(formOf)],
  ) as z.ZodType<Choice<Table>, ChoiceInput<Table>>;
}

/** A zod transform that reports a FormulaError as an issue. */
function reporting<Input, Output>(
  read: (value: Input) => Output,
): (value: Input, context: z.RefinementCtx) => Output {
  return (value, context) => {
    try {
      return read(value);
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      context.addIssue({ code: 'custom', message: error.message });
      return z.NEVER;
    }
  };
}

function realValue(given: NumberInput, parameters: Parameters): number {
  if (typeof given === 'number') return given;
  const { re, im } = readConstant(given, parameters);
  if (im !== 0) throw new FormulaError('must be real.');
  return re;
}

/** Equations are written V(t, x), so a function that begins with t has its arguments swapped. */
const BEGINS_WITH_TIME = /^[^(=]*\(\s*t\s*,/;

/** A parameter with a default is missing from a function's length. */
const HAS_TIME_SECOND = /^[^(=]*\(\s*\w+\s*,\s*t\b/;

/** A parameter with a default is missing from a function's length. */
const HAS_TIME_THIRD = /^[^(=]*\(\s*\w+\s*,\s*\w+\s*,\s*t\b/;

function functionOnPlane(given: GivenFunction, variables: readonly Variable[]): CheckedField {
  if (variables[0] === 'rho')
    return { given, callback: (x, t, rho, y = 0) => given(rho, x, y, t), varies: true };
  const varies =
    variables.includes('t') && (given.length > 2 || HAS_TIME_THIRD.test(String(given)));
  return {
    given,
    callback: (x, t, _rho, y = 0) => (varies ? given(x, y, t) : given(x, y)),
    varies,
  };
}

function checkFunction(given: GivenFunction, variables: readonly Variable[]): CheckedField {
  if (given.length > variables.length || BEGINS_WITH_TIME.test(String(given))) {
    throw new FormulaError(`a function here has the form (${variables.join(', ')}) => value.`);
  }
  if (variables.includes('y')) return functionOnPlane(given, variables);
  if (variables[0] === 'rho')
    return { given, callback: (x, t, rho) => given(rho, x, t), varies: true };
  const varies = variables.length > 1 && (given.length > 1 || HAS_TIME_SECOND.test(String(given)));
  return { given, callback: (x, t) => (varies ? given(x, t) : given(x)), varies };
}

function field<Given extends GivenFunction>(
  parameters: Parameters,
  variables: readonly Variable[],
): z.ZodType<CheckedField, NumberInput | Given> {
  const check = (given: NumberInput | Given): CheckedField =>
    typeof given === 'function'
      ? checkFunction(given, variables)
      : { given, ...readFormula(String(given), parameters, variables) };
  const givenFunction = z.custom<Given>((value) => typeof value === 'function');
  formsOf.set(givenFunction, () => []);
  const error = `must be a formula in ${variables.join(', ')}, or a finite number.`;
  return z.union([z.number(), z.string(), givenFunction], { error }).transform(reporting(check));
}

const HIGHEST_DEGREE = 7;

function checkPolynomial(given: NumberInput, parameters: Parameters): CheckedPolynomial {
  const valueAt = (u: Complex): Complex =>
    readConstant(String(given), new Map([...parameters, ['u', () => u]]));
  const coefficients = polynomialOf(valueAt, HIGHEST_DEGREE);
  if (coefficients) return { given, coefficients };
  throw new FormulaError(`must be a polynomial in u, of degree ${HIGHEST_DEGREE} at most.`);
}

export const numberOrFormula: z.ZodType<NumberInput, NumberInput> = z.union(
  [z.number(), z.string()],
  {
    error: 'must be a finite number, or a constant formula such as 2*pi.',
  },
);

export function createSchemaKit(parameters: Parameters): SchemaKit {
  const number = numberOrFormula.transform(reporting((given) => realValue(given, parameters)));

  // A formula such as 0.07/0.01 misses its whole number by rounding.
  const isCount = (value: number): boolean => divideEvenly(value, 1).exact;
  return {
    number,
    positive: number.pipe(z.number().positive('must be greater than 0.')),
    nonNegative: number.pipe(z.number().nonnegative('must not be negative.')),
    count: number.pipe(
      z.number().refine(isCount, 'must be a whole number, 1 or more.').transform(Math.round),
    ),
    whole: number.pipe(
      z
        .number()
        .refine((value) => value === 0 || isCount(value), 'must be a whole number, 0 or more.')
        .transform(Math.round),
    ),
    oneOf: (values, why = '') =>
      number.pipe(z.literal(values, `must be ${values.join(' or ')}${why}.`)),
    polynomial: numberOrFormula.transform(reporting((given) => checkPolynomial(given, parameters))),
    field: (...variables) => field(parameters, variables),
  };
}
