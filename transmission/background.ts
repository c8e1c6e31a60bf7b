// An end for a wave that tends to A e^{ikx} (Bao, Tang and Xu, J. Comput. Phys. 235, 2013):
//
//     u_x = i k u,     that is     S = −i n k
//
// It holds while no soliton is near.

import type { SchemaKit } from '../equations/schema-kit.js';
import { memoryless, type OperatorKind, type Use } from './boundary-operator.js';

export interface BackgroundOptions {
  readonly wavenumber?: number;
}

export function wavenumberOption(kit: SchemaKit): ReturnType<SchemaKit['number']['optional']> {
  return kit.number
    .optional()
    .describe('The k of the background e^(ikx). By default `scheme.carrier`, or 0.');
}

export function backgroundWavenumber({ wavenumber }: BackgroundOptions, { equation }: Use): number {
  return wavenumber ?? equation.carrier?.wavenumber ?? 0;
}

export const background = {
  options: (kit) => ({ wavenumber: wavenumberOption(kit) }),
  hasGhost: true,
  assumes: ['undisturbed'],
  feeds: true,
  startsLevel: true,
  holdsBackground: true,
  resolve: (options, use) => ({ wavenumber: backgroundWavenumber(options, use) }),
  create: ({ wavenumber = 0 }, _context, _potential, post) =>
    memoryless({ re: 0, im: -(post?.normal ?? 1) * wavenumber }),
} satisfies OperatorKind<BackgroundOptions>;
