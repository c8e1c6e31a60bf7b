import { oneWord, type SchemaKit, section } from '../../equations/schema-kit.js';

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from it
export function inflowSection(kit: SchemaKit) {
  return section({
    energy: kit.number.describe('The whole energy at t = 0. It must lie above V at its end.'),
    amplitude: kit.positive.default(1).describe('The value of the wave at its end, at t = 0.'),
    side: oneWord(['left', 'right']).default('left').describe('The end at which it enters.'),
  });
}
