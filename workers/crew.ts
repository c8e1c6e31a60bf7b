// The threads of a stationary run. A subdomain's result depends on that subdomain alone, and is left
// in a record of its own, so any count of threads gives the same bits.

import { availableParallelism } from 'node:os';
import type { Sliced } from '../numerics/sliced.js';
import { LANES } from '../subdomains/line/batches.js';

import { Hand } from '../subdomains/stationary/hand.js';
import type { Order } from '../subdomains/stationary/order.js';
import { type Level, RECORD_LENGTH, type Workspace } from '../subdomains/stationary/workspace.js';
import { Board, createBoardHandle } from './board.js';
import { Member } from './member.js';
import type { Pacer } from './pacer.js';
import { ALONE, type Ranks } from './ranks.js';

/** What the subdomains of one level recorded on this rank. It is good until the next order. */
export class Records {
  constructor(
    private readonly values: Float64Array,
    readonly count: number,
    readonly ranks: Ranks,
  ) {}

  at(subdomain: number, place: number): number {
    return this.values[RECORD_LENGTH * subdomain + place];
  }

  /** Over all ranks, as is `least`. */
  sum(place: number): number {
    return this.ranks.sum(this.ownSum(place));
  }

  ownSum(place: number): number {
    let sum = 0;
    for (let subdomain = 0; subdomain < this.count; subdomain++) sum += this.at(subdomain, place);
    return sum;
  }

  least(place: number): number {
    let least = Infinity;
    for (let one = 0; one < this.count; one++) least = Math.min(least, this.at(one, place));
    return this.ranks.least(least);
  }
}

export class Crew {
  private readonly hand: Hand;
  private readonly members: Member[] = [];
  private readonly board?: Board;

  /** The workers join in when they are ready. */
  constructor(
    readonly workspace: Workspace,
    private readonly threads: number,
    private readonly pacer: Pacer,
  ) {
    if (threads > 1) {
      const handle = createBoardHandle(threads <= availableParallelism());
      this.board = new Board(handle);
      while (this.members.length < threads - 1) {
        const member = new Member(pacer);
        this.members.push(member);
        member.leaveTo(member.control.lendHand(handle, workspace));
      }
    }
    this.hand = new Hand(workspace);
  }

  /** Every rank has a copy of a level that is too small to share. */
  ranksOf({ geometry }: Level): Ranks {
    return geometry.owned ? this.pacer.ranks : ALONE;
  }

  /** Has every subdomain of the level carry out the order. */
  *carryOut(order: Order): Sliced<Records> {
    const { board, hand, workspace } = this;
    const started = performance.now();

    const level = workspace.levels[order.level];
    const count = level.cuts.length - 1;
    if (board && count > 1) {
      board.post(order, count, Math.min(LANES, Math.ceil(count / this.threads)));
      for (let range = board.claim(); range; range = board.claim()) {
        hand.carryOut(order, range);
        board.finish();
        yield;
      }
    } else {
      for (let from = 0; from < count; from += LANES) {
        hand.carryOut(order, { from, to: Math.min(from + LANES, count) });
        yield;
      }
    }
    // Threads take batches as they come free, so the calling thread's time stands for them all.
    const busy = performance.now() - started;
    if (board && count > 1) yield* board.untilFinished();
    this.pacer.timesheet.enter(board ? performance.now() - started : busy, busy);
    return new Records(workspace.records, count, this.ranksOf(level));
  }

  async close(): Promise<void> {
    await Promise.all(this.members.map((member) => member.dismiss()));
  }
}
