// The shape of a problem. Rules that join several settings are in `plan/`.

import { z } from 'zod';
import { massCouplings } from '../../equations/line.js';
import {
  byForm,
  choice,
  type Choice,
  type ChoiceInput,
  isMapping,
  notAvailable,
  type NumberInput,
  numberOrFormula,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import { endOperators, interfaceOperators } from '../../transmission/registry.js';
import { interfaceMethods } from '../schwarz/registry.js';

/** Alternatives that take no options. */
function named<Name extends string>(...names: Name[]): Record<Name, object> {
  return Object.fromEntries(names.map((name) => [name, {}])) as Record<Name, object>;
}

function namesOf<Table extends object>(table: Table): (keyof Table & string)[] {
  return Object.keys(table) as (keyof Table & string)[];
}

const boundaries = { ...endOperators, periodic: {} };

interface Sides<End> {
  left: End;
  right: End;
}

type Boundary = Choice<typeof boundaries> | Sides<Choice<typeof boundaries>>;
type BoundaryInput =
  ChoiceInput<typeof boundaries> | Partial<Sides<ChoiceInput<typeof boundaries>>>;

function boundary(kit: SchemaKit): z.ZodType<Boundary, BoundaryInput> {
  const both = choice(kit, boundaries);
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
  const automatic = z.unknown().transform(() => undefined);
  return byForm<Output | undefined, Input>((value) =>
    value === 'auto' ? automatic : schema,
  ).optional();
}

export const parametersSchema = z
  .record(z.string(), numberOrFormula, 'must be a mapping from names to numbers.')
  .prefault({});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from it
export function problemSchema(kit: SchemaKit) {
  const only = (value: number, reason: string): z.ZodOptional<z.ZodType<number, NumberInput>> =>
    kit.number.pipe(z.literal(value, `must be ${value}: ${reason}.`)).optional();
  return section({
    parameters: parametersSchema,
    equation: section({
      kind: z.literal('schrodinger', 'must be schrodinger.').default('schrodinger'),
      kinetic: kit.positive.default(1),
      potential: kit.field.prefault(0),
      nonlinearity: notAvailable('nonlinear equations'),
    }).prefault({}),
    domain: section({
      x: section({
        from: kit.number,
        to: kit.number,
        cells: kit.count.optional(),
        step: kit.positive.optional(),
      }),
      y: notAvailable('two-dimensional problems'),
      boundary: boundary(kit).prefault('dirichlet'),
    }),
    initial: kit.field,
    groundState: notAvailable('stationary problems'),
    time: section({ end: kit.positive, step: kit.positive }),
    scheme: section({
      space: choice(kit, named(...namesOf(massCouplings))).prefault('p1'),
      time: choice(kit, named('midpoint')).prefault('midpoint'),
    }).prefault({}),
    solver: section({
      method: choice(kit, named('auto', ...namesOf(interfaceMethods), 'single-domain')).prefault(
        'auto',
      ),
      subdomains: orAutomatic(subdomains(kit)),
      overlap: only(0, 'neighbours share one node in this version'),
      transmission: choice(kit, interfaceOperators, 'robin').optional(),
      accelerator: choice(kit, named('none')).optional(),
      window: orAutomatic(kit.count),
      levels: only(1, 'this version has one level'),
      guess: choice(kit, named('zero')).optional(),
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

/** A problem with its defaults filled in, its numbers worked out and its formulas read. */
export type CheckedProblem = z.output<ReturnType<typeof problemSchema>>;
