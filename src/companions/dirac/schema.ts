// The shape of a problem with `equation.kind: dirac`.

import { z } from 'zod';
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
  formula,
  layerAngle,
  layerOptions,
  profile,
} from '../sections.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

const boundaries = {
  periodic: {},
  pml: {
    options: (kit: SchemaKit) => ({
      ...layerOptions(kit, { profile: 'power', power: 3, strength: 4 }),
      angle: layerAngle(kit),
      variant: oneWord(['signed', 'plain'])
        .default('signed')
        .describe('`plain` is the published layer, in which waves of negative energy grow.'),
    }),
  },
};

export function diracSchema(form: Form) {
  const { kit } = form;
  const notSpinor = 'must be a list of two components.';
  return section({
    ...commonSections(form),
    equation: section({
      kind: oneWord(['dirac']).describe(
        'i u_t = [α·(−ic∇ − A) + β mc² + V] u, for two components.',
      ),
      lightSpeed: kit.positive.default(1).describe('c. It is 137.036 in atomic units.'),
      mass: kit.nonNegative.default(1).describe('m.'),
      potential: profile(form, 'potential', 't')
        .prefault(0)
        .describe('A real formula in the position and `t`, or a data file.'),
      vectorPotential: section({
        x: formula(form, 't')
          .optional()
          .describe('Its component along x: a real formula in the position and `t`.'),
        y: formula(form, 't').optional().describe('Its component along y.'),
      })
        .optional()
        .describe('A, with the charge in it.'),
      nonlinearity: notAvailable('the Dirac equation is linear.'),
    }).describe(MEANINGS.equation),
    domain: domainSection(form, boundaries, { usual: 'pml' }),
    initial: z
      .array(profile(form, 'state'), notSpinor)
      .length(2, notSpinor)
      .describe('The two components at t = 0.'),
    initialEnergies: oneWord(['all', 'positive', 'negative'])
      .default('all')
      .describe('The part of `initial` that is kept, by the sign of its free energy.'),
    scheme: section({
      space: choice(kit, named('fourier')).prefault('fourier').describe('Derivatives by the FFT.'),
      time: oneWord(['strang']).default('strang').describe('A splitting of order 2.'),
    })
      .prefault({})
      .describe(MEANINGS.scheme),
  });
}

export type CheckedDirac = z.output<ReturnType<typeof diracSchema>>;
