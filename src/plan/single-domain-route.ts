import { show } from '../../equations/input-error.js';
import { PIVOTED_BYTES_PER_NODE } from '../../numerics/tridiagonal.js';
import { SingleDomain } from '../../subdomains/line/single-domain.js';
import { SingleDomainEvolution } from '../run/single-domain-evolution.js';
import { warnOfIdleIteration } from './iteration-settings.js';
import type { Route, RouteContext } from './route.js';

/** The settings of a decomposition, each with the value that a single domain has. */
const IDLE = { subdomains: 1, overlap: 0, window: 1, transmission: undefined, threads: 1 };

/** Settings of a decomposition are allowed, so that one changed word gives a run's reference. */
export function singleDomainRoute(context: RouteContext): Route {
  const { problem, grid, character, outerEnds, operators, warn, forGrid } = context;
  for (const [key, idle] of Object.entries(IDLE)) {
    const given = problem.solver[key as keyof typeof IDLE];
    if (given === undefined || given === idle) continue;
    warn(`solver.${key} = ${show(given)} has no effect with the method single-domain.`);
  }
  warnOfIdleIteration(context, 'single-domain');
  // New factors are made while the old ones still stand.
  const copies = character.varies ? 2 : 1;
  return {
    settings: { method: 'single-domain', subdomains: 1, threads: 1 },
    demands: [forGrid(copies * PIVOTED_BYTES_PER_NODE * grid.cells)],
    start: (equation, pacer) =>
      Promise.resolve(
        new SingleDomainEvolution(new SingleDomain(equation, outerEnds, operators.table), pacer),
      ),
  };
}
