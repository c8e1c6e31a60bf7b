// The shape of a problem with `equation.kind: klein-gordon`.

import type { z } from 'zod';
import {
  choice,
  named,
  notAvailable,
  oneWord,
  type SchemaKit,
  section,
} from '../../../equations/schema-kit.js';
import { MEANINGS } from '../../problem/sections.js';
import {
  commonSections,
  domainSection,
  type Form,
  layerOptions,
  nonlinearity,
  profile,
} from '../sections.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

/** What GMRES leaves of a step acts as a force over Δt², so it counts for more than in an equation of order 1. */
const TOLERANCE = 1e-12;

const boundaries = {
  ...named('periodic', 'dirichlet'),
  pml: {
    options: (kit: SchemaKit) => ({
      ...layerOptions(kit, { profile: 'pole', power: 3, strength: 4 }),
      angle: notAvailable('the stretch must be real for this equation. Any other is unstable.'),
    }),
  },
  'damping-pml': {
    options: (kit: SchemaKit) => ({
      ...layerOptions(kit, { profile: 'plateau', power: 8, strength: 8 }),
      profile: oneWord(['plateau', 'power'])
        .default('plateau')
        .describe('The shape of σ, which must be finite.'),
      shift: kit.nonNegative.default(0).describe('The α by which the frequency is shifted.'),
    }),
  },
};

export function kleinGordonSchema(form: Form) {
  const { kit } = form;
  return section({
    ...commonSections(form, TOLERANCE),
    equation: section({
      kind: oneWord(['klein-gordon']).describe('ε² u_tt − Δu + u/ε² + nonlinearity · u = 0.'),
      epsilon: kit.positive
        .refine((epsilon) => epsilon <= 1, 'must be at most 1.')
        .default(1)
        .describe('1 is the classical regime, and a small one the non-relativistic.'),
      nonlinearity: nonlinearity(form),
    }).describe(MEANINGS.equation),
    domain: domainSection(form, boundaries, { usual: 'pml' }),
    initial: profile(form, 'state').describe('u at t = 0.'),
    initialVelocity: profile(form, 'state').prefault(0).describe('u_t at t = 0.'),
    scheme: section({
      space: choice(kit, named('fourier', 'fd2'))
        .prefault('fourier')
        .describe('Only `fd2` can be decomposed.'),
      time: oneWord(['semi-implicit', 'exponential'])
        .optional()
        .describe('By default the first, and the second for a `damping-pml`.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
  });
}

export type CheckedKleinGordon = z.output<ReturnType<typeof kleinGordonSchema>>;
