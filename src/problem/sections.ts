// The parts that several kinds of problem share.

import { z } from 'zod';
import { massCouplings } from '../../equations/line.js';
import {
  type Alternatives,
  byForm,
  type CheckedField,
  choice,
  type ChoiceInput,
  flag,
  isMapping,
  isWord,
  named,
  notAvailable,
  type NumberInput,
  numberOrFormula,
  oneWord,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import type { Complex } from '../../numerics/complex.js';
import { formulaOrFile } from './data-file.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

export function namesOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

/** A choice whose name may be a plugin's, and so is known only at run time. */
export interface AddedChoice {
  readonly kind: string;
  readonly [option: string]: unknown;
}

/** A choice among our alternatives and those of plugins. */
export function openChoice<Table extends Alternatives>(
  kit: SchemaKit,
  table: Table,
  added: Alternatives,
  { usual, note = '' }: { readonly usual?: keyof Table & string; readonly note?: string } = {},
): z.ZodType<AddedChoice, ChoiceInput<Table>> {
  const all = choice<Alternatives>(
    kit,
    { ...table, ...added },
    { usual, otherwise: `${note} A name of your own needs its plugin.` },
  );
  return all as z.ZodType<AddedChoice, never>;
}

export type Value = number | Complex;
export type NonlinearityFunction = (rho: number, x: number, t: number) => Value;

export function nonlinearity(
  kit: SchemaKit,
): z.ZodType<CheckedField | undefined, NumberInput | NonlinearityFunction> {
  return orNone(kit.field<NonlinearityFunction>('rho', 'x', 't'));
}

/** `none` and 0 leave the equation linear. */
export function orNone<Input>(
  field: z.ZodType<CheckedField, Input>,
): z.ZodType<CheckedField | undefined, Input> {
  return byForm(
    (value) => (isWord(value, 'none') || value === 0 ? nothing : field),
    () => [field],
  );
}

const nothing = z.unknown().transform(() => undefined);

export interface Sides<End> {
  left: End;
  right: End;
}

/** One condition for both ends, or one for each. */
export function boundary<Output, Input>(
  both: z.ZodType<Output, Input>,
): z.ZodType<Output | Sides<Output>, Input | Partial<Sides<Input>>> {
  const side = (both as z.ZodType<Output>).prefault('dirichlet');
  const sides = section({
    left: side.describe('The condition at `from`.'),
    right: side.describe('The condition at `to`.'),
  }) as z.ZodType<Sides<Output>>;
  return byForm<Output | Sides<Output>, Input | Partial<Sides<Input>>>(
    (value) => (isMapping(value) && !('kind' in value) ? sides : both),
    () => [both, sides],
  );
}

export function oneOrList<Output, Input>(one: z.ZodType<Output, Input>) {
  const list = z.array(one);
  return byForm<Output | Output[], Input | readonly Input[]>(
    (value) => (Array.isArray(value) ? list : one),
    () => [one, list],
  );
}

export function timeKeys(kit: SchemaKit) {
  return {
    end: kit.positive.describe('The run goes from 0 to this time.'),
    step: kit.positive.describe('It is shortened if it does not divide `end`.'),
  };
}

/** A setting that may be left out or, to the same effect, be `auto`. */
export function orAutomatic<Output, Input>(
  schema: z.ZodType<Output, Input>,
): z.ZodOptional<z.ZodType<Output | undefined, Input>> {
  return byForm<Output | undefined, Input>(
    (value) => (isWord(value, 'auto') ? nothing : schema),
    () => [z.literal('auto'), schema],
  )
    .optional()
    .meta({ default: 'auto' });
}

export const parametersSchema = z
  .record(z.string(), numberOrFormula, 'must be a mapping from names to numbers.')
  .prefault({})
  .describe(
    'Names for use in formulas and numbers. They may be complex, and may use one another. One that is never used gives a warning.',
  );

export function equationKeys(kit: SchemaKit) {
  return {
    kind: oneWord(['schrodinger'])
      .default('schrodinger')
      .describe('i u_t = −kinetic · u_xx + potential · u + nonlinearity · u.'),
    kinetic: kit.positive.default(1).describe('Positive. It is 0.5 in atomic units.'),
    potential: formulaOrFile(kit.field<(x: number, t: number) => Value>('x', 't'), 'potential')
      .prefault(0)
      .describe('A formula in `x` and `t`, or a data file. A negative imaginary part absorbs.'),
    nonlinearity: nonlinearity(kit).optional().meta({
      default: 'none',
      description:
        'A formula in `rho` = |u|², `x` and `t`, or `none`. It may be complex. `-rho` is focusing.',
    }),
  };
}

export function axis<More extends z.ZodRawShape>(kit: SchemaKit, more: More) {
  return section({
    from: kit.number.describe('The left end.'),
    to: kit.number.describe('The right end.'),
    cells: kit.count.optional().describe('The count of equal cells. Give this or `step`.'),
    step: kit.positive.optional().describe('The width of a cell.'),
    ...more,
  }).describe('The interval and its grid.');
}

export function axes<More extends z.ZodRawShape>(kit: SchemaKit, more: More) {
  return {
    x: axis(kit, more),
    y: notAvailable('this works on a line only.'),
  };
}

export function spaceScheme(kit: SchemaKit) {
  return choice(kit, named(...namesOf(massCouplings)))
    .prefault('p1')
    .describe('`p1` is linear elements, and `fd2` three-point differences.');
}

/** What picks out one stationary state. */
export function stateOptions(kit: SchemaKit) {
  return {
    mass: kit.positive
      .default(1)
      .describe('The integral of |u|². The energy is that of the whole mass.'),
    state: kit.whole
      .default(0)
      .describe(
        'How many states lie below the one wanted, among those with its symmetry. Only for a linear equation, under `direct` or `single-domain`.',
      ),
    symmetry: oneWord(['none', 'even', 'odd'])
      .default('none')
      .describe('About the centre of the domain.'),
    tolerance: orAutomatic(kit.nonNegative).describe('On the relative residual of the state.'),
  };
}

/** What both kinds of problem say of the keys that they build in their own ways. */
export const MEANINGS = {
  equation: 'The terms of the equation.',
  domain: 'Where the equation is solved.',
  boundary: 'One condition for both ends, or one for each.',
  scheme: 'How the equation is made discrete.',
  solver: 'How it is solved. None of these changes the answer beyond the tolerance.',
};

export const USUAL_CHECKPOINT_SECONDS = 600;

function secondsOrFalse(kit: SchemaKit): z.ZodType<number | false, NumberInput | false> {
  const never = z.unknown().transform(() => false as const);
  return byForm<number | false, NumberInput | false>(
    (value) => (value === false || isWord(value, 'false') ? never : kit.nonNegative),
    () => [z.literal(false), kit.nonNegative],
  );
}

export function outputSection(kit: SchemaKit) {
  return section({
    every: kit.count
      .optional()
      .describe('The steps between snapshots. The first and last states are always kept.'),
    hdf5: flag
      .optional()
      .meta({ default: false, description: 'Whether the output folder also gets `run.h5`.' }),
    vtk: flag.optional().meta({
      default: false,
      description: 'On a rectangle: whether it also gets `run.pvd`, for ParaView.',
    }),
    checkpoint: secondsOrFalse(kit).optional().meta({
      default: USUAL_CHECKPOINT_SECONDS,
      description:
        'The seconds of wall time between checkpoints. 0 takes one after every window, and `false` none at all.',
    }),
  })
    .prefault({})
    .describe('What goes into the output folder.');
}
