import { cellWidth } from '../equations/grid.js';
import { characterOf, type LineEquation } from '../equations/line.js';
import { advective } from './advective.js';
import { background } from './background.js';
import type { OperatorContext, OperatorKind, Use } from './boundary-operator.js';
import { dirichlet } from './dirichlet.js';
import { gauge } from './gauge.js';
import { neumann } from './neumann.js';
import { pade } from './pade.js';
import { pml } from './pml.js';
import { potential } from './potential.js';
import { relay } from './relay.js';
import { robin } from './robin.js';
import { transparent } from './transparent.js';
import { transport } from './transport.js';

/** Operators that can join subdomains of a line. `docs/architecture.md` says how to add one. */
export const interfaceOperators = { dirichlet, robin, potential, gauge, pade, transparent, pml };

/** Operators that can close the domain. */
export const endOperators = {
  ...interfaceOperators,
  neumann,
  background,
  relay,
  advective,
  transport,
};

/** Ours, and perhaps a user's too. */
export type OperatorTable = Readonly<Record<string, OperatorKind>>;

/** An operator's name and options. It can be sent to a worker. */
export interface OperatorChoice {
  readonly kind: string;
  readonly [option: string]: unknown;
}

/** Whether this name stands for a plugin's operator, which may hide one of ours. */
export function isPlugin(kind: string, table: OperatorTable): boolean {
  return table[kind] !== (endOperators as OperatorTable)[kind];
}

/** Empty for an end that is no operator, such as an absorbing potential. */
export function traitsOf({ kind }: OperatorChoice, table: OperatorTable): Partial<OperatorKind> {
  return Object.hasOwn(table, kind) ? table[kind] : {};
}

export function operatorContext({
  grid,
  kinetic,
  timeStep,
  massCoupling,
}: Pick<LineEquation, 'grid' | 'kinetic' | 'timeStep' | 'massCoupling'>): OperatorContext {
  return { kinetic, timeStep, cellWidth: cellWidth(grid), massCoupling };
}

/** `overlap` is left out for an outer end. */
export function useOf(equation: LineEquation, overlap?: number): Use {
  const duration = equation.time.end;
  return { ...operatorContext(equation), ...characterOf(equation), overlap, duration, equation };
}
