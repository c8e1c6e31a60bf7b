import { PIVOTED_BYTES_PER_NODE } from '../../numerics/tridiagonal.js';
import { SingleDomain } from '../../subdomains/line/single-domain.js';
import { requireOneRank } from './geometry.js';
import type { Route, RouteContext } from './route.js';
import { wholeLineRoute } from './whole-line-route.js';

export function singleDomainRoute(context: RouteContext): Route {
  const { grid, character, outerEnds, operators } = context;
  requireOneRank(context);
  // New factors are made while the old ones still stand.
  const copies = character.varies ? 2 : 1;
  return wholeLineRoute(
    context,
    copies * PIVOTED_BYTES_PER_NODE * grid.cells,
    (equation) => new SingleDomain(equation, outerEnds, operators.table),
  );
}
