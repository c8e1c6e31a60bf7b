// ∂n v = g, that is S = 0.

import { ZERO } from '../numerics/complex.js';
import { memoryless, type OperatorKind } from './boundary-operator.js';

export const neumann = { startsLevel: true, create: () => memoryless(ZERO) } satisfies OperatorKind;
