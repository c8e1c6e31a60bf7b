// Cuts the discrete equation into pieces, one for each subdomain.

import { createSampler, type Sampler } from '../../equations/field.js';
import { nodeCount } from '../../equations/grid.js';
import { assembleSystem, hasGain, type LineEquation, measure } from '../../equations/line.js';
import { type ComplexArray, largestPart } from '../../numerics/complex.js';
import { Scratch } from '../../numerics/scratch.js';
import type { Tridiagonal } from '../../numerics/tridiagonal.js';
import type { BoundaryOperator } from '../../transmission/boundary-operator.js';
import { createOperator, type OperatorChoice } from '../../transmission/registry.js';
import type { ObservationBuffers } from '../local-solver.js';
import { type Partition, subdomainCount, subdomainNodes } from '../partition.js';
import { OUTSIDE, partnerOf, type PortLayout, portLayout, PORTS_PER_SUBDOMAIN } from '../ports.js';
import type { Survey } from '../survey.js';
import { closeEnd, End } from './end.js';

/** The conditions at the left and right end of the domain. A periodic domain has none. */
export type OuterEnds = readonly [] | readonly [OperatorChoice, OperatorChoice];

/** All that is needed to build any subdomain. It can be sent to a worker. */
export interface Decomposition {
  readonly equation: LineEquation;
  readonly outerEnds: OuterEnds;
  readonly transmission: OperatorChoice;
  readonly partition: Partition;
}

/** What a local solver keeps of a subdomain, beside its stepper. */
export interface Piece {
  readonly subdomain: number;
  readonly ends: readonly End[];
  readonly survey: Survey;
}

/** Its arrays are used again for the next piece. */
export interface AssembledPiece {
  readonly piece: Piece;
  readonly system: Tridiagonal;
  readonly initial: ComplexArray;
}

export function portsOf({ partition, equation }: Decomposition): PortLayout {
  return portLayout(subdomainCount(partition), equation.grid.periodic);
}

export class Pieces {
  /** Free between calls. */
  readonly scratch = new Scratch();
  private readonly ports: PortLayout;
  private readonly potential: Sampler;
  private readonly initial: Sampler;

  constructor(
    readonly decomposition: Decomposition,
    private readonly operatorFor: typeof createOperator = createOperator,
  ) {
    const { potential, initial, grid } = decomposition.equation;
    this.ports = portsOf(decomposition);
    this.potential = createSampler(potential, grid);
    this.initial = createSampler(initial, grid);
  }

  assemble(subdomain: number): AssembledPiece {
    const { equation, partition } = this.decomposition;
    const nodes = subdomainNodes(partition, subdomain);
    const potential = this.potential(nodes);
    const system = assembleSystem(equation, potential, this.scratch);
    const initial = this.initial(nodes);
    const ends = [0, nodes.last - nodes.first].map((node, side) => {
      const port = PORTS_PER_SUBDOMAIN * subdomain + side;
      const operator = this.operatorAt(port, side);
      closeEnd(system, initial, node, operator, equation.kinetic);
      return new End(operator, this.ports, port, equation.kinetic);
    });
    const survey = { amplitude: largestPart(initial), hasGain: hasGain(potential) };
    return { piece: { subdomain, ends, survey }, system, initial };
  }

  /** V is worked out again, which costs less than the snapshot and saves keeping it. */
  observe(subdomain: number, u: ComplexArray, { field, shares }: ObservationBuffers): void {
    const { equation, partition } = this.decomposition;
    const nodes = subdomainNodes(partition, subdomain);
    const { mass, energy } = measure(equation, u, this.potential(nodes));
    shares[2 * subdomain] = mass;
    shares[2 * subdomain + 1] = energy;
    // A shared node is written by the subdomain on its right alone.
    const ownsLast = nodes.last === equation.grid.cells && nodes.last < nodeCount(equation.grid);
    field.set(ownsLast ? u : u.subarray(0, -2), 2 * nodes.first);
  }

  private operatorAt(port: number, side: number): BoundaryOperator {
    const { outerEnds, transmission, equation } = this.decomposition;
    const isOuter = partnerOf(this.ports, port) === OUTSIDE;
    return this.operatorFor(isOuter ? outerEnds[side] : transmission, equation);
  }
}
