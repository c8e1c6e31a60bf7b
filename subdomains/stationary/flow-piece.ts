// One subdomain of a flow, with its overlap: where its values lie, and who its neighbours are.

import type { Pair } from '../../numerics/chains.js';
import { extentOf, ownedOf, portsOf } from '../line/decomposition.js';
import { OUTSIDE, partnerOf } from '../ports.js';
import type { Order } from './order.js';
import type { FlowCopy, Level } from './workspace.js';

interface Views extends FlowCopy {
  /** The values of u between its cuts, which are its share in a norm. */
  readonly core: Float64Array;
}

export class FlowPiece {
  readonly first: number;
  readonly cells: number;
  /** Where its core begins. */
  readonly lead: number;
  readonly copies: readonly Views[];
  readonly potential: Float64Array;
  private readonly partners: Pair;
  private readonly isEven: boolean;

  constructor(
    { geometry, offsets, flowCopies, flowPotential }: Level,
    readonly subdomain: number,
  ) {
    const amongAll = ownedOf(geometry).from + subdomain;
    const { first, last } = extentOf(geometry, amongAll);
    const { partition } = geometry;
    const ports = portsOf(geometry);
    const own = (values: Float64Array): Float64Array =>
      values.subarray(offsets[subdomain], offsets[subdomain + 1]);
    this.first = first;
    this.cells = last - first;
    this.lead = partition[amongAll] - first;
    this.partners = [partnerOf(ports, 2 * subdomain), partnerOf(ports, 2 * subdomain + 1)];
    this.copies = flowCopies.map(({ u, nonlinear }) => ({
      u: own(u),
      nonlinear: own(nonlinear),
      core: own(u).subarray(this.lead, partition[amongAll + 1] - first + 1),
    }));
    this.potential = own(flowPotential);
    this.isEven = amongAll % 2 === 0;
  }

  partner({ isAlone }: Order, side: number): number {
    return isAlone ? OUTSIDE : this.partners[side];
  }

  /** S at one of its ends. */
  own(order: Order, side: number): number {
    if (this.partner(order, side) === OUTSIDE) return side === 0 ? order.left : order.right;
    return this.isEven ? order.evenOwn : order.oddOwn;
  }

  /** The S of its neighbours. */
  reply(order: Order): number {
    return this.isEven ? order.evenReply : order.oddReply;
  }
}
