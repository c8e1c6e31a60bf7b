// How an evolution puts its state into a checkpoint, and takes it out. What belongs to a subdomain is
// kept by its number, so that any thread of any rank can take it up. The names are part of the format.

import type { SubdomainState } from '../../subdomains/local-solver.js';

export interface Keeper {
  /** Plain data. Without a subdomain it must be the same on every rank. */
  put(name: string, value: unknown, subdomain?: number): void;
}

export interface Kept {
  /** Undefined if nothing was put there. */
  get(name: string, subdomain?: number): unknown;
}

export function keepSubdomain(
  keeper: Keeper,
  { subdomain, u, nonlinear, memories }: SubdomainState,
): void {
  if (u) keeper.put('u', u, subdomain);
  if (nonlinear) keeper.put('nonlinear', nonlinear, subdomain);
  keeper.put('memories', memories, subdomain);
}

export function keptSubdomain(kept: Kept, subdomain: number): SubdomainState {
  return {
    subdomain,
    u: kept.get('u', subdomain),
    nonlinear: kept.get('nonlinear', subdomain),
    memories: kept.get('memories', subdomain),
  } as SubdomainState;
}

/** For a part of a run that uses the same names as the run itself. */
export function keeperWithin(keeper: Keeper, part: string): Keeper {
  return { put: (name, value, subdomain) => keeper.put(`${part}/${name}`, value, subdomain) };
}

export function keptWithin(kept: Kept, part: string): Kept {
  return { get: (name, subdomain) => kept.get(`${part}/${name}`, subdomain) };
}

/** A step is the end time over a count, so a run that is extended may have it rounded another way. */
export function isSameNumber(one: number, other: number): boolean {
  return Math.abs(one - other) <= 1e-12 * Math.abs(one);
}
