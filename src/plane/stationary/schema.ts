// The shape of a stationary problem on a rectangle.

import type { z } from 'zod';
import {
  choice,
  named,
  notAvailable,
  oneWord,
  type SchemaKit,
  section,
} from '../../../equations/schema-kit.js';
import { dirichlet } from '../../../transmission/dirichlet.js';
import { robin } from '../../../transmission/robin.js';
import {
  axis,
  MEANINGS,
  orAutomatic,
  outputSection,
  parametersSchema,
  spaceScheme,
} from '../../problem/sections.js';
import { planeBoundary, planeEquationKeys, planeSolver } from '../schema.js';
import { planeStateOptions, startField } from './options.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

const otherwise = ' Any other is for real time, or for a line.';

const sabc = {
  options: (kit: SchemaKit) => ({
    order: kit.oneOf([2]).default(2).describe('On a rectangle, 2.'),
    form: oneWord(['linearised'], () => 'on a rectangle it must be linearised.')
      .default('linearised')
      .describe('On a rectangle, `linearised`.'),
  }),
};

export function planeGroundStateSchema(kit: SchemaKit) {
  const sides = { ...named('dirichlet', 'neumann', 'periodic'), sabc };
  return section({
    parameters: parametersSchema,
    equation: section({
      ...planeEquationKeys(kit),
      vectorPotential: notAvailable('this works in real time only.'),
    })
      .prefault({})
      .describe(MEANINGS.equation),
    domain: section({
      x: axis(kit, {}),
      y: axis(kit, {}),
      boundary: planeBoundary(choice(kit, sides, { otherwise }))
        .prefault('dirichlet')
        .describe('One condition for all sides, or one for each.'),
      inflow: notAvailable('no wave enters in imaginary time.'),
    }).describe(MEANINGS.domain),
    initial: startField(kit)
      .optional()
      .describe('The start of the search, whose modulus counts. By default a constant.'),
    time: notAvailable(
      'a problem has time or groundState, and not both. To evolve a ground state, keep time ' +
        'and set initial: { kind: ground-state }.',
    ),
    groundState: section({
      ...planeStateOptions(kit),
      step: orAutomatic(kit.positive).describe('In imaginary time. It changes only the speed.'),
      maxSteps: kit.count.optional().describe('On the finest level. By default 2000.'),
    }).describe('For a stationary state, in place of `time`.'),
    scheme: section({
      space: spaceScheme(kit),
      time: choice(kit, named('backward-euler'), { otherwise })
        .prefault('backward-euler')
        .describe('The step of the flow in imaginary time.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
    solver: planeSolver(kit, choice(kit, { dirichlet, robin }, { usual: 'robin', otherwise }))
      .prefault({})
      .describe(MEANINGS.solver),
    output: outputSection(kit),
  });
}

/** A problem with `domain.y` and `groundState`. `docs/stationary.md` describes its keys. */
export type PlaneGroundStateProblem = z.input<ReturnType<typeof planeGroundStateSchema>>;

export type CheckedPlaneGroundState = z.output<ReturnType<typeof planeGroundStateSchema>>;
