import { allNodes } from '../../equations/grid.js';
import { PIVOTED_BYTES_PER_NODE } from '../../numerics/tridiagonal.js';
import { SingleDomain } from '../../subdomains/line/single-domain.js';
import { SingleDomainEvolution } from '../run/single-domain-evolution.js';
import { requireOneRank } from './geometry.js';
import { warnOfIdle } from './iteration-settings.js';
import type { Route, RouteContext } from './route.js';

/** Settings of a decomposition are allowed, so that one changed word gives a run's reference. */
export function singleDomainRoute(context: RouteContext): Route {
  const { grid, character, outerEnds, operators, forGrid } = context;
  requireOneRank(context);
  warnOfIdle(context, 'single-domain');
  // New factors are made while the old ones still stand.
  const copies = character.varies ? 2 : 1;
  return {
    settings: { method: 'single-domain', subdomains: 1, threads: 1 },
    demands: [forGrid(copies * PIVOTED_BYTES_PER_NODE * grid.cells)],
    tableNodes: [allNodes(grid)],
    start: (equation, pacer) =>
      Promise.resolve(
        new SingleDomainEvolution(new SingleDomain(equation, outerEnds, operators.table), pacer),
      ),
  };
}
