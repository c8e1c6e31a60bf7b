import type { Choice } from '../equations/schema-kit.js';
import type { BoundaryOperator, OperatorContext, OperatorKind } from './boundary-operator.js';
import { dirichlet } from './dirichlet.js';
import { neumann } from './neumann.js';
import { robin } from './robin.js';

/** Operators that can join subdomains which share one node. */
export const interfaceOperators = { robin };

/** Operators that can close the domain. */
export const endOperators = { dirichlet, neumann, ...interfaceOperators };

/** An operator's name and options. It can be sent to a worker. */
export type OperatorChoice = Choice<typeof endOperators>;

export function operatorKind({ kind }: OperatorChoice): OperatorKind {
  return endOperators[kind];
}

export function createOperator(choice: OperatorChoice, context: OperatorContext): BoundaryOperator {
  return operatorKind(choice).create(choice, context);
}

export function resolveOperator<Chosen extends OperatorChoice>(
  choice: Chosen,
  context: OperatorContext,
): Chosen {
  return { ...choice, ...operatorKind(choice).resolve?.(choice, context) };
}
