// The tridiagonal schemes, which can be decomposed.

import { automaticMethod } from './automatic.js';
import { planLineEnd } from './line-ends.js';
import type { FamilyPlanner } from './route.js';
import { schwarzRoute } from './schwarz-route.js';
import { singleDomainRoute } from './single-domain-route.js';

export const lineFamily: FamilyPlanner = {
  planEnd: planLineEnd,
  route(context, forAuto) {
    const { solver } = context.problem;
    if (solver.method.kind === 'single-domain') return singleDomainRoute(context);
    if (solver.method.kind !== 'auto') return schwarzRoute(solver.method, context);
    return schwarzRoute({ kind: forAuto ?? automaticMethod(solver, context.character) }, context);
  },
};
