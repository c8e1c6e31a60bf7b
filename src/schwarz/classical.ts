// Classical Schwarz waveform relaxation:  g ← R(g).
//
// Information crosses one subdomain a sweep, so the count of iterations grows with their number.

import type { StepRange } from '../../equations/time-grid.js';
import { addScaled } from '../../numerics/vectors.js';
import type { InterfaceMethodKind, SweepContext } from './interface-method.js';
import { type IterationMap, iterativeMethod } from './iteration.js';

export function sweepMap({ sweeper }: SweepContext): (window: StepRange) => IterationMap {
  return (window) => ({
    async update(g, result, origin) {
      await sweeper.sweep(g, result, window, origin);
      addScaled(result, -1, g);
    },
  });
}

export const classical = {
  family: 'accelerated',
  measuresResidual: true,
  bytes: () => 0,
  create: (context) => Promise.resolve(iterativeMethod(context, sweepMap(context))),
} satisfies InterfaceMethodKind<object, SweepContext>;
