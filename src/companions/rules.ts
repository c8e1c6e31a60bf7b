// Refusals of settings that do not go together.

import { InputError } from '../../equations/input-error.js';
import { counted } from '../describe/text.js';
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
