// Applies a wiring. A rank first fetches the ports of other ranks that its own rows name, so each sum
// has the same terms in the same order on any count of ranks.

import { applyRows, type SparseRows } from '../numerics/sparse-rows.js';
import type { Wiring } from '../subdomains/wiring.js';
import type { Delivery } from './delivering-executor.js';
import type { Ranks } from './ranks.js';

function portRange({ starts, rankStarts }: Wiring, rank: number): [first: number, end: number] {
  return [starts[rankStarts[rank]], starts[rankStarts[rank + 1]]];
}

/** The ports of one rank that the rows of another name, rising. */
function portsBetween(wiring: Wiring, sender: number, receiver: number): number[] {
  const [first, end] = portRange(wiring, sender);
  const [from, to] = portRange(wiring, receiver).map((port) => wiring.offsets[port]);
  const named = wiring.columns.subarray(from, to).filter((port) => port >= first && port < end);
  return [...new Set(named.sort())];
}

/** For each other rank that has any. */
function byRank(
  { rank, count }: Ranks,
  portsOf: (other: number) => number[],
): [number, number[]][] {
  return Array.from({ length: count }, (_, other): [number, number[]] => [
    other,
    other === rank ? [] : portsOf(other),
  ]).filter(([, ports]) => ports.length > 0);
}

/** The rows of a rank, on a vector of its own ports and then the fetched ones. */
function ownRows(wiring: Wiring, rank: number, fetched: readonly number[]): SparseRows {
  const [first, end] = portRange(wiring, rank);
  const [from, to] = [wiring.offsets[first], wiring.offsets[end]];
  const places = new Map(fetched.map((port, index) => [port, end - first + index]));
  return {
    offsets: wiring.offsets.slice(first, end + 1).map((offset) => offset - from),
    columns: wiring.columns.slice(from, to).map((port) => places.get(port) ?? port - first),
    weights: wiring.weights.subarray(from, to),
  };
}

export function wiredDelivery(wiring: Wiring, ranks: Ranks): Delivery {
  const [first, end] = portRange(wiring, ranks.rank);
  const row = 2 * (end - first);
  const outward = byRank(ranks, (other) => portsBetween(wiring, ranks.rank, other));
  const inward = byRank(ranks, (other) => portsBetween(wiring, other, ranks.rank));
  const fetched = inward.flatMap(([, ports]) => ports);
  const rows = ownRows(wiring, ranks.rank, fetched);
  const sent = new Float64Array(row + 2 * fetched.length);

  function pack(values: Float64Array, ports: readonly number[]): Float64Array {
    const packed = new Float64Array((2 * ports.length * values.length) / row);
    for (let start = 0, to = 0; start < values.length; start += row) {
      for (const port of ports) {
        packed[to++] = values[start + 2 * (port - first)];
        packed[to++] = values[start + 2 * (port - first) + 1];
      }
    }
    return packed;
  }

  return (values) => {
    const steps = row && values.length / row;
    const received = new Map(
      inward.map(([other, ports]) => [other, new Float64Array(2 * ports.length * steps)]),
    );
    ranks.exchange(
      new Map(outward.map(([other, ports]) => [other, pack(values, ports)])),
      received,
    );
    for (let step = 0; step < steps; step++) {
      const own = values.subarray(step * row, (step + 1) * row);
      sent.set(own);
      let at = row;
      for (const part of received.values()) {
        const length = part.length / steps;
        sent.set(part.subarray(step * length, (step + 1) * length), at);
        at += length;
      }
      applyRows(rows, sent, own);
    }
  };
}
