// The parts that the problems of the companion equations share.

import { z } from 'zod';
import type { Variable } from '../../equations/formula/expression.js';
import {
  type Alternatives,
  type CheckedField,
  choice,
  named,
  notAvailable,
  type NumberInput,
  oneWord,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import { profiles } from '../../transmission/profiles.js';
import type { Subject } from '../files/data/names.js';
import { formulaOrArray, type NodeArray } from '../plane/node-array.js';
import { type CheckedProfile, type DataFile, formulaOrFile } from '../problem/data-file.js';
import {
  axis,
  MEANINGS,
  namesOf,
  orNone,
  outputSection,
  parametersSchema,
  timeKeys,
  type Value,
} from '../problem/sections.js';
import { solverSection } from '../problem/solver-section.js';
import { NO_EXTENSIONS } from '../research/plugins.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

/** A function of the position in any of the forms that it may be given in. */
export type Profile = CheckedProfile | NodeArray;

/** It takes the variables of the formula, in the order rho, x, y, t. */
type FieldFunction = (...variables: number[]) => Value;

/** The kit, and whether the problem has a `domain.y`. */
export interface Form {
  readonly kit: SchemaKit;
  readonly isPlane: boolean;
}

export function formula({ kit, isPlane }: Form, ...more: 't'[]) {
  const positions: Variable[] = isPlane ? ['x', 'y'] : ['x'];
  return kit.field<FieldFunction>(...positions, ...more);
}

export function profile(
  form: Form,
  subject: Subject,
  ...more: 't'[]
): z.ZodType<Profile, NumberInput | FieldFunction | DataFile> {
  const field = formula(form, ...more);
  return form.isPlane ? formulaOrArray(field) : formulaOrFile(field, subject);
}

export function nonlinearity({
  kit,
  isPlane,
}: Form): z.ZodOptional<z.ZodType<CheckedField | undefined, NumberInput | FieldFunction>> {
  const positions: Variable[] = isPlane ? ['x', 'y'] : ['x'];
  return orNone(kit.field<FieldFunction>('rho', ...positions, 't'))
    .optional()
    .meta({
      default: 'none',
      description: 'A formula in `rho` = |u|², the position and `t`, or `none`.',
    });
}

/** The options of a layer. `usual` has the defaults that suit the equation. */
export function layerOptions(
  kit: SchemaKit,
  usual: {
    readonly profile: keyof typeof profiles;
    readonly power: number;
    readonly strength: number;
  },
) {
  return {
    width: kit.positive
      .optional()
      .describe(
        'Of the layer, which lies outside the domain. By default an eighth of its longest side.',
      ),
    profile: oneWord(namesOf(profiles)).default(usual.profile).describe('The shape of σ.'),
    power: kit.nonNegative.default(usual.power).describe('σ begins as this power of the depth.'),
    strength: kit.nonNegative.default(usual.strength).describe('The factor of the profile.'),
  };
}

export function layerAngle(kit: SchemaKit) {
  return kit.positive
    .refine((angle) => angle < Math.PI / 2, 'it is in radians, and must be less than pi/2.')
    .default(Math.PI / 4)
    .describe('Of the stretch, in radians, below π/2.');
}

function solver(kit: SchemaKit, tolerance: number) {
  const common = solverSection(kit, NO_EXTENSIONS, z.never());
  const otherwise = ' Any other is for the Schrödinger equation under p1 or fd2.';
  const byScheme = 'it follows from the scheme here. Leave it out.';
  return section({
    ...common,
    method: choice(kit, named('auto', 'direct', 'classical', 'single-domain'), { otherwise })
      .prefault('auto')
      .describe('`auto` is `direct` if the operator is local, and otherwise `single-domain`.'),
    overlap: notAvailable(byScheme),
    transmission: notAvailable(byScheme),
    levels: notAvailable('this equation has no coarser levels.'),
    preconditioner: oneWord(['fourier', 'none'])
      .optional()
      .describe('For a step that GMRES solves. By default `fourier`, if the scheme has series.'),
    tolerance: section({
      ...common.tolerance.unwrap().shape,
      relative: kit.nonNegative
        .default(tolerance)
        .describe('Relative to the size of g, or of the right side.'),
    })
      .prefault({})
      .describe("On each window's interface residual, or on that of GMRES in each step."),
  })
    .prefault({})
    .describe(MEANINGS.solver);
}

export function domainSection<Table extends Alternatives>(
  { kit }: Form,
  boundaries: Table,
  {
    usual,
    needsLine,
    otherwise = ' One condition serves all sides here.',
  }: {
    readonly usual: keyof Table & string;
    readonly needsLine?: string;
    readonly otherwise?: string;
  },
) {
  const y = axis(kit, {}).optional();
  return section({
    x: axis(kit, {}),
    y: needsLine ? (notAvailable(needsLine) as unknown as typeof y) : y,
    boundary: choice(kit, boundaries, { otherwise })
      .prefault(usual as never)
      .describe('One condition for all sides.'),
  }).describe(MEANINGS.domain);
}

/** The sections that are the same for all. */
export function commonSections({ kit }: Form, tolerance = 1e-10) {
  return {
    parameters: parametersSchema,
    time: section(timeKeys(kit)).describe('For a run in real time.'),
    groundState: notAvailable('this equation is solved in real time only. Give time in its place.'),
    solver: solver(kit, tolerance),
    output: outputSection(kit),
  };
}

type Axis = Readonly<{ from: number; to: number; cells?: number; step?: number }>;

export type CommonProblem = z.output<z.ZodObject<ReturnType<typeof commonSections>>> & {
  readonly equation: { readonly kind: string };
  readonly domain: {
    readonly x: Axis;
    readonly y?: Axis;
    readonly boundary: { readonly kind: string };
  };
};
