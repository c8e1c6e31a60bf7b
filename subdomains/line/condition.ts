import type { Coefficients } from '../../equations/coefficients.js';
import { fillsLead, type Inflow } from '../../equations/inflow.js';
import { equationAt, type LineEquation } from '../../equations/line.js';
import { add, type Complex, complexAt, multiply } from '../../numerics/complex.js';
import type { BoundaryOperator, Terms } from '../../transmission/boundary-operator.js';
import { Lead } from '../../transmission/lead.js';
import {
  type OperatorChoice,
  operatorContext,
  type OperatorTable,
  useOf,
} from '../../transmission/registry.js';
import type { Origin } from '../local-solver.js';
import { LineSite } from './site.js';

/** See `OperatorKind`. */
interface Traits {
  readonly readsWave?: boolean;
  readonly hasGhost?: boolean;
  /** For an outer end whose lead holds a wave. */
  readonly inflow?: Inflow;
}

/** An operator at its site, with the memory to go back to for each origin of a sweep. */
export class Condition {
  readonly pinsValue: boolean;
  readonly readsWave: boolean;
  readonly hasGhost: boolean;
  private operator: BoundaryOperator;
  /** Sweeps from rest have an operator of their own, so that they leave the run's history alone. */
  private readonly tracks: Partial<Record<Origin, { operator: BoundaryOperator; memory: unknown }>>;

  constructor(
    private readonly create: (origin: Origin) => BoundaryOperator,
    readonly site: LineSite,
    { readsWave = false, hasGhost = false }: Traits = {},
  ) {
    this.readsWave = readsWave;
    this.hasGhost = hasGhost;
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

interface Place {
  readonly node: number;
  readonly normal: number;
}

/** An operator goes by the cell on its own side. */
export function equationInside(
  { equation }: Pick<Coefficients, 'equation'>,
  { node, normal }: Place,
): LineEquation {
  return equationAt(equation, normal > 0 ? node - 1 : node);
}

export function conditionAt(
  coefficients: Coefficients,
  operators: OperatorTable,
  choice: OperatorChoice,
  place: Place,
  traits?: Traits,
): Condition {
  const { node, normal } = place;
  const context = operatorContext(equationInside(coefficients, place));
  const site = new LineSite(coefficients, node, normal);
  const potential = site.firstPotential;
  const create = (origin: Origin): BoundaryOperator => {
    const post = { ...place, coefficients, isAtRest: origin === 'rest' };
    const operator = operators[choice.kind].create(choice, context, potential, post);
    if (!traits?.inflow || post.isAtRest) return operator;
    const value = complexAt(coefficients.initial({ first: node, last: node }), 0);
    return new Lead(operator, traits.inflow, { choice, normal, potential, value }, context);
  };
  return new Condition(create, site, traits);
}

/** The cells that an outer end looks at, if it needs the wave. */
export function reachOf(
  equation: LineEquation,
  operators: OperatorTable,
  choice: OperatorChoice,
  normal: number,
): number | undefined {
  const place = { node: normal > 0 ? equation.grid.cells : 0, normal };
  return operators[choice.kind].readsWave?.(choice, useOf(equationInside({ equation }, place)));
}

export function outerConditionAt(
  coefficients: Coefficients,
  operators: OperatorTable,
  choice: OperatorChoice,
  place: Place,
): Condition {
  const { inflow } = coefficients.equation;
  return conditionAt(coefficients, operators, choice, place, {
    readsWave: reachOf(coefficients.equation, operators, choice, place.normal) !== undefined,
    hasGhost: operators[choice.kind].hasGhost,
    inflow: operators[choice.kind].isLead && fillsLead(inflow, place.normal) ? inflow : undefined,
  });
}

/** S v. */
export function applyTerms({ present, past }: Terms, trace: Complex): Complex {
  return add(multiply(present, trace), past);
}
