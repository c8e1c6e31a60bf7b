import { z } from 'zod';
import type { Formula } from '../../equations/formula/read.js';
import { isComplex } from '../../equations/formula/analyse.js';
import {
  byForm,
  type NumberInput,
  numberOrFormula,
  oneWord,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

type CheckedPulse = Formula & { readonly given: NumberInput };

function pulse(kit: SchemaKit): z.ZodType<CheckedPulse, NumberInput> {
  const formula = (kit.field('t') as z.ZodType<CheckedPulse>).refine(
    ({ expression }) => !isComplex(expression),
    'must be real.',
  );
  const refused = z.never('must be a formula in t, and not a function.');
  return byForm(
    (value) => (typeof value === 'function' ? refused : formula),
    () => [numberOrFormula],
  );
}

export function laserSection(kit: SchemaKit) {
  return section({
    field: pulse(kit).describe('E(t), a real formula in `t`. It adds x E(t) to the potential.'),
    gauge: oneWord(['length', 'velocity'])
      .default('length')
      .describe('The one that is discretised. The results are always in the length gauge.'),
    ionisationRadius: kit.positive
      .optional()
      .describe('Mass beyond this |x| counts as ionised, as does any that has left the domain.'),
  });
}
