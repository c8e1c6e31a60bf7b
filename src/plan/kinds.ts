// The kinds of problem. The code of one is loaded when a run needs it, so a line pays for no other.

import { ALONE, type Ranks } from '../../workers/ranks.js';
import { isManyBody, isPlane, isPolar, isStationary } from '../problem/check.js';
import { NO_EXTENSIONS } from '../research/plugins.js';
import { requireCopiesFit } from '../run/copies.js';
import { type AnyPlan, planLine } from './plan.js';

/** For problems of one kind. */
export type Planner = (given: unknown, ranks?: Ranks) => AnyPlan;

interface Kind {
  matches(given: unknown): boolean;
  load(): Promise<(given: unknown, ranks: Ranks) => AnyPlan>;
}

/** The first that matches counts. With none, the problem is of one particle on a line. */
const KINDS: readonly Kind[] = [
  { matches: isManyBody, load: async () => (await import('../many-body/plan.js')).planManyBody },
  { matches: isPolar, load: async () => (await import('../plane/polar/plan.js')).planPolar },
  {
    matches: (given) => isPlane(given) && isStationary(given),
    load: async () => (await import('../plane/stationary/plan.js')).planStationaryPlane,
  },
  { matches: isPlane, load: async () => (await import('../plane/plan.js')).planPlane },
];

export async function plannerFor(problem: unknown, extensions = NO_EXTENSIONS): Promise<Planner> {
  const planKind = await KINDS.find((kind) => kind.matches(problem))?.load();
  return (given, ranks = ALONE) => {
    const plan = planKind ? planKind(given, ranks) : planLine(given, extensions, ranks);
    requireCopiesFit(plan);
    return plan;
  };
}

export async function planProblem(
  given: unknown,
  extensions = NO_EXTENSIONS,
  ranks = ALONE,
): Promise<AnyPlan> {
  return (await plannerFor(given, extensions))(given, ranks);
}
