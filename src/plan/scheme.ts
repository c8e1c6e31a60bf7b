import { InputError } from '../../equations/input-error.js';
import { massCouplings } from '../../equations/line.js';
import {
  familyOf,
  type SpaceScheme,
  spaceSchemes,
  type TimeScheme,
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
