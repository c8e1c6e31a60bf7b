// v = g: a hard wall at an outer end, and the classical Schwarz method at an interface.

import { ZERO } from '../numerics/complex.js';
import { memoryless, type OperatorKind } from './boundary-operator.js';

export const dirichlet = {
  objection: (_options, { overlap }) =>
    overlap === 0
      ? 'without overlap, neighbours would only hand the same value back and forth. Set solver.overlap to 1 or more, or use robin.'
      : undefined,
  create: () => ({ ...memoryless(ZERO), pinsValue: true }),
} satisfies OperatorKind;
