// The shape of a problem. Rules that join several settings are in `plan/`.

import { z } from 'zod';
import { massCouplings } from '../../equations/line.js';
import { timeSchemes } from '../../equations/nonlinear-step.js';
import {
  type Alternatives,
  byForm,
  type CheckedField,
  choice,
  type ChoiceInput,
  isMapping,
  notAvailable,
  type NumberInput,
  numberOrFormula,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import { accelerators } from '../../numerics/accelerators/registry.js';
import type { Complex } from '../../numerics/complex.js';
import { endOperators, interfaceOperators } from '../../transmission/registry.js';
import type { Extensions } from '../research/plugins.js';
import { interfaceMethods } from '../schwarz/registry.js';

/** Alternatives that take no options. */
function named<Name extends string>(...names: Name[]): Record<Name, object> {
  return Object.fromEntries(names.map((name) => [name, {}])) as Record<Name, object>;
}

function namesOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

/** A choice whose name may be a plugin's, and so is known only at run time. */
interface AddedChoice {
  readonly kind: string;
  readonly [option: string]: unknown;
}

/** A choice among our alternatives and those of plugins. */
function openChoice<Table extends Alternatives>(
  kit: SchemaKit,
  table: Table,
  added: Alternatives,
  usual?: keyof Table & string,
): z.ZodType<AddedChoice, ChoiceInput<Table>> {
  const all = choice<Alternatives>(
    kit,
    { ...table, ...added },
    { usual, otherwise: ' A name of your own needs its plugin.' },
  );
  return all as z.ZodType<AddedChoice, never>;
}

type Value = number | Complex;
type NonlinearityFunction = (rho: number, x: number, t: number) => Value;

/** `none` and 0 leave the equation linear. */
function nonlinearity(
  kit: SchemaKit,
): z.ZodType<CheckedField | undefined, NumberInput | NonlinearityFunction> {
  const field = kit.field<NonlinearityFunction>('rho', 'x', 't');
  return byForm((value) => (value === 'none' || value === 0 ? nothing : field));
}

const nothing = z.unknown().transform(() => undefined);

/** `memory` is the count of earlier directions that an accelerator keeps. */
function withMemory({ memory = 1 }: { readonly memory?: number }): {
  options: (kit: SchemaKit) => { memory: z.ZodDefault<SchemaKit['count']> };
} {
  return { options: (kit) => ({ memory: kit.count.default(memory) }) };
}

const acceleratorChoices = {
  ...named(...namesOf(accelerators)),
  gmres: withMemory(accelerators.gmres),
  anderson: withMemory(accelerators.anderson),
};

const guesses = {
  zero: {},
  random: { options: (kit: SchemaKit) => ({ seed: kit.whole.default(1) }) },
};

const methods = { auto: {}, ...interfaceMethods, 'single-domain': {} };

const boundaries = { ...endOperators, periodic: {} };

interface Sides<End> {
  left: End;
  right: End;
}

type Boundary = AddedChoice | Sides<AddedChoice>;
type EndInput = ChoiceInput<typeof boundaries>;
type BoundaryInput = EndInput | Partial<Sides<EndInput>>;

function boundary(kit: SchemaKit, added: Alternatives): z.ZodType<Boundary, BoundaryInput> {
  const both = openChoice(kit, boundaries, added);
  const sides = section({ left: both.prefault('dirichlet'), right: both.prefault('dirichlet') });
  return byForm<Boundary, BoundaryInput>((value) =>
    isMapping(value) && !('kind' in value) ? sides : both,
  );
}

type Subdomains = number | { cuts: number[] };
type SubdomainsInput = NumberInput | { cuts: readonly NumberInput[] };

function subdomains(kit: SchemaKit): z.ZodType<Subdomains, SubdomainsInput> {
  const cuts = section({ cuts: z.array(kit.number, 'must be a list of positions.') });
  const list = z.never('must be a count, or { cuts: [x1, x2, …] }.');
  return byForm<Subdomains, SubdomainsInput>((value) => {
    if (Array.isArray(value)) return list;
    return isMapping(value) ? cuts : kit.count;
  });
}

/** A setting that may be left out or, to the same effect, be `auto`. */
function orAutomatic<Output, Input>(
  schema: z.ZodType<Output, Input>,
): z.ZodOptional<z.ZodType<Output | undefined, Input>> {
  return byForm<Output | undefined, Input>((value) =>
    value === 'auto' ? nothing : schema,
  ).optional();
}

export const parametersSchema = z
  .record(z.string(), numberOrFormula, 'must be a mapping from names to numbers.')
  .prefault({});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from it
export function problemSchema(kit: SchemaKit, extensions: Extensions) {
  return section({
    parameters: parametersSchema,
    equation: section({
      kind: z.literal('schrodinger', 'must be schrodinger.').default('schrodinger'),
      kinetic: kit.positive.default(1),
      potential: kit.field<(x: number, t: number) => Value>('x', 't').prefault(0),
      nonlinearity: nonlinearity(kit).optional(),
    }).prefault({}),
    domain: section({
      x: section({
        from: kit.number,
        to: kit.number,
        cells: kit.count.optional(),
        step: kit.positive.optional(),
      }),
      y: notAvailable('two-dimensional problems'),
      boundary: boundary(kit, extensions.operators).prefault('dirichlet'),
    }),
    initial: kit.field<(x: number) => Value>('x'),
    groundState: notAvailable('stationary problems'),
    time: section({ end: kit.positive, step: kit.positive }),
    scheme: section({
      space: choice(kit, named(...namesOf(massCouplings))).prefault('p1'),
      time: choice(kit, named(...namesOf(timeSchemes))).prefault('midpoint'),
    }).prefault({}),
    solver: section({
      method: openChoice(kit, methods, extensions.methods).prefault('auto'),
      subdomains: orAutomatic(subdomains(kit)),
      overlap: kit.whole.optional(),
      transmission: openChoice(kit, interfaceOperators, extensions.operators, 'robin').optional(),
      accelerator: choice(kit, acceleratorChoices).optional(),
      window: orAutomatic(kit.count),
      levels: kit.oneOf([1], ': this version has one level').optional(),
      guess: choice(kit, guesses).optional(),
      tolerance: section({
        relative: kit.nonNegative.default(1e-10),
        absolute: kit.nonNegative.default(0),
      }).prefault({}),
      maxIterations: kit.count.optional(),
      threads: orAutomatic(kit.count),
    }).prefault({}),
    output: section({ every: kit.count.optional() }).prefault({}),
  });
}

/** A problem as a file or a caller gives it. `docs/problem-file.md` describes every key. */
export type Problem = z.input<ReturnType<typeof problemSchema>>;

/** The intersection keeps our own names in an editor's list. */
type AnyChoice = (string & {}) | AddedChoice;

/** A problem that may choose what plugins add. */
export type ExtendedProblem = Omit<Problem, 'domain' | 'solver'> & {
  domain: Omit<Problem['domain'], 'boundary'> & {
    boundary?: BoundaryInput | AnyChoice | Partial<Sides<AnyChoice>>;
  };
  solver?: Omit<Solver, 'method' | 'transmission'> & {
    method?: Solver['method'] | AnyChoice;
    transmission?: Solver['transmission'] | AnyChoice;
  };
};

type Solver = NonNullable<Problem['solver']>;

/** A problem with its defaults filled in, its numbers worked out and its formulas read. */
export type CheckedProblem = z.output<ReturnType<typeof problemSchema>>;
