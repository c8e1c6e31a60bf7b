import { cellWidth } from '../equations/grid.js';
import type { LineEquation } from '../equations/line.js';
import type { OperatorContext, OperatorKind } from './boundary-operator.js';
import { dirichlet } from './dirichlet.js';
import { gauge } from './gauge.js';
import { neumann } from './neumann.js';
import { pade } from './pade.js';
import { potential } from './potential.js';
import { robin } from './robin.js';
import { transparent } from './transparent.js';

/** Operators that can join subdomains. */
export const interfaceOperators = { dirichlet, robin, potential, gauge, pade, transparent };

/** Operators that can close the domain. */
export const endOperators = { ...interfaceOperators, neumann };

/** Ours, and perhaps a user's too. */
export type OperatorTable = Readonly<Record<string, OperatorKind>>;

/** An operator's name and options. It can be sent to a worker. */
export interface OperatorChoice {
  readonly kind: string;
  readonly [option: string]: unknown;
}

export function operatorContext({
  grid,
  kinetic,
  timeStep,
  massCoupling,
}: Pick<LineEquation, 'grid' | 'kinetic' | 'timeStep' | 'massCoupling'>): OperatorContext {
  return { kinetic, timeStep, cellWidth: cellWidth(grid), massCoupling };
}
