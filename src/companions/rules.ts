// Refusals and warnings for settings that do not go together.

import { InputError } from '../../equations/input-error.js';
import { timeStep } from '../../equations/time-grid.js';
import { counted } from '../describe/text.js';
import type { Context } from './companion.js';
import { asGiven } from './record.js';

export type Rule = readonly [isBroken: boolean, key: string, value: unknown, reason: string];

export function requireRules(...rules: readonly Rule[]): void {
  for (const [isBroken, key, value, reason] of rules)
    if (isBroken) throw new InputError(key, value, reason);
}

/** The items of a setting that is a list of `count`, or one that stands for all. */
export function oneForEach<Item>(
  items: readonly Item[],
  [key, setting]: readonly [key: string, setting: unknown],
  count: number,
  noun: string,
): Item[] {
  if (!Array.isArray(setting)) return new Array<Item>(count).fill(items[0]);
  if (items.length === count) return [...items];
  throw new InputError(
    key,
    asGiven(setting),
    `the problem has ${counted(count, noun)}. Give one for each, or one for all.`,
  );
}

/** In radians. Beyond it a scheme is far from its order. */
const LARGEST_TURN = 0.5;

export function warnOfFastPhase({ time, warn }: Context, frequency: number, name: string): void {
  const turn = frequency * timeStep(time);
  if (turn > LARGEST_TURN)
    warn(
      `${name} turns the phase by ${turn.toPrecision(2)} in a step, which must be well below 1. Shorten time.step.`,
    );
}
