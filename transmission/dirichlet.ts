// v = 0: a hard wall.

import { MemorylessOperator, type OperatorKind } from './boundary-operator.js';

export const dirichlet = {
  create: () => new MemorylessOperator({ re: 0, im: 0 }, true),
} satisfies OperatorKind;
