// The preconditioned method of Besse and Xing (Numer. Algorithms 74, 2017):
//
//     g ← g + (I − L₀)⁻¹ (R(g) − g)
//
// L₀ is the interface matrix of the free equation. It carries information across all subdomains at
// once, and is inverted by marching in time.

import { addScaled } from '../../numerics/vectors.js';
import type { InterfaceMethodKind } from './interface-method.js';
import { iterativeMethod } from './iteration.js';
import { matrixBytes, systemOf } from './matrix.js';

export const preconditioned = {
  family: 'accelerated',
  measuresResidual: true,
  usesFreeMatrix: true,
  bytes: matrixBytes,
  async create(context) {
    const { sweeper, pacer } = context;
    const free = systemOf(await context.freeMatrix(), sweeper);
    return iterativeMethod(context, (window) => ({
      async update(g, result, origin) {
        await sweeper.sweep(g, result, window, origin);
        await pacer.run(free.solve(addScaled(result, -1, g), window.to - window.from));
      },
    }));
  },
} satisfies InterfaceMethodKind;
