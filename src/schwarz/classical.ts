// Classical Schwarz waveform relaxation:  g ← R(g).
//
// Information crosses one subdomain a sweep, so the count of iterations grows with their number.

import { addScaled } from '../../numerics/vectors.js';
import type { InterfaceMethodKind } from './interface-method.js';
import { iterativeMethod } from './iteration.js';

export const classical = {
  family: 'accelerated',
  measuresResidual: true,
  bytes: () => 0,
  create: (context) =>
    Promise.resolve(
      iterativeMethod(context, (window) => ({
        async update(g, result, origin) {
          await context.sweeper.sweep(g, result, window, origin);
          addScaled(result, -1, g);
        },
      })),
    ),
} satisfies InterfaceMethodKind;
