// The shape of a problem with `equation.kind: fractional`.

import type { z } from 'zod';
import {
  choice,
  named,
  notAvailable,
  oneWord,
  type SchemaKit,
  section,
} from '../../../equations/schema-kit.js';
import { MEANINGS, oneOrList, orAutomatic } from '../../problem/sections.js';
import {
  commonSections,
  domainSection,
  type Form,
  formula,
  layerAngle,
  layerOptions,
  profile,
} from '../sections.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

const boundaries = {
  ...named('periodic', 'dirichlet'),
  pml: {
    options: (kit: SchemaKit) => ({
      ...layerOptions(kit, { profile: 'power', power: 2, strength: 2 }),
      angle: layerAngle(kit),
    }),
  },
};

function eigenvalue(kit: SchemaKit) {
  return orAutomatic(kit.positive).describe(
    'The k² about which it is best. By default the mean of `initial`.',
  );
}

const spaces = {
  fourier: {},
  pade: {
    options: (kit: SchemaKit) => ({
      terms: kit.count.default(8).describe('Each is one sparse solve.'),
      angle: kit.number
        .refine(
          (angle) => angle <= 0 && angle > -Math.PI,
          'must be in (-pi, 0]. A positive one is unstable.',
        )
        .default(0)
        .describe('By which the branch cut is turned, in radians.'),
      eigenvalue: eigenvalue(kit),
    }),
  },
  'matrix-power': {
    options: (kit: SchemaKit) => ({
      steps: kit.count
        .default(32)
        .describe('Each is one sparse solve. The error falls as their inverse.'),
      eigenvalue: eigenvalue(kit),
    }),
  },
};

export function fractionalSchema(form: Form) {
  const { kit } = form;
  return section({
    ...commonSections(form),
    equation: section({
      kind: oneWord(['fractional']).describe('i u_t = kinetic · (−Δ)^power u + potential · u.'),
      power: oneOrList(
        kit.positive.refine((power) => power < 1, 'must be less than 1. It is the s of (-Δ)^s.'),
      ).describe('Between 0 and 1, or a list for a sum of such terms.'),
      kinetic: oneOrList(formula(form))
        .prefault(1)
        .describe('A positive formula in the position, or a list with one for each power.'),
      potential: profile(form, 'potential')
        .prefault(0)
        .describe('A real formula in the position, or a data file.'),
      nonlinearity: notAvailable(
        'this equation is linear. The equation.kind coupled has a power and a nonlinearity.',
      ),
    }).describe(MEANINGS.equation),
    domain: domainSection(form, boundaries, { usual: 'pml' }),
    initial: profile(form, 'state').describe('u at t = 0.'),
    scheme: section({
      space: choice(kit, spaces)
        .prefault('fourier')
        .describe('How the power of the stretched Laplacian is taken.'),
      time: oneWord(['midpoint']).default('midpoint').describe('It is Crank–Nicolson.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
  });
}

export type CheckedFractional = z.output<ReturnType<typeof fractionalSchema>>;
