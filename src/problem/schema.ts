// The shape of a problem in real time. Rules that join several settings are in `plan/`.

import { z } from 'zod';

import {
  byForm,
  choice,
  isMapping,
  isWord,
  named,
  notAvailable,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import { spaceSchemes, timeSchemes } from '../../equations/schemes.js';
import { absorbingPotential } from '../../transmission/absorbing-potential.js';
import { endOperators, interfaceOperators } from '../../transmission/registry.js';
import type { Extensions } from '../research/plugins.js';
import { formulaOrFile } from './data-file.js';
import { inflowSection } from './inflow.js';
import { laserSection } from './laser.js';
import {
  type AddedChoice,
  axes,
  boundary,
  equationKeys,
  MEANINGS,
  namesOf,
  nonlinearity,
  openChoice,
  outputSection,
  parametersSchema,
  type Sides,
  stateOptions,
  timeKeys,
  type Value,
} from './sections.js';
import { solverSection } from './solver-section.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

const boundaries = { ...endOperators, 'absorbing-potential': absorbingPotential, periodic: {} };

function isPrepared(value: unknown): boolean {
  if (!isMapping(value)) return isWord(value, 'ground-state') || isWord(value, 'scattering-state');
  return 'kind' in value || !Object.keys(value).some((key) => /^file/i.test(key));
}

/** A formula, a data file, or a stationary state of an equation that may differ from the one that evolves it. */
function initial(kit: SchemaKit) {
  const formula = kit.field<(x: number) => Value>('x');
  const profile = formulaOrFile(formula, 'state');
  const options = () => ({
    potential: formulaOrFile(formula, 'potential')
      .optional()
      .describe(
        "A formula in `x`, or a data file. By default the real part of the equation's at t = 0.",
      ),
    // `none` must be told from a key that is left out.
    nonlinearity: nonlinearity(kit)
      .transform((field) => field ?? ('none' as const))
      .optional()
      .describe("A formula in `rho` and `x`, or `none`. By default likewise the equation's."),
    ...stateOptions(kit),
  });
  const prepared = choice(kit, { 'ground-state': { options }, 'scattering-state': {} });
  type Either = typeof profile | typeof prepared;
  return byForm<z.output<Either>, z.input<Either>>(
    (value) => (isPrepared(value) ? prepared : profile),
    () => [profile, prepared],
  );
}

function refinement(kit: SchemaKit) {
  return section({
    from: kit.number.describe('Where the finer cells begin. It moves to the nearest node.'),
    to: kit.number.describe('Where they end. Likewise.'),
    ratio: kit.count.describe('Each cell between is cut into so many.'),
  })
    .optional()
    .describe('A part of the interval with a finer grid.');
}

export function problemSchema(kit: SchemaKit, extensions: Extensions) {
  const transmission = openChoice(kit, interfaceOperators, extensions.operators, {
    usual: 'robin',
  });
  const end = openChoice(kit, boundaries, extensions.operators, {
    note: ' sabc is for stationary states.',
  });
  const timeScheme = choice(kit, named(...namesOf(timeSchemes)), {
    otherwise: ' backward-euler is for stationary states.',
  });
  return section({
    parameters: parametersSchema,
    equation: section({
      ...equationKeys(kit),
      advection: kit.polynomial
        .optional()
        .describe('A polynomial d in `u`, for the further term d(u) u_x on the right side.'),
      laser: laserSection(kit).optional().describe('A field that is the same everywhere.'),
    })
      .prefault({})
      .describe(MEANINGS.equation),
    domain: section({
      ...axes(kit, { refine: refinement(kit) }),
      boundary: boundary(end).prefault('dirichlet').describe(MEANINGS.boundary),
      inflow: inflowSection(kit)
        .optional()
        .describe('A plane wave that enters through an open end.'),
    }).describe(MEANINGS.domain),
    initial: initial(kit).describe(
      'u at t = 0, which is not normalised: a formula in `x`, a data file, or a stationary state.',
    ),
    groundState: notAvailable('this works in real time only. Give time in its place.'),
    time: section(timeKeys(kit)).describe('For a run in real time.'),
    scheme: section({
      space: choice(kit, named(...namesOf(spaceSchemes)), {
        otherwise: ' There is also chebyshev, for the whole line.',
      })
        .prefault('p1')
        .describe(
          '`p1` is linear elements, and `fd2` three-point differences. The others cannot be decomposed.',
        ),
      time: timeScheme.optional().meta({
        default: 'midpoint',
        description:
          'For a linear equation under `p1` and `fd2`, the first five are all Crank–Nicolson. Under `fourier` the default is `strang`.',
      }),
      carrier: kit.number
        .optional()
        .describe(
          'A wavenumber k. The scheme then solves for u e^(−ikx), which may need far fewer cells.',
        ),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
    solver: section(solverSection(kit, extensions, transmission))
      .prefault({})
      .describe(MEANINGS.solver),
    output: outputSection(kit),
  });
}

/** A problem as a file or a caller gives it. `docs/settings.md` describes every key. */
export type Problem = z.input<ReturnType<typeof problemSchema>>;

/** The intersection keeps our own names in an editor's list. */
export type AnyChoice = (string & {}) | AddedChoice;

/** A problem that may choose what plugins add. */
export type ExtendedProblem = Omit<Problem, 'domain' | 'solver'> & {
  domain: Omit<Problem['domain'], 'boundary'> & {
    boundary?: Problem['domain']['boundary'] | AnyChoice | Partial<Sides<AnyChoice>>;
  };
  solver?: Omit<Solver, 'method' | 'transmission'> & {
    method?: Solver['method'] | AnyChoice;
    transmission?: Solver['transmission'] | AnyChoice;
  };
};

type Solver = NonNullable<Problem['solver']>;

/** A problem with its defaults filled in, its numbers worked out and its formulas read. */
export type CheckedProblem = z.output<ReturnType<typeof problemSchema>>;
