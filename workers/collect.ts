// Moves the values at some nodes from the ranks that have them to those that want them.

import {
  intersection,
  lengthOf,
  type NodeRange,
  nodesOf,
  type Portion,
  valuesAt,
} from '../numerics/portion.js';
import { addScaled } from '../numerics/vectors.js';
import type { Ranks } from './ranks.js';

/** Some nodes of one of a rank's portions, for one of the ranges that are wanted. */
interface Request {
  readonly holder: number;
  readonly portion: number;
  readonly range: number;
  readonly nodes: NodeRange;
}

function requestsFor(wanted: readonly NodeRange[], holdings: readonly NodeRange[][]): Request[] {
  return holdings.flatMap((held, holder) =>
    held.flatMap((one, portion) =>
      wanted.flatMap((other, range) => {
        const nodes = intersection(one, other);
        return nodes ? [{ holder, portion, range, nodes }] : [];
      }),
    ),
  );
}

function parcelFor(requests: readonly Request[], width: number): Float64Array {
  return new Float64Array(width * requests.reduce((sum, { nodes }) => sum + lengthOf(nodes), 0));
}

/** The values for each request. Those of other ranks come in one message from each. */
function fetch(
  ranks: Ranks,
  held: readonly Portion[],
  requests: readonly Request[],
  width: number,
): Float64Array[] {
  const own = ({ portion, nodes }: Request): Float64Array => valuesAt(held[portion], nodes, width);
  const remote = requests.filter(({ holder }) => holder !== ranks.rank);
  const sent = new Map<number, Float64Array>();
  ranks.share(remote).forEach((theirs, asker) => {
    const asked = theirs.filter(({ holder }) => holder === ranks.rank);
    if (asked.length === 0) return;
    const parcel = parcelFor(asked, width);
    let at = 0;
    for (const values of asked.map(own)) {
      parcel.set(values, at);
      at += values.length;
    }
    sent.set(asker, parcel);
  });
  const unread = new Map<number, Float64Array>();
  for (const rank of new Set(remote.map(({ holder }) => holder))) {
    const asked = remote.filter(({ holder }) => holder === rank);
    unread.set(rank, parcelFor(asked, width));
  }
  ranks.exchange(sent, unread);
  return requests.map((request) => {
    const parcel = unread.get(request.holder);
    if (!parcel) return own(request);
    const length = width * lengthOf(request.nodes);
    unread.set(request.holder, parcel.subarray(length));
    return parcel.subarray(0, length);
  });
}

/**
 * A portion for each range that is wanted, which may be a view of one that is held. A node has `width`
 * doubles, and gets the sum over all portions that have it.
 */
export function collect(
  ranks: Ranks,
  held: readonly Portion[],
  wanted: readonly NodeRange[],
  width = 1,
): Portion[] {
  const requests = requestsFor(wanted, ranks.share(held.map((portion) => nodesOf(portion, width))));
  const found = wanted.map((): Portion[] => []);
  fetch(ranks, held, requests, width).forEach((values, index) => {
    const { range, nodes } = requests[index];
    found[range].push({ first: nodes.first, values });
  });
  return wanted.map((nodes, range) => {
    const parts = found[range];
    const length = width * lengthOf(nodes);
    if (parts.length === 1 && parts[0].values.length === length) return parts[0];
    const sum = { first: nodes.first, values: new Float64Array(length) };
    for (const part of parts) addScaled(valuesAt(sum, nodesOf(part, width), width), 1, part.values);
    return sum;
  });
}
