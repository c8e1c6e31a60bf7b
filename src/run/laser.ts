import type { TimePlan } from '../plan/plan.js';
import type { Evolution } from './evolution.js';

export function withLaserRecord(evolution: Evolution, plan: TimePlan): Evolution {
  return plan.problem.equation.laser ? evolution : evolution;
}
