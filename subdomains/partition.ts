import type { NodeRange } from '../equations/grid.js';

/** The nodes at which subdomains begin and end, from 0 to the last. Neighbours share one. */
export type Partition = Float64Array;

/** Subdomains `from` up to but not including `to`. */
export interface SubdomainRange {
  readonly from: number;
  readonly to: number;
}

/** Subdomains whose cell counts differ by one at most. */
export function evenPartition(cells: number, count: number): Partition {
  return new Float64Array(count + 1).map((_, index) => Math.floor((index * cells) / count));
}

export function subdomainCount(partition: Partition): number {
  return partition.length - 1;
}

export function subdomainNodes(partition: Partition, subdomain: number): NodeRange {
  return { first: partition[subdomain], last: partition[subdomain + 1] };
}

/** Runs of neighbours, none empty, with about as many cells each. */
export function cutIntoRuns(partition: Partition, shares: number): SubdomainRange[] {
  const count = subdomainCount(partition);
  const ranges: SubdomainRange[] = [];
  let from = 0;
  for (let left = shares; left > 0; left--) {
    const target = partition[from] + (partition[count] - partition[from]) / left;
    const latest = count - (left - 1);
    let to = from + 1;
    while (to < latest && partition[to] + partition[to + 1] < 2 * target) to++;
    ranges.push({ from, to });
    from = to;
  }
  return ranges;
}

/** With this many runs each, shares get like parts of a region that sleeps. */
const RUNS_IN_SHARE = 16;
const SHORTEST_RUN = 8;

/** The subdomains of each share. Many subdomains are dealt out in turns, a run at a time. */
export function shareOut(
  whole: Partition,
  shares: number,
  owned: SubdomainRange = { from: 0, to: subdomainCount(whole) },
): number[][] {
  const partition = whole.subarray(owned.from, owned.to + 1);
  const possible = Math.floor(subdomainCount(partition) / (shares * SHORTEST_RUN));
  const turns = Math.max(1, Math.min(RUNS_IN_SHARE, possible));
  const dealt = Array.from({ length: shares }, (): number[] => []);
  cutIntoRuns(partition, shares * turns).forEach(({ from, to }, run) => {
    // Back and forth, so that no share is always the nearer one to an end.
    const place = run % (2 * shares);
    const share = dealt[Math.min(place, 2 * shares - 1 - place)];
    for (let subdomain = from; subdomain < to; subdomain++) share.push(owned.from + subdomain);
  });
  return dealt;
}
