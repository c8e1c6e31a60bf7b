// The shapes that a run can have, as its settings show them. A report has nothing else to go by.

import { cellWidth, type Grid, nodePosition } from '../../equations/grid.js';
import { positionNames } from '../../equations/many-body.js';
import { type Axis, refined } from '../plan/refinement.js';
import { type AnySettings, firstAxis } from '../plan/settings.js';
import { brief, counted, describeChoice } from './text.js';

export interface Geometry {
  /** Each index of a state, but for that of its components. */
  readonly axes: readonly (Axis & { readonly label: string })[];
  readonly space: string;
  readonly ends: string;
  /** The setting that makes the nodes mere places at which the state is written, if one does. */
  readonly writtenOnly?: readonly [key: string, value: string];
}

type Boundary = AnySettings['domain']['boundary'];

function describeAxis({ from, to, cells }: Axis): string {
  return `${brief(from)} to ${brief(to)} in ${counted(cells, 'cell')}`;
}

function describeEnds(boundary: Boundary): string {
  if (typeof boundary === 'string' || 'kind' in boundary) return describeChoice(boundary);
  if ('top' in boundary) {
    const { left, right, bottom, top } = boundary;
    return `in x ${describeEnds({ left, right })}; in y ${describeEnds({ left: bottom, right: top })}`;
  }
  const [left, right] = [boundary.left, boundary.right].map(describeChoice);
  return left === right && left.includes('(') ? `${left} at both` : `${left}, ${right}`;
}

/** That of the first index of a state. */
export function firstGrid({ domain }: Pick<AnySettings, 'domain'>): Grid {
  const { refine, ...coarse } = firstAxis(domain);
  return refined({ ...coarse, periodic: domain.boundary === 'periodic' }, refine);
}

function manyBody({ equation, domain, scheme }: AnySettings): Geometry | undefined {
  if (!('electrons' in equation && 'basis' in scheme)) return undefined;
  const bases = new Set([scheme.basis].flat().map(describeChoice));
  return {
    axes: positionNames(equation.electrons).map((label) => ({ ...firstAxis(domain), label })),
    space: `${[...bases].join(' and ')}; written from ${describeAxis(firstAxis(domain))}`,
    ends: describeEnds(domain.boundary),
    writtenOnly: ['equation.kind', equation.kind],
  };
}

function chebyshev({ domain, scheme: { space } }: AnySettings): Geometry | undefined {
  if (typeof space === 'string' || space.kind !== 'chebyshev') return undefined;
  return {
    axes: [{ ...firstAxis(domain), label: 'x' }],
    space: `${describeChoice(space)}; written from ${describeAxis(firstAxis(domain))}`,
    ends: 'none: the domains reach to infinity',
    writtenOnly: ['scheme.space', space.kind],
  };
}

function polar({ domain, scheme }: AnySettings): Geometry | undefined {
  if (!('r' in domain)) return undefined;
  const { r, theta, boundary } = domain;
  return {
    axes: [
      { ...r, label: 'r' },
      { from: 0, to: 2 * Math.PI, cells: theta.cells, label: 'θ' },
    ],
    space: `r from ${describeAxis(r)}, theta in ${counted(theta.cells, 'cell')}, ${describeChoice(scheme.space)}`,
    ends: `${describeChoice(boundary)} at the rim`,
  };
}

function rectangle({ domain, scheme }: AnySettings): Geometry | undefined {
  if (!('y' in domain && domain.y)) return undefined;
  const { x, y } = domain;
  return {
    axes: [
      { ...x, label: 'x' },
      { ...y, label: 'y' },
    ],
    space: `x from ${describeAxis(x)}, y from ${describeAxis(y)}, ${describeChoice(scheme.space)}`,
    ends: describeEnds(domain.boundary),
  };
}

function line(settings: AnySettings): Geometry {
  const { domain, scheme } = settings;
  const grid = firstGrid(settings);
  const { fine } = grid;
  const width = cellWidth(grid);
  const zone = fine
    ? ` from ${brief(nodePosition(grid, fine.first))} to ${brief(nodePosition(grid, fine.last))} and ${brief(width * fine.ratio)} elsewhere`
    : '';
  const carrier =
    'carrier' in scheme ? `, with the carrier ${brief(scheme.carrier as number)}` : '';
  return {
    axes: [{ ...firstAxis(domain), label: 'x' }],
    space: `${brief(grid.from)} to ${brief(grid.to)}, ${counted(grid.cells, 'cell')} of ${brief(width)}${zone}, ${describeChoice(scheme.space)}${carrier}`,
    ends: describeEnds(domain.boundary),
  };
}

export function geometryOf(settings: AnySettings): Geometry {
  return (
    manyBody(settings) ??
    chebyshev(settings) ??
    polar(settings) ??
    rectangle(settings) ??
    line(settings)
  );
}

/** Nothing, unless a state has a last axis for them. */
export function componentCount({ initial }: Pick<AnySettings, 'initial'>): number | undefined {
  return Array.isArray(initial) ? initial.length : undefined;
}
