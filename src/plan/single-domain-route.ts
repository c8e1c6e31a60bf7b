import { show } from '../../equations/input-error.js';
import { PIVOTED_BYTES_PER_NODE } from '../../numerics/tridiagonal.js';
import { SingleDomain } from '../../subdomains/line/single-domain.js';
import { SingleDomainEvolution } from '../run/single-domain-evolution.js';
import type { Route, RouteContext } from './route.js';

const DECOMPOSITION_KEYS = ['subdomains', 'window', 'transmission', 'threads'] as const;

/** Settings of a decomposition are allowed, so that one changed word gives a run's reference. */
export function singleDomainRoute({
  problem,
  grid,
  outerEnds,
  warn,
  forGrid,
}: RouteContext): Route {
  for (const key of DECOMPOSITION_KEYS) {
    const given = problem.solver[key];
    if (given === undefined || given === 1) continue;
    warn(`solver.${key} = ${show(given)} has no effect with the method single-domain.`);
  }
  return {
    settings: { method: 'single-domain', subdomains: 1, threads: 1 },
    demands: [forGrid(PIVOTED_BYTES_PER_NODE * grid.cells)],
    start: (equation, pacer) =>
      Promise.resolve(new SingleDomainEvolution(new SingleDomain(equation, outerEnds), pacer)),
  };
}
