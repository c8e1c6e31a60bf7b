// A laser as a term of the equation: x E(t) in the potential, or the carrier of the velocity gauge.

import { overTime } from '../../equations/carrier.js';
import type { Field, LiveField } from '../../equations/field.js';
import { call } from '../../equations/formula/analyse.js';
import { InputError, tidy } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { timeAt, type TimeGrid } from '../../equations/time-grid.js';
import { METER_BYTES_PER_NODE } from '../../subdomains/laser-meter.js';
import type { CheckedProblem } from '../problem/schema.js';
import type { Demand } from './memory.js';
import type { RouteContext } from './route.js';

export type CheckedLaser = NonNullable<CheckedProblem['equation']['laser']>;

export type LaserSettings = Omit<CheckedLaser, 'field'> & { readonly field: number | string };

export function recordLaser(laser: CheckedLaser): LaserSettings {
  return { ...laser, field: laser.field.given };
}

function pulseOf({ field: { given, expression } }: CheckedLaser): LiveField {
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
): Pick<LineEquation, 'potential' | 'carrier' | 'laser'> {
  const carrier = wavenumber === 0 ? undefined : { wavenumber };
  if (!laser) return { potential, carrier };
  const field = pulseOf(laser);
  const measured = { field, ionisationRadius: laser.ionisationRadius };
  requireFinite(field, time);
  if (laser.gauge === 'velocity')
    return { potential, carrier: { wavenumber, field }, laser: measured };
  if (!('expression' in potential)) {
    const reason =
      'it needs a potential that is a formula. With a data file or a function, use velocity.';
    throw new InputError('equation.laser.gauge', laser.gauge, reason);
  }
  const term = call('multiply', laser.field.expression, { kind: 'variable', name: 'x' });
  return {
    potential: { ...potential, expression: call('add', potential.expression, term) },
    carrier,
    laser: { ...measured, binding: potential },
  };
}

/** A reading, the columns of the response, and the arrays of the transforms. */
const RECORD_BYTES_PER_STEP = 400;

/** What the observables of a laser take, beside the readings of one window. */
export function laserDemands({ problem, grid, time, ranks, forGrid }: RouteContext): Demand[] {
  if (!problem.equation.laser) return [];
  return [
    forGrid((METER_BYTES_PER_NODE * grid.cells) / ranks.count),
    {
      bytes: RECORD_BYTES_PER_STEP * time.steps,
      blame: (reason) => new InputError('time.step', problem.time.step, reason),
    },
  ];
}
