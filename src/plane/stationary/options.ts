// The keys that name a stationary state of a rectangle, as the answer or as the start of a run in time.

import { oneWord, type SchemaKit } from '../../../equations/schema-kit.js';
import { orNone, stateOptions, type Value } from '../../problem/sections.js';
import { formulaOrArray } from '../node-array.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

export function startField(kit: SchemaKit) {
  return formulaOrArray(kit.field<(x: number, y: number) => Value>('x', 'y'));
}

export function planeStateOptions(kit: SchemaKit) {
  return {
    ...stateOptions(kit),
    state: kit.whole
      .refine((state) => state === 0, 'on a rectangle it must be 0. Excited states are for a line.')
      .default(0)
      .describe('On a rectangle, 0.'),
    symmetry: oneWord(['none'], () => 'on a rectangle it must be none. Any other is for a line.')
      .default('none')
      .describe('On a rectangle, `none`.'),
  };
}

/** The ground state of an equation that may differ from the one that evolves it. */
export const groundStateChoice = {
  options: (kit: SchemaKit) => ({
    potential: startField(kit)
      .optional()
      .describe("In `x` and `y`. By default the real part of the equation's at t = 0."),
    // `none` must be told from a key that is left out.
    nonlinearity: orNone(kit.field<(rho: number, x: number, y: number) => Value>('rho', 'x', 'y'))
      .transform((field) => field ?? ('none' as const))
      .optional()
      .describe("A formula in `rho`, `x` and `y`, or `none`. By default likewise the equation's."),
    ...planeStateOptions(kit),
  }),
};
