// The interface-matrix method of Besse and Xing (Numer. Algorithms 74, 2017):  g ← L g + d.
//
// It takes the iterates of the classical method, but L and d are built first, so that no subdomain
// is solved during the iteration.

import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { addScaled, setScaled } from '../../numerics/vectors.js';
import type { Waveforms } from '../../subdomains/ports.js';
import type { InterfaceMethodKind, MethodContext, MethodUse } from './interface-method.js';
import { type IterationMap, iterativeMethod } from './iteration.js';
import { matrixBytes, matrixFrom, measureMatrix, objectionToMatrix } from './matrix.js';
import { type InterfaceProduct, productOf } from './system.js';

function explicitMap(
  { pacer }: MethodContext,
  product: InterfaceProduct,
  source: Waveforms,
  steps: number,
): IterationMap {
  return {
    async update(g, result, origin) {
      await pacer.run(product.addTo(setScaled(result, -1, g), g, steps));
      if (origin === 'committed') addScaled(result, 1, source);
    },
  };
}

function objection(use: MethodUse): string | undefined {
  if (!use.isImplicit) return objectionToMatrix(use);
  return (
    'a nonlinear midpoint step has no interface matrix. Use the method direct or ' +
    'preconditioned, or scheme.time relaxation with solver.window 1.'
  );
}

export const interfaceMatrix = {
  family: 'accelerated',
  measuresResidual: false,
  objection,
  bytes: (ports, window) => matrixBytes(ports, window) + COMPLEX_BYTES * ports.count * window,
  async create(context) {
    const { sweeper } = context;
    if (context.character.varies) {
      return iterativeMethod(context, async ({ from }) => {
        const { source, responses } = await sweeper.linearise(from);
        return explicitMap(
          context,
          productOf(matrixFrom(sweeper.ports, responses), sweeper),
          source,
          1,
        );
      });
    }
    const matrix = await measureMatrix(sweeper, context.window);
    const product = productOf(matrix, sweeper);
    return iterativeMethod(context, async (window, length) => {
      const source = new Float64Array(length);
      await sweeper.source(source, window);
      return explicitMap(context, product, source, window.to - window.from);
    });
  },
} satisfies InterfaceMethodKind;
