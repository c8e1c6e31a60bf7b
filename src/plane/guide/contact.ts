// Where a lead meets the device. It brings the wave I χₘ, if any, and takes away all else:
//
//     a ∮ ∂n u = D u − 2 i a qₘ I wₘ
//
// with the D and the w of `lead.ts`.

import { bandWidth } from '../../../equations/inflow.js';
import { InputError, tidy } from '../../../equations/input-error.js';
import { type ComplexArray, complexArray, multiply, subtract } from '../../../numerics/complex.js';
import type { Sliced } from '../../../numerics/sliced.js';
import { addMultiple } from '../../../numerics/vectors.js';
import { amplitudeIn, cellsOfLead, type Channel, type Lead, leadAt } from './lead.js';
import { entryOf, type Guide } from './request.js';

export interface Contact extends Lead {
  /** I χₘ. */
  readonly incoming: ComplexArray;
}

function travellingChannel({ equation, inflow }: Guide, { channels }: Lead): Channel {
  const { energy, mode, side } = inflow;
  if (mode >= channels.length) {
    const reason = `the grid has only ${channels.length} modes, counted from 0. Use more domain.y.cells.`;
    throw new InputError('domain.inflow.mode', mode, reason);
  }
  const { threshold } = channels[mode];
  const top = threshold + bandWidth(cellsOfLead(equation));
  if (energy > threshold && energy < top) return channels[mode];
  const reason =
    energy < top
      ? `it must be above ${tidy(threshold)}, where mode ${mode} begins to travel in the ${side} lead.`
      : `the grid carries no wave of ${tidy(top)} or more in mode ${mode}. Use more domain.x.cells.`;
  throw new InputError('domain.inflow.energy', energy, reason);
}

function incomingWave(guide: Guide, lead: Lead): ComplexArray {
  const { shape } = travellingChannel(guide, lead);
  let peak = 0;
  for (let at = 0; at < shape.length; at += 2)
    peak = Math.max(peak, Math.hypot(shape[at], shape[at + 1]));
  return shape.map((value) => (value * guide.inflow.amplitude) / peak);
}

/** That of the entry, and then that of the other side, if it is open. */
export function* contactsOf(guide: Guide): Sliced<Contact[]> {
  const entry = yield* leadAt(guide, entryOf(guide));
  const contacts = [{ ...entry, incoming: incomingWave(guide, entry) }];
  if (guide.sides[0][1 - entry.side].kind !== 'pml') return contacts;
  const exit = yield* leadAt(guide, 1 - entry.side);
  return [...contacts, { ...exit, incoming: complexArray(exit.potential.length / 2) }];
}

/** a ∮ ∂n u, for these values on the side. */
export function fluxInto({ channels, incoming }: Contact, values: ComplexArray): ComplexArray {
  const excess = values.map((value, at) => value - 2 * incoming[at]);
  const flux = complexArray(values.length / 2);
  for (const channel of channels)
    addMultiple(flux, multiply(channel.admittance, amplitudeIn(channel, excess)), channel.weights);
  return flux;
}

/** Half the current that leaves in all modes, for these values on the side. */
export function currentOut({ channels, incoming }: Contact, values: ComplexArray): number {
  return channels.reduce((sum, channel) => {
    const { re, im } = subtract(amplitudeIn(channel, values), amplitudeIn(channel, incoming));
    return sum + channel.admittance.im * (re * re + im * im);
  }, 0);
}

export function currentIn(contact: Contact): number {
  return currentOut(contact, complexArray(contact.incoming.length / 2));
}
