import { hostname } from 'node:os';
import { deserialize, serialize } from 'node:v8';
import { Ranks, type Sides } from '../ranks.js';
import type { Handle, Library } from './library.js';
import { type Address, Requests } from './requests.js';

/** Two ranks in a ring are each other's neighbour twice, so each direction has a tag. */
export const Tag = { leftwards: 1, rightwards: 2, parcel: 3, failure: 4 };

/** The ranks of one communicator. */
export class MpiRanks extends Ranks {
  readonly rank: number;
  readonly count: number;
  readonly onHost: number;
  waited = 0;
  /** If a wait is broken off, MPI still has its arrays. */
  private pending?: Requests;

  constructor(
    private readonly mpi: Library,
    private readonly communicator: Handle,
    readonly listen: () => void,
  ) {
    super();
    const answer = new Int32Array(1);
    mpi.Comm_rank(communicator, answer);
    this.rank = answer[0];
    mpi.Comm_size(communicator, answer);
    this.count = answer[0];
    const host = hostname();
    this.onHost = this.share(host).filter((name) => name === host).length;
  }

  gather(values: Float64Array): Float64Array {
    const all = new Float64Array(this.count * values.length);
    this.wait(new Requests(this.mpi, 1).gather(values, all, this.communicator));
    return all;
  }

  share<Value>(value: Value): Value[] {
    const bytes = serialize(value);
    const lengths = this.gather(Float64Array.of(bytes.length));
    const padded = new Uint8Array(Math.max(...lengths));
    const all = new Uint8Array(this.count * padded.length);
    padded.set(bytes);
    this.wait(new Requests(this.mpi, 1).gather(padded, all, this.communicator));
    return Array.from(lengths, (length, rank) => {
      const start = rank * padded.length;
      return deserialize(all.subarray(start, start + length)) as Value;
    });
  }

  shift([toLeft, toRight]: Sides): Sides {
    const [left, right] = [this.count - 1, 1].map((step) => (this.rank + step) % this.count);
    const fromLeft = new Float64Array(toRight.length);
    const fromRight = new Float64Array(toLeft.length);
    this.wait(
      new Requests(this.mpi, 4)
        .receive(fromLeft, this.address(left, Tag.rightwards))
        .receive(fromRight, this.address(right, Tag.leftwards))
        .send(toLeft, this.address(left, Tag.leftwards))
        .send(toRight, this.address(right, Tag.rightwards)),
    );
    return [fromLeft, fromRight];
  }

  exchange(
    sent: ReadonlyMap<number, Float64Array>,
    received: ReadonlyMap<number, Float64Array>,
  ): void {
    const requests = new Requests(this.mpi, sent.size + received.size);
    for (const [rank, values] of received) requests.receive(values, this.address(rank, Tag.parcel));
    for (const [rank, values] of sent) requests.send(values, this.address(rank, Tag.parcel));
    this.wait(requests);
  }

  raise(values: Float64Array): void {
    this.wait(new Requests(this.mpi, 1).maximum(values.slice(), values, this.communicator));
  }

  private address(rank: number, tag: number): Address {
    return { communicator: this.communicator, rank, tag };
  }

  private wait(requests: Requests): void {
    if (this.pending) throw new Error('the ranks were used after one of them had failed');
    this.pending = requests;
    this.waited += requests.wait(this.listen);
    this.pending = undefined;
  }
}
