import type { Handle, Library, Message } from './library.js';

/** A wait spins for this long. After that it sleeps for a share of its length so far, up to a limit. */
const SPIN_MILLISECONDS = 0.3;
const SHARE_ASLEEP = 1 / 30;
const LONGEST_NAP_MILLISECONDS = 2;

const PILLOW = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

export function nap(milliseconds: number): void {
  Atomics.wait(PILLOW, 0, 0, milliseconds);
}

/** Who a message is for or from. */
export interface Address {
  readonly communicator: Handle;
  readonly rank: number;
  readonly tag: number;
}

/** Calls that are under way. No call here blocks, so a rank that waits can still hear of a failure. */
export class Requests {
  private readonly handles: BigUint64Array;
  private readonly isOver = new Int32Array(1);
  /** MPI reads and writes these until the calls are over, so they must not be collected. */
  private readonly messages: Message[] = [];
  private count = 0;

  constructor(
    private readonly mpi: Library,
    most: number,
  ) {
    this.handles = new BigUint64Array(most);
  }

  send(message: Message, { communicator, rank, tag }: Address): this {
    this.mpi.Isend(...this.describe(message), rank, tag, communicator, this.next());
    return this;
  }

  receive(message: Message, { communicator, rank, tag }: Address): this {
    this.mpi.Irecv(...this.describe(message), rank, tag, communicator, this.next());
    return this;
  }

  gather(own: Message, all: Message, communicator: Handle): this {
    const [, , type] = this.describe(all);
    this.mpi.Iallgather(...this.describe(own), all, own.length, type, communicator, this.next());
    return this;
  }

  maximum(own: Float64Array, result: Float64Array, communicator: Handle): this {
    this.messages.push(own);
    this.mpi.Iallreduce(own, ...this.describe(result), this.mpi.maximum, communicator, this.next());
    return this;
  }

  areOver(): boolean {
    this.mpi.Testall(this.count, this.handles, this.isOver, null);
    return this.isOver[0] !== 0;
  }

  /** Returns the milliseconds that it took. `listen` may break it off, by throwing. */
  wait(listen: () => void): number {
    const started = performance.now();
    while (!this.areOver()) {
      const waited = performance.now() - started;
      if (waited < SPIN_MILLISECONDS) continue;
      listen();
      nap(Math.min(SHARE_ASLEEP * waited, LONGEST_NAP_MILLISECONDS));
    }
    return performance.now() - started;
  }

  private describe(message: Message): [Message, count: number, type: Handle] {
    this.messages.push(message);
    return [
      message,
      message.length,
      message instanceof Float64Array ? this.mpi.double : this.mpi.byte,
    ];
  }

  private next(): BigUint64Array {
    return this.handles.subarray(this.count++);
  }
}
