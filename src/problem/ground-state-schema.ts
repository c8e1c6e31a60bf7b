// The shape of a stationary problem.

import type { z } from 'zod';
import {
  choice,
  named,
  notAvailable,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import { dirichlet } from '../../transmission/dirichlet.js';
import { robin } from '../../transmission/robin.js';
import { sabc } from '../../transmission/sabc.js';
import type { Extensions } from '../research/plugins.js';
import { formulaOrFile } from './data-file.js';
import type { AnyChoice } from './schema.js';
import {
  axes,
  boundary,
  equationKeys,
  MEANINGS,
  orAutomatic,
  outputSection,
  parametersSchema,
  spaceScheme,
  stateOptions,
  type Value,
} from './sections.js';
import { solverSection } from './solver-section.js';

const ends = { ...named('dirichlet', 'neumann', 'periodic'), sabc };

const otherwise = ' Any other is for real time.';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from it
export function groundStateSchema(kit: SchemaKit, extensions: Extensions) {
  const transmission = choice(kit, { dirichlet, robin }, { usual: 'robin', otherwise });
  const timeScheme = choice(kit, named('backward-euler', 'midpoint'), { otherwise });
  return section({
    parameters: parametersSchema,
    equation: section(equationKeys(kit)).prefault({}).describe(MEANINGS.equation),
    domain: section({
      ...axes(kit, {}),
      boundary: boundary(choice(kit, ends, { otherwise }))
        .prefault('dirichlet')
        .describe(MEANINGS.boundary),
      inflow: notAvailable(
        'no wave enters in imaginary time. Give time in place of groundState, and initial: scattering-state.',
      ),
    }).describe(MEANINGS.domain),
    initial: formulaOrFile(kit.field<(x: number) => Value>('x'), 'state')
      .optional()
      .describe(
        'The start of the search, whose modulus counts: a formula in `x`, or a data file. By default a constant.',
      ),
    time: notAvailable(
      'a problem has time or groundState, and not both. To evolve a ground state, keep time ' +
        'and set initial: { kind: ground-state }.',
    ),
    groundState: section({
      ...stateOptions(kit),
      step: orAutomatic(kit.positive).describe(
        'In imaginary time. Under `direct` it is the first step, and later ones grow.',
      ),
      maxSteps: kit.count
        .optional()
        .describe('On the finest level. By default 100,000, and 2000 under `direct`.'),
    }).describe('For a stationary state, in place of `time`.'),
    scheme: section({
      space: spaceScheme(kit),
      time: timeScheme
        .prefault('backward-euler')
        .describe('The step of the flow in imaginary time.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
    solver: section(solverSection(kit, extensions, transmission))
      .prefault({})
      .describe(MEANINGS.solver),
    output: outputSection(kit),
  });
}

/** A problem with `groundState` in place of `time`. `docs/stationary.md` describes its keys. */
export type GroundStateProblem = z.input<ReturnType<typeof groundStateSchema>>;

/** One that may choose a method of a plugin. */
export type ExtendedGroundStateProblem = Omit<GroundStateProblem, 'solver'> & {
  solver?: Omit<Solver, 'method'> & { method?: Solver['method'] | AnyChoice };
};

type Solver = NonNullable<GroundStateProblem['solver']>;

export type CheckedGroundState = z.output<ReturnType<typeof groundStateSchema>>;
