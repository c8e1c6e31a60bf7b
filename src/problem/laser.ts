import { oneWord, type SchemaKit, section } from '../../equations/schema-kit.js';
import { realFormula } from './formulas.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from it
export function laserSection(kit: SchemaKit) {
  return section({
    field: realFormula(kit, 't').describe(
      'E(t), a real formula in `t`. It adds x E(t) to the potential.',
    ),
    gauge: oneWord(['length', 'velocity'])
      .default('length')
      .describe('The one that is discretised. The results are always in the length gauge.'),
    ionisationRadius: kit.positive
      .optional()
      .describe('Mass beyond this |x| counts as ionised, as does any that has left the domain.'),
  });
}
