// v = g: a hard wall at an outer end, and the classical Schwarz method at an interface.

import { ZERO } from '../numerics/complex.js';
import { memoryless, type OperatorKind } from './boundary-operator.js';

export const dirichlet = {
  create: () => ({ ...memoryless(ZERO), pinsValue: true }),
} satisfies OperatorKind;
