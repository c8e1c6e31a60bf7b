// The shape of a problem with `equation.kind: nonlocal`.

import type { z } from 'zod';
import { choice, notAvailable, oneWord, section } from '../../../equations/schema-kit.js';
import { realFormula } from '../../problem/formulas.js';
import { MEANINGS } from '../../problem/sections.js';
import { commonSections, domainSection, type Form, profile } from '../sections.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

const boundaries = {
  dirichlet: {},
  transparent: {
    options: () => ({
      convolution: oneWord(['discrete', 'trapezoidal'])
        .default('discrete')
        .describe(
          'The first is exact to rounding. The second is the published one, and of order 2.',
        ),
    }),
  },
};

export function nonlocalSchema(form: Form) {
  const { kit } = form;
  const line = { kit, isPlane: false };
  return section({
    ...commonSections(form),
    equation: section({
      kind: oneWord(['nonlocal']).describe('A node feels all others within a horizon.'),
      kernel: realFormula(kit, 'r', 'x')
        .optional()
        .describe('A real formula in the distance `r` of two points, and their middle `x`.'),
      horizon: kit.positive.optional().describe('The kernel is 0 beyond this distance.'),
      kinetic: kit.nonNegative.default(0).describe('The factor of a local term −u_xx.'),
      potential: profile(line, 'potential')
        .prefault(0)
        .describe('A real formula in `x`, or a data file.'),
      nonlinearity: notAvailable('the nonlocal equation is linear.'),
    }).describe(MEANINGS.equation),
    domain: domainSection(form, boundaries, {
      usual: 'dirichlet',
      needsLine: 'the nonlocal equation is solved on a line only.',
    }),
    initial: profile(line, 'state').describe('u at t = 0: a formula in `x`, or a data file.'),
    scheme: section({
      space: choice(kit, { fd2: {}, fd4: {} })
        .prefault('fd2')
        .describe('For the local term. The integral is always of order 2.'),
      time: oneWord(['midpoint']).default('midpoint').describe('It is Crank–Nicolson.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
  });
}

export type CheckedNonlocal = z.output<ReturnType<typeof nonlocalSchema>>;
