// The grids of a rectangle, and the conditions on its sides.

import type { Grid } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { type Pair, pairOf, type PlaneEquation } from '../../equations/plane.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import { endOperators, type OperatorChoice } from '../../transmission/registry.js';
import type { Ranks } from '../../workers/ranks.js';
import { type Axes, checkNodesDiffer, gridError, planGrid, type Warn } from '../plan/axes.js';
import { type Demand, requireMemory } from '../plan/memory.js';
import { planOperator } from '../plan/operators.js';
import { axisOf } from '../plan/refinement.js';
import type { OnPlane, Settings } from '../plan/settings.js';
import { SIDE_NAMES } from './schema.js';

export const AXIS_NAMES = ['x', 'y'] as const;

type Boundary = OnPlane<Settings>['domain']['boundary'];

export interface PlaneDomain extends Record<(typeof AXIS_NAMES)[number], Axes['x']> {
  readonly boundary: OperatorChoice | Boundary;
}

/** No partition holds less for its factors and its state. */
const LEAST_BYTES_PER_NODE = 200;

export function givenSides({ boundary }: PlaneDomain): Pair<OuterEnds> {
  return pairOf((axis): OuterEnds => {
    const names = SIDE_NAMES[axis];
    const [first, last] = names.map((name) => ('kind' in boundary ? boundary : boundary[name]));
    if (first.kind !== 'periodic' && last.kind !== 'periodic') return [first, last];
    if (first.kind === last.kind) return [];
    const given = { [names[0]]: first.kind, [names[1]]: last.kind };
    throw new InputError(
      'domain.boundary',
      given,
      'one side cannot be periodic without the opposite one.',
    );
  });
}

/** A demand that is put down to the axis with more cells. */
export function gridDemand(domain: PlaneDomain, [x, y]: Pair<Grid>, bytes: number): Demand {
  const name = y.cells > x.cells ? 'y' : 'x';
  return { bytes, blame: (reason) => gridError({ x: domain[name] }, reason, name) };
}

/** A hopeless grid is turned away here, before a partition of it is built. */
export function planGrids(domain: PlaneDomain, ranks: Ranks, warn: Warn): Pair<Grid> {
  const sides = givenSides(domain);
  const grids = pairOf((axis) =>
    planGrid({ x: domain[AXIS_NAMES[axis]] }, sides[axis].length === 0, warn, AXIS_NAMES[axis]),
  );
  const nodes = ((grids[0].cells + 1) * (grids[1].cells + 1)) / ranks.count;
  requireMemory([gridDemand(domain, grids, LEAST_BYTES_PER_NODE * nodes)], ranks);
  AXIS_NAMES.forEach((name, axis) => checkNodesDiffer({ x: domain[name] }, grids[axis], name));
  return grids;
}

/** What the operators of a line need to know of one axis. */
export function lineAlong({ grids, ...equation }: PlaneEquation, axis: number): LineEquation {
  return { ...equation, grid: grids[axis], spaceScheme: equation.massCoupling > 0 ? 'p1' : 'fd2' };
}

const USUAL_LAYER = {
  kind: 'pml',
  power: 4,
  angle: Math.PI / 4,
  coefficients: 'midpoint',
  wall: 'dirichlet',
};

export function planSides(domain: PlaneDomain, equation: PlaneEquation): Pair<OuterEnds> {
  const place = { key: 'domain.boundary' };
  const planSide = (given: OperatorChoice, axis: number): OperatorChoice => {
    if (given.coefficients === 'mean')
      throw new InputError('domain.boundary.coefficients', 'mean', 'this works on a line only.');
    return planOperator(
      given.kind === 'transparent' ? USUAL_LAYER : given,
      place,
      lineAlong(equation, axis),
      endOperators,
    );
  };
  return pairOf((axis): OuterEnds => {
    const sides = givenSides(domain)[axis];
    return sides.length === 0 ? sides : [planSide(sides[0], axis), planSide(sides[1], axis)];
  });
}

export function recordDomain(
  [x, y]: Pair<Grid>,
  sides: Pair<OuterEnds>,
): OnPlane<Settings>['domain'] {
  const periodic = { kind: 'periodic' };
  const [[left = periodic, right = periodic], [bottom = periodic, top = periodic]] = sides;
  return { x: axisOf(x), y: axisOf(y), boundary: { left, right, bottom, top } };
}
