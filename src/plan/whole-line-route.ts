// Runs that hold the whole line on one thread.

import { allNodes } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import type { WholeLine } from '../../subdomains/whole-line.js';
import { SingleDomainEvolution } from '../run/single-domain-evolution.js';
import { type SolverContext, warnOfIdle } from './iteration-settings.js';
import type { Route, RouteContext } from './route.js';

/** For a scheme that is to blame for it, with the reason why it cannot be cut. */
export function refuseDecomposition(
  { problem: { solver }, ranks }: SolverContext & Pick<RouteContext, 'ranks'>,
  [key, value]: readonly [key: string, value: string],
  reason: string,
): void {
  const why = `${key} ${value} cannot be decomposed: ${reason}`;
  const { method, subdomains = 1 } = solver;
  if (ranks.count > 1)
    throw new InputError(key, value, `it cannot be decomposed: ${reason} Use one rank.`);
  if (method.kind === 'single-domain') return;
  if (method.kind !== 'auto')
    throw new InputError('solver.method', method.kind, `${why} Use auto.`);
  if (subdomains !== 1)
    throw new InputError('solver.subdomains', subdomains, `${why} Leave this out.`);
}

/** Settings of a decomposition are allowed, so that one changed word gives a run's reference. */
export function wholeLineRoute(
  context: RouteContext,
  bytes: number,
  create: (equation: LineEquation) => WholeLine | Promise<WholeLine>,
): Route {
  warnOfIdle(context, 'single-domain');
  return {
    settings: { method: 'single-domain', subdomains: 1, threads: 1 },
    demands: [context.forGrid(bytes)],
    tableNodes: [allNodes(context.grid)],
    start: async (equation, pacer) => new SingleDomainEvolution(await create(equation), pacer),
  };
}
