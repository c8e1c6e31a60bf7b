// The normalised gradient flow on the subdomains of one level; see `subdomains/stationary/flow-tasks.ts`.
// The norm is one sum over all subdomains at every step, in which an overlap counts once.
//
// V is shifted by its least value, and by that of N where it is negative, so that every matrix is
// positive definite and the flow cannot be drawn to an excited state.

import type { Sliced } from '../../numerics/sliced.js';
import { extentOf, type Joint, ownedOf, portsOf } from '../../subdomains/line/decomposition.js';

import type { PortLayout } from '../../subdomains/ports.js';
import { BLANK_ORDER, type Order, Recorded, Task } from '../../subdomains/stationary/order.js';
import { FLOW_COPIES } from '../../subdomains/stationary/workspace.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { Records } from '../../workers/crew.js';
import { deliver } from '../../workers/delivery.js';
import type { Stop } from '../run/failure.js';
import type { Line } from './line.js';
import { handOut } from './transfer.js';

/** A state of the flow. */
export interface Mark {
  readonly copy: number;
  /** The least V + N that its step can meet, and an estimate of μ. */
  readonly bottom: number;
  readonly mu: number;
  /** How far the step that led to it went, as a residual. */
  readonly lag: number;
}

/** A window of the flow that has been committed. */
export interface Relaxed {
  readonly steps: number;
  /** The interface data of its last step. */
  readonly last?: Float64Array;
  readonly stop?: Stop;
}

export type Joining = Pick<Order, 'isAlone' | 'evenOwn' | 'evenReply' | 'oddOwn' | 'oddReply'>;

export const ALONE: Joining = { isAlone: 1, evenOwn: 0, evenReply: 0, oddOwn: 0, oddReply: 0 };

/** S of a condition in imaginary time. */
export function coefficientOf({ kind, p }: OperatorChoice): number {
  if (kind === 'dirichlet') return Infinity;
  return kind === 'robin' ? (p as number) : 0;
}

export function joiningOf(joints: readonly Joint[]): Joining {
  const [even, odd] = [joints[0], joints[1 % joints.length]];
  return {
    isAlone: 0,
    evenOwn: coefficientOf(even.own),
    evenReply: coefficientOf(even.reply ?? even.own),
    oddOwn: coefficientOf(odd.own),
    oddReply: coefficientOf(odd.reply ?? odd.own),
  };
}

export class FlowLine {
  readonly ports: PortLayout;
  /** One number for each port, of the step under way. */
  readonly incoming: Float64Array;
  readonly outgoing: Float64Array;
  committed: Mark = { copy: 0, bottom: NaN, mu: NaN, lag: Infinity };
  /** Passes over all subdomains so far, and the steps in them. */
  sweeps = 0;
  steps = 0;
  /** Written over at every step, since new ones would cost more than a step on a small grid. */
  private readonly order: typeof BLANK_ORDER;

  constructor(
    readonly line: Line,
    readonly timeStep: number,
    isMidpoint: boolean,
  ) {
    const { incoming, outgoing } = line.crew.workspace;
    this.ports = portsOf(line.level.geometry);
    this.incoming = incoming.subarray(0, this.ports.count);
    this.outgoing = outgoing.subarray(0, this.ports.count);
    const rate = (isMidpoint ? 2 : 1) / timeStep;
    this.order = { ...BLANK_ORDER, level: line.index, isMidpoint: Number(isMidpoint), rate };
  }

  /** Hands the line's state out to the subdomains. */
  *load(): Sliced {
    const { line } = this;
    const { values, reading } = line;
    handOut(line, values, line.level.flowCopies[0].u);
    const records = yield* line.run(Task.flowNormalise, { scale: reading.scale });
    const bottom = this.bottomAt(records.least(Recorded.state.lowestNonlinear));
    this.committed = { copy: 0, bottom, mu: Math.max(reading.mu, bottom), lag: Infinity };
  }

  /** Pieces the committed state together, and has the line read it. */
  *publish(): Sliced {
    const { line } = this;
    const { geometry, cuts, offsets, flowCopies } = line.level;
    const { from } = ownedOf(geometry);
    const { u } = flowCopies[this.committed.copy];
    for (let subdomain = 0; subdomain < cuts.length - 1; subdomain++) {
      const start =
        offsets[subdomain] + line.level.first - extentOf(geometry, from + subdomain).first;
      const [first, last] = [cuts[subdomain], cuts[subdomain + 1]];
      line.values.set(u.subarray(start + first, start + last + 1), first);
    }
    yield* line.adopt();
  }

  /** Solves a step from `incoming` to `outgoing`. Unless it is the last of a trial, it is normalised. */
  *step(from: Mark, joining: Joining, goesOn: boolean): Sliced<Mark> {
    const { order } = this;
    this.aim(from, joining, from.copy);
    const size = Math.sqrt((yield* this.solve()).sum(Recorded.state.mass));
    if (!goesOn) return from;
    order.task = Task.flowNormalise;
    order.scale = 1 / size;
    const records = yield* this.line.crew.carryOut(order);
    const bottom = this.bottomAt(records.least(Recorded.state.lowestNonlinear));
    const height = order.rate / (order.isMidpoint ? (1 + size) / 2 : size);
    const lag = height * Math.sqrt(records.sum(Recorded.state.squaredChange));
    return { copy: order.target, bottom, mu: Math.max(order.shift + height, bottom), lag };
  }

  /** The linear part of a step from the committed state: the same matrix, and u = 0. */
  *respond(joining: Joining): Sliced {
    const { committed } = this;
    const copy = this.spareCopy(committed);
    this.line.level.flowCopies[copy].u.fill(0);
    this.aim({ ...committed, copy }, joining, committed.copy);
    yield* this.solve();
  }

  /** The interface data that the committed state would have, if it were stationary. */
  *trace(joining: Joining): Sliced<Float64Array> {
    this.aim(this.committed, joining, this.committed.copy);
    yield* this.line.run(Task.flowTrace, this.order);
    this.deliver();
    return this.outgoing.slice();
  }

  private *solve(): Sliced<Records> {
    this.steps++;
    this.order.task = Task.flowStep;
    const records = yield* this.line.crew.carryOut(this.order);
    this.deliver();
    return records;
  }

  private deliver(): void {
    deliver(this.line.ranks, { ports: this.ports, values: this.outgoing, width: 1 });
  }

  private aim(from: Mark, joining: Joining, frozen: number): void {
    const order = Object.assign(this.order, joining);
    [order.left, order.right] = this.line.reading.ends;
    order.source = from.copy;
    order.target = this.spareCopy(from);
    order.frozen = frozen;
    order.mu = from.mu;
    order.shift = from.bottom - order.rate;
    this.outgoing.fill(0);
  }

  private spareCopy({ copy }: Mark): number {
    const next = (copy + 1) % FLOW_COPIES;
    return next === this.committed.copy ? (next + 1) % FLOW_COPIES : next;
  }

  private bottomAt(lowestNonlinear: number): number {
    return this.line.ends.lowest + Math.min(0, lowestNonlinear);
  }
}
