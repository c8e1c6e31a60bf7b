// Cuts the discrete equation into pieces, one for each subdomain.

import { Coefficients } from '../../equations/coefficients.js';
import { cellWidth, nodeCount, type NodeRange } from '../../equations/grid.js';
import { READING_LENGTH } from '../../equations/laser.js';
import { hasGain, type Observables } from '../../equations/line.js';
import {
  type ComplexArray,
  complexAt,
  largestPart,
  scale,
  setComplex,
  subtract,
  ZERO,
} from '../../numerics/complex.js';
import type { LaneSpan } from '../../numerics/peaks.js';
import { Scratch } from '../../numerics/scratch.js';
import type { OperatorChoice, OperatorTable } from '../../transmission/registry.js';
import { type Binding, bindingOf, LaserMeter } from '../laser-meter.js';
import type { ObservationBuffers } from '../local-solver.js';
import { subdomainCount, subdomainNodes } from '../partition.js';
import {
  impulses,
  OUTSIDE,
  partnerOf,
  type PortLayout,
  PORTS_PER_SUBDOMAIN,
  type Waveforms,
} from '../ports.js';
import type { Survey } from '../survey.js';
import {
  type Condition,
  conditionAt,
  equationInside,
  outerConditionAt,
  reachOf,
} from './condition.js';
import {
  type Decomposition,
  extentOf,
  ownedNodes,
  ownedOf,
  portsOf,
  servesBoth,
} from './decomposition.js';
import { End, type Trace, Watch } from './end.js';

/** What a local solver keeps of a subdomain, beside its stepper. */
export interface Piece {
  readonly subdomain: number;
  /** With the overlap. */
  readonly nodes: NodeRange;
  /** Left and right. */
  readonly ends: readonly End[];
  readonly survey: Survey;
}

/** The values at t = 0. Its arrays are used again for the next piece. */
export interface SampledPiece {
  readonly piece: Piece;
  readonly potential: ComplexArray;
  readonly initial: ComplexArray;
}

export class Pieces {
  readonly coefficients: Coefficients;
  /** Free between calls. */
  readonly scratch = new Scratch();
  /** One step of g = 1 at every left port, and at every right port. */
  readonly impulses: readonly Waveforms[];
  private readonly ports: PortLayout;
  /** The subdomain and the node at which the arrays of this rank begin. */
  private readonly firstSubdomain: number;
  private readonly firstNode: number;
  /** Under a laser. A subdomain gets its meter once there is something to read. */
  private readonly binding?: Binding;
  private readonly meters = new Map<Piece, LaserMeter>();

  constructor(
    readonly decomposition: Decomposition,
    private readonly operators: OperatorTable,
  ) {
    const { equation } = decomposition;
    this.coefficients = new Coefficients(equation);
    this.binding = equation.laser && bindingOf(equation, equation.laser);
    this.ports = portsOf(decomposition);
    this.firstSubdomain = ownedOf(decomposition).from;
    this.firstNode = ownedNodes(decomposition).first;
    this.impulses = impulses(this.ports, 1);
  }

  sample(subdomain: number): SampledPiece {
    const { coefficients } = this;
    const nodes = extentOf(this.decomposition, subdomain);
    const ends = [0, 1].map((side) => this.endOf(subdomain, nodes, side));
    const potential = coefficients.potential(nodes);
    const initial = this.initialOf({ nodes, ends });
    const survey = {
      amplitude: Math.max(largestPart(initial), this.amplitudeEntering(ends)),
      hasGain: coefficients.mayGain || hasGain(potential) || this.startsWithGain(nodes, initial),
    };
    return { piece: { subdomain, nodes, ends, survey }, potential, initial };
  }

  /** Whether it has an outer end that needs the wave. */
  readsWave(subdomain: number): boolean {
    const { equation, outerEnds, partition } = this.decomposition;
    return outerEnds.some(
      (choice, side) =>
        subdomain === side * (subdomainCount(partition) - 1) &&
        reachOf(equation, this.operators, choice, 2 * side - 1) !== undefined,
    );
  }

  /** A subdomain answers for the cells between its cuts, and for all their nodes but the last. */
  spanOf({ subdomain, nodes }: Piece): Omit<LaneSpan, 'lane'> {
    const { equation, partition } = this.decomposition;
    const core = subdomainNodes(partition, subdomain);
    const to = core.last === equation.grid.cells ? nodeCount(equation.grid) : core.last;
    return { origin: nodes.first, from: core.first, to };
  }

  measure(piece: Piece, values: ComplexArray, level: number): Observables {
    return this.coefficients.measure(...this.coreOf(piece, values), level);
  }

  /** Into its own place in one row of `ObservationBuffers.readings`. */
  takeReading(
    piece: Piece,
    values: ComplexArray,
    level: number,
    { readings, row }: { readings: Float64Array; row: number },
  ): void {
    const place =
      (row * this.ports.count) / PORTS_PER_SUBDOMAIN + piece.subdomain - this.firstSubdomain;
    const [, u] = this.coreOf(piece, values);
    this.meterOf(piece).read(u, level, readings.subarray(READING_LENGTH * place));
  }

  /** The slope is that of the last cell. */
  traceAt({ nodes }: Piece, { node, own }: End, values: ComplexArray, level: number): Trace {
    const { coefficients } = this;
    const place = { node: nodes.first + node, normal: own.site.normal };
    const value = complexAt(values, node);
    const rise = subtract(value, complexAt(values, node - place.normal));
    const term = coefficients.nonlinearTerm(
      { first: place.node, last: place.node },
      values.subarray(2 * node, 2 * node + 2),
      level,
    );
    return {
      value,
      slope: scale(1 / cellWidth(equationInside(coefficients, place).grid), rise),
      nonlinear: term ? complexAt(term, 0) : ZERO,
    };
  }

  observe(
    piece: Piece,
    values: ComplexArray,
    level: number,
    { field, shares }: ObservationBuffers,
  ): void {
    if (shares) {
      const { mass, energy } = this.measure(piece, values, level);
      shares.set([mass, energy], 2 * (piece.subdomain - this.firstSubdomain));
    }
    const { origin, from, to } = this.spanOf(piece);
    field.set(values.subarray(2 * (from - origin), 2 * (to - origin)), 2 * (from - this.firstNode));
  }

  private initialOf({ nodes, ends }: Pick<Piece, 'nodes' | 'ends'>): ComplexArray {
    const initial = this.coefficients.initial(nodes);
    for (const { isWall, node } of ends) if (isWall) setComplex(initial, node, 0, 0);
    return initial;
  }

  /** The nodes between its cuts, and the values there. */
  private coreOf({ subdomain, nodes }: Piece, values: ComplexArray): [NodeRange, ComplexArray] {
    const core = subdomainNodes(this.decomposition.partition, subdomain);
    const offset = core.first - nodes.first;
    return [core, values.subarray(2 * offset, 2 * (core.last - nodes.first + 1))];
  }

  private meterOf(piece: Piece): LaserMeter {
    const { decomposition, binding, meters } = this;
    const meter =
      meters.get(piece) ??
      new LaserMeter(
        decomposition.equation,
        binding as Binding,
        ...this.coreOf(piece, this.initialOf(piece)),
      );
    meters.set(piece, meter);
    return meter;
  }

  /** An empty domain has no other measure for what is small. */
  private amplitudeEntering([left, right]: readonly End[]): number {
    const { inflow } = this.decomposition.equation;
    return inflow && { left, right }[inflow.side].isOuter ? inflow.amplitude : 0;
  }

  private startsWithGain(nodes: NodeRange, initial: ComplexArray): boolean {
    const term = this.coefficients.nonlinearTerm(nodes, initial, 0);
    return term !== undefined && hasGain(term);
  }

  private endOf(subdomain: number, { first, last }: NodeRange, side: number): End {
    const { equation, outerEnds, joints, overlap } = this.decomposition;
    const { ports } = this;
    const port = PORTS_PER_SUBDOMAIN * (subdomain - this.firstSubdomain) + side;
    const partner = partnerOf(ports, port);
    const normal = 2 * side - 1;
    const node = side * (last - first);
    if (partner === OUTSIDE) {
      const place = { node: first + node, normal };
      return new End(
        equation,
        node,
        outerConditionAt(this.coefficients, this.operators, outerEnds[side], place),
      );
    }
    const joint = joints[subdomain % joints.length];
    const own = this.condition(joint.own, first + node, normal);
    const theirNode = node - normal * overlap;
    const theirs = equationInside(this.coefficients, { node: first + theirNode, normal: -normal });
    const ours = equationInside(this.coefficients, { node: first + node, normal });
    const reply =
      servesBoth(joint, overlap, this.operators) && cellWidth(theirs.grid) === cellWidth(ours.grid)
        ? own
        : this.condition(joint.reply ?? joint.own, first + theirNode, -normal);
    const probe =
      overlap > 0 || own.pinsValue
        ? ([new Watch(theirNode), new Watch(theirNode - normal)] as const)
        : undefined;
    const between = equationInside(this.coefficients, { node: first + theirNode, normal });
    return new End(between, node, own, { ports, port, partner, reply, probe });
  }

  private condition(choice: OperatorChoice, node: number, normal: number): Condition {
    return conditionAt(this.coefficients, this.operators, choice, { node, normal });
  }
}
