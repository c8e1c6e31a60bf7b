// The keys of `solver`. Each kind of problem takes those that it can honour.

import { z } from 'zod';
import {
  byForm,
  choice,
  isMapping,
  named,
  type NumberInput,
  oneWord,
  type SchemaKit,
  section,
} from '../../equations/schema-kit.js';
import { accelerators } from '../../numerics/accelerators/registry.js';
import type { Extensions } from '../research/plugins.js';
import { interfaceMethods } from '../schwarz/registry.js';
import { namesOf, openChoice, orAutomatic } from './sections.js';

/* eslint-disable @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from these */

function withMemory(
  { memory = 1 }: { readonly memory?: number },
  meaning: string,
): {
  options: (kit: SchemaKit) => { memory: z.ZodDefault<SchemaKit['count']> };
} {
  return {
    options: (kit) => ({
      memory: kit.count.default(memory).describe(meaning),
    }),
  };
}

const acceleratorChoices = {
  ...named(...namesOf(accelerators)),
  gmres: withMemory(accelerators.gmres, 'The directions kept. It restarts after so many.'),
  anderson: withMemory(accelerators.anderson, 'The earlier iterates that it mixes.'),
};

const guesses = {
  zero: {},
  constant: {},
  random: {
    options: (kit: SchemaKit) => ({
      seed: kit.whole.default(1).describe('The same seed gives the same guess.'),
    }),
  },
};

const methods = { auto: {}, ...interfaceMethods, 'single-domain': {} };

type Subdomains = number | { cuts: number[] };
type SubdomainsInput = NumberInput | { cuts: readonly NumberInput[] };

function subdomains(kit: SchemaKit): z.ZodType<Subdomains, SubdomainsInput> {
  const cuts = section({
    cuts: z
      .array(kit.number, 'must be a list of positions.')
      .describe('Rising positions, at which one subdomain ends and the next begins.'),
  });
  const list = z.never('must be a count, or { cuts: [x1, x2, …] }.');
  return byForm<Subdomains, SubdomainsInput>(
    (value) => {
      if (Array.isArray(value)) return list;
      return isMapping(value) ? cuts : kit.count;
    },
    () => [kit.count, cuts],
  );
}

/** A bare count is short for `{ count }`. */
function levels(kit: SchemaKit) {
  const full = section({
    count: kit.count.describe('The levels, the finest included.'),
    cellRatio: kit.count
      .default(2)
      .describe('How many times fewer cells each coarser level has, rounded up.'),
    stepRatio: kit.count.default(1).describe('How many times longer its time step is.'),
    preconditioner: oneWord(['none', 'coarse'])
      .default('none')
      .describe(
        "With `coarse`, the next coarser level's interface matrix preconditions every sweep.",
      ),
  });
  const short = kit.count.transform((count) => full.parse({ count }));
  return byForm<z.output<typeof full>, NumberInput | z.input<typeof full>>(
    (value) => (isMapping(value) ? full : short),
    () => [short, full],
  );
}

export function solverSection<Transmission extends z.ZodType>(
  kit: SchemaKit,
  extensions: Extensions,
  transmission: Transmission,
) {
  return {
    method: openChoice(kit, methods, extensions.methods)
      .prefault('auto')
      .describe(
        '`auto` is the fastest route to the answer, and `single-domain` the plain reference.',
      ),
    subdomains: orAutomatic(subdomains(kit)).describe(
      'A count up to the count of cells, or the cuts.',
    ),
    overlap: kit.whole.optional().meta({
      default: 0,
      description:
        'The cells that two neighbours share, about their cut. It must be less than the cells of the shortest subdomain.',
    }),
    transmission: transmission
      .optional()
      .describe('The condition between subdomains. By default it suits the method.'),
    accelerator: choice(kit, acceleratorChoices)
      .optional()
      .meta({ default: 'none', description: 'For an iterative method.' }),
    window: orAutomatic(kit.count).describe(
      'The steps in a time window. 1 is Schwarz per time step.',
    ),
    levels: orAutomatic(levels(kit)).describe('2 or more gives an iteration coarser levels.'),
    guess: choice(kit, guesses).optional().meta({
      default: 'zero',
      description:
        'The first g of each window. `constant` holds the state at its start, and `random` draws real and imaginary parts from [0, 1).',
    }),
    tolerance: section({
      relative: kit.nonNegative.default(1e-10).describe('Relative to the size of g.'),
      absolute: kit.nonNegative.default(0).describe('On the residual itself.'),
    })
      .prefault({})
      .describe("On each window's interface residual. Meeting either is enough."),
    maxIterations: kit.count.optional().meta({ default: 2000, description: 'For each window.' }),
    threads: orAutomatic(kit.count).describe(
      'The calling thread counts as one. They change no bit of the result. Under MPI they are those of each rank, and 1 by default.',
    ),
  };
}
