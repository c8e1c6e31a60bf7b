import type { Coefficients } from '../../equations/coefficients.js';
import { add, type Complex, multiply } from '../../numerics/complex.js';
import type { BoundaryOperator, Terms } from '../../transmission/boundary-operator.js';
import {
  type OperatorChoice,
  operatorContext,
  type OperatorTable,
} from '../../transmission/registry.js';
import type { Origin } from '../local-solver.js';
import { LineSite } from './site.js';

/** An operator at its site, with the memory to go back to for each origin of a sweep. */
export class Condition {
  readonly pinsValue: boolean;
  private operator: BoundaryOperator;
  /** Sweeps from rest have an operator of their own, so that they leave the run's history alone. */
  private readonly tracks: Partial<Record<Origin, { operator: BoundaryOperator; memory: unknown }>>;

  constructor(
    private readonly create: (origin: Origin) => BoundaryOperator,
    readonly site: LineSite,
  ) {
    this.operator = create('committed');
    this.pinsValue = this.operator.pinsValue ?? false;
    this.tracks = {};
    this.keep('committed');
  }

  rewind(origin: Origin): void {
    const track = this.tracks[origin];
    this.operator = track?.operator ?? this.create(origin);
    if (track) this.operator.restore?.(track.memory);
    else this.keep(origin);
  }

  keep(origin: Origin): void {
    this.tracks[origin] = { operator: this.operator, memory: this.operator.save?.() };
  }

  /** As it was at the last commit. */
  get memory(): unknown {
    return this.tracks.committed?.memory;
  }

  /** Takes on the memory that another such condition had. */
  inherit(memory: unknown): void {
    this.rewind('committed');
    this.operator.restore?.(memory);
    this.keep('committed');
  }

  terms(): Terms {
    return this.operator.terms(this.site);
  }

  /** The operator gets a copy, which it may keep. */
  record({ re, im }: Complex): void {
    this.operator.record?.({ re, im }, this.site);
  }
}

export function conditionAt(
  coefficients: Coefficients,
  operators: OperatorTable,
  choice: OperatorChoice,
  { node, normal }: { readonly node: number; readonly normal: number },
): Condition {
  const context = operatorContext(coefficients.equation);
  const site = new LineSite(coefficients, node, normal);
  const create = (origin: Origin): BoundaryOperator =>
    operators[choice.kind].create(choice, context, site.firstPotential, {
      node,
      normal,
      coefficients,
      isAtRest: origin === 'rest',
    });
  return new Condition(create, site);
}

/** S v. */
export function applyTerms({ present, past }: Terms, trace: Complex): Complex {
  return add(multiply(present, trace), past);
}
