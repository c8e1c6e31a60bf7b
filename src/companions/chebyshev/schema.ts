// The shape of a problem with `scheme.space: chebyshev`.

import { z } from 'zod';
import {
  choice,
  named,
  notAvailable,
  oneWord,
  type SchemaKit,
  section,
} from '../../../equations/schema-kit.js';
import { equationKeys, MEANINGS } from '../../problem/sections.js';
import { commonSections, domainSection, type Form, formula } from '../sections.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

/** Below it a domain has no node to itself, and beyond the second rounding takes most digits. */
const DEGREES = { least: 4, most: 4000 };

const chebyshev = {
  options: (kit: SchemaKit) => ({
    cuts: z
      .array(kit.number, 'must be a list of positions.')
      .min(2, 'must have two positions or more.')
      .refine((cuts) => cuts.every((cut, index) => !(cut <= cuts[index - 1])), 'must rise.')
      .optional()
      .describe(
        'Where the domains meet. The outer two reach to infinity. By default the ends of `domain.x`.',
      ),
    degrees: z
      .array(
        kit.count.refine(
          (degree) => degree >= DEGREES.least && degree <= DEGREES.most,
          `must be from ${DEGREES.least} to ${DEGREES.most}.`,
        ),
        'must be a list of degrees, one for each domain.',
      )
      .optional()
      .describe('One for each domain, from the left. By default 100.'),
  }),
};

export function spectralSchema(form: Form) {
  const { kit } = form;
  const line = { kit, isPlane: false };
  const onGrids = notAvailable('it cannot go with the scheme.space chebyshev.');
  return section({
    ...commonSections(form),
    equation: section({
      ...equationKeys(kit),
      potential: formula(line, 't')
        .prefault(0)
        .describe('A formula in `x` and `t`, with a limit at each infinity.'),
      advection: onGrids,
      laser: onGrids,
    })
      .prefault({})
      .describe(MEANINGS.equation),
    domain: domainSection(form, named('none'), {
      usual: 'none',
      otherwise: ' Chebyshev domains reach to infinity, so leave this out.',
      needsLine: 'Chebyshev domains cover a line only.',
    }),
    initial: formula(line).describe('u at t = 0: a formula in `x`, with a limit at each infinity.'),
    scheme: section({
      space: choice(kit, { chebyshev }).describe(
        'Polynomials on domains that cover the whole line.',
      ),
      time: oneWord(['gauss', 'trapezoidal'])
        .default('gauss')
        .describe('They are of order 4 and 2.'),
    }).describe(MEANINGS.scheme),
  });
}

export type CheckedSpectral = z.output<ReturnType<typeof spectralSchema>>;
