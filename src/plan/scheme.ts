import { InputError } from '../../equations/input-error.js';
import { type LineEquation, massCouplings } from '../../equations/line.js';
import {
  familyOf,
  type SpaceScheme,
  spaceSchemes,
  type TimeScheme,
  timeSchemes,
} from '../../equations/schemes.js';
import type { CheckedProblem } from '../problem/schema.js';
import { namesOf } from '../problem/sections.js';

/** The tridiagonal scheme that stands in for this one, where only those will do. */
export function nearestTridiagonal(space: SpaceScheme): keyof typeof massCouplings {
  return space === 'p1' ? space : 'fd2';
}

export function planScheme({ space: { kind: spaceScheme }, time }: CheckedProblem['scheme']): {
  spaceScheme: SpaceScheme;
  timeScheme: TimeScheme;
  massCoupling: number;
} {
  const possible = Object.keys(spaceSchemes[spaceScheme]) as TimeScheme[];
  const timeScheme = time?.kind ?? possible[0];
  if (familyOf(spaceScheme, timeScheme))
    return {
      spaceScheme,
      timeScheme,
      massCoupling: massCouplings[nearestTridiagonal(spaceScheme)],
    };
  const spaces = namesOf(spaceSchemes).filter((space) => familyOf(space, timeScheme));
  const reason =
    `it needs the scheme.space ${spaces.join(' or ')}. ` +
    `${spaceScheme} goes with ${possible.join(', ')}.`;
  throw new InputError('scheme.time', timeScheme, reason);
}

/** Refuses terms and grids that the scheme cannot take. */
export function requireTermsFit(
  { equation, scheme, domain }: CheckedProblem,
  draft: LineEquation,
): void {
  const { spaceScheme, timeScheme, grid, advection, carrier } = draft;
  const family = familyOf(spaceScheme, timeScheme);
  const ofCarrier = carrier?.field
    ? (['equation.laser.gauge', 'velocity'] as const)
    : (['scheme.carrier', scheme.carrier] as const);
  const refuse = ([key, value]: readonly [string, unknown], reason: string): never => {
    throw new InputError(key, value, reason);
  };
  const needsLine = `it cannot go with the scheme ${spaceScheme} and ${timeScheme}. Use p1 or fd2, and midpoint.`;
  if (grid.fine && family !== 'line') refuse(['domain.x.refine', domain.x.refine], needsLine);
  if (carrier && family === 'fourier') refuse(ofCarrier, needsLine);
  if (grid.periodic && equation.laser)
    refuse(
      ['equation.laser.field', equation.laser.field.given],
      'x E(t) is not periodic. Choose another domain.boundary.',
    );
  if (grid.periodic && carrier) refuse(ofCarrier, 'it cannot go with a periodic domain.');
  if (!advection) return;
  const ofAdvection = ['equation.advection', equation.advection?.given] as const;
  if (family !== 'line' || !timeSchemes[timeScheme].isImplicit) refuse(ofAdvection, needsLine);
  if (carrier) refuse(ofAdvection, `it cannot go with ${ofCarrier[0]}.`);
}
