// ∂n v = 0, that is S = 0.

import { MemorylessOperator, type OperatorKind } from './boundary-operator.js';

export const neumann = {
  create: () => new MemorylessOperator({ re: 0, im: 0 }),
} satisfies OperatorKind;
