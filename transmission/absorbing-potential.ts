// The adaptive layer of Stimming, Wen and Mauser (Comput. Methods Appl. Math., 2024,
// doi:10.1515/cmam-2023-0096). At the depth ξ of a layer of width D, i u_t = −a u_xx + … gains the
// potential
//
//     −(1 + i) C (2ξ/D)⁵,     or in the imaginary variant     −i C (2ξ/D)⁵
//
// It is no boundary operator: `subdomains/fourier/` holds its nodes with those of the domain.

import { oneWord, type SchemaKit } from '../equations/schema-kit.js';
import type { Complex } from '../numerics/complex.js';
import type { OperatorKind } from './boundary-operator.js';

/** The options with every choice made. */
export interface AbsorbingLayer {
  readonly width: number;
  readonly variant: 'complex' | 'imaginary';
  readonly strength?: number;
}

export const USUAL_VARIANT = 'complex';

/** The potential for C = 1, at ξ/D. Its negative real part speeds a wave up, which helps to absorb it. */
export function profileAt(depth: number, variant: AbsorbingLayer['variant']): Complex {
  const size = (2 * depth) ** 5;
  return { re: variant === 'complex' ? -size : 0, im: -size };
}

/** C for a wave e^(iKx): the paper's fit to the best values. It has a = 1, and a potential scales with a. */
export function strengthFor(wavenumber: number, width: number, kinetic: number): number {
  const fit = Math.min(22, 880.42 / (wavenumber * width) + 1.0475);
  return (kinetic * wavenumber ** 2 * fit) / 100;
}

export const absorbingPotential = {
  options: (kit: SchemaKit) => ({
    width: kit.positive
      .optional()
      .describe(
        'Of the layer, which lies outside the domain. By default about 10 √(kinetic · `time.end`).',
      ),
    variant: oneWord(['complex', 'imaginary'])
      .default(USUAL_VARIANT)
      .describe('The potential is −(1 + i) C (2ξ/width)⁵ at the depth ξ, or −i C (2ξ/width)⁵.'),
    strength: kit.positive
      .optional()
      .describe('A fixed C. By default it follows the wavenumber in the layer at every step.'),
  }),
  assumes: ['empty'],
} satisfies Pick<OperatorKind, 'options' | 'assumes'>;
