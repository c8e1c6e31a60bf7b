// A laser as a term of the equation: x E(t) in the potential, or the carrier of the velocity gauge.

import { type Carrier, overTime } from '../../equations/carrier.js';
import type { Field, LiveField } from '../../equations/field.js';
import { call } from '../../equations/formula/analyse.js';
import { InputError, tidy } from '../../equations/input-error.js';
import { timeAt, type TimeGrid } from '../../equations/time-grid.js';
import type { CheckedProblem } from '../problem/schema.js';

export type CheckedLaser = NonNullable<CheckedProblem['equation']['laser']>;

export type LaserSettings = Omit<CheckedLaser, 'field'> & { readonly field: number | string };

export function recordLaser(laser: CheckedLaser): LaserSettings {
  return { ...laser, field: laser.field.given };
}

export function pulseOf({ field: { given, expression } }: CheckedLaser): LiveField {
  return { key: 'equation.laser.field', given, expression };
}

function requireFinite(pulse: LiveField, time: TimeGrid): void {
  const level = overTime(pulse, time).findIndex((strength) => !Number.isFinite(strength));
  if (level >= 0)
    throw new InputError(
      pulse.key,
      pulse.given,
      `it is not finite at t = ${tidy(timeAt(time, level))}.`,
    );
}

/** The potential and the carrier, with any laser in one of them. */
export function withLaser(
  { equation: { laser }, scheme: { carrier: wavenumber = 0 } }: CheckedProblem,
  potential: Field,
  time: TimeGrid,
): { potential: Field; carrier?: Carrier } {
  const carrier = wavenumber === 0 ? undefined : { wavenumber };
  if (!laser) return { potential, carrier };
  requireFinite(pulseOf(laser), time);
  if (laser.gauge === 'velocity')
    return { potential, carrier: { wavenumber, field: pulseOf(laser) } };
  if (!('expression' in potential)) {
    const reason =
      'it needs a potential that is a formula. With a data file or a function, use velocity.';
    throw new InputError('equation.laser.gauge', laser.gauge, reason);
  }
  const term = call('multiply', laser.field.expression, { kind: 'variable', name: 'x' });
  return {
    potential: { ...potential, expression: call('add', potential.expression, term) },
    carrier,
  };
}
