// The shape of a problem with `equation.kind: coupled`.

import { z } from 'zod';
import { choice, named, oneWord, type SchemaKit, section } from '../../../equations/schema-kit.js';
import { realFormula } from '../../problem/formulas.js';
import { MEANINGS, oneOrList } from '../../problem/sections.js';
import { commonSections, domainSection, type Form, nonlinearity, profile } from '../sections.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

const HIGHEST_DEGREE = 8;

const spaces = {
  ...named('fd2', 'compact'),
  dg: {
    options: (kit: SchemaKit) => ({
      degree: kit.count
        .refine((degree) => degree <= HIGHEST_DEGREE, `must be at most ${HIGHEST_DEGREE}.`)
        .default(2)
        .describe('Of the polynomial in each cell. The order is one more.'),
    }),
  },
};

function equation(form: Form) {
  const { kit } = form;
  const notSquare = 'must be a list of rows, each a list of numbers.';
  return section({
    kind: oneWord(['coupled']).describe(
      'Components that act on one another through their densities.',
    ),
    kinetic: kit.positive.default(1).describe('Positive.'),
    power: oneOrList(
      kit.positive.refine((power) => power <= 1, 'must be at most 1. It is the s of (-d²/dx²)^s.'),
    )
      .prefault(1)
      .describe('The s of (−∂²)^s, up to 1, or a list with one for each axis.'),
    potential: oneOrList(profile(form, 'potential', 't'))
      .prefault(0)
      .describe(
        'A formula in the position and `t`, a data file, or a list with one for each component.',
      ),
    coupling: z
      .array(z.array(kit.number, notSquare), notSquare)
      .optional()
      .describe(
        'Row n has the factors of each |u_m|² in the equation of u_n. Negative is focusing.',
      ),
    nonlinearity: nonlinearity(form).describe(
      'A formula in `rho` = Σ |u_m|², the position and `t`, or `none`.',
    ),
    steepening: realFormula(kit, 'rho')
      .optional()
      .describe(
        'A real formula g in `rho`, for the further term −i (g u)_x on the right side. It needs `dg`.',
      ),
  }).describe(MEANINGS.equation);
}

export function coupledSchema(form: Form) {
  const { kit } = form;
  return section({
    ...commonSections(form),
    equation: equation(form),
    domain: domainSection(form, named('dirichlet', 'neumann', 'periodic'), { usual: 'dirichlet' }),
    initial: oneOrList(profile(form, 'state')).describe(
      'u at t = 0, or a list with each component.',
    ),
    scheme: section({
      space: choice(kit, spaces)
        .optional()
        .describe(
          '`fd2` is of order 2, and `compact` of order 4. By default `compact`, and `fd2` on a rectangle.',
        ),
      time: oneWord(['etdrk4', 'etd-crank-nicolson', 'extrapolated-splitting'])
        .optional()
        .describe('By default the first. A rectangle takes the last.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
  });
}

export type CheckedCoupled = z.output<ReturnType<typeof coupledSchema>>;
