import type { z } from 'zod';
import type { spectralSchema } from './chebyshev/schema.js';
import type { coupledSchema } from './coupled/schema.js';
import type { diracSchema } from './dirac/schema.js';
import type { fractionalSchema } from './fractional/schema.js';
import type { kleinGordonSchema } from './klein-gordon/schema.js';
import type { nonlocalSchema } from './nonlocal/schema.js';

type Schema =
  | typeof spectralSchema
  | typeof coupledSchema
  | typeof nonlocalSchema
  | typeof kleinGordonSchema
  | typeof diracSchema
  | typeof fractionalSchema;

/** A problem on Chebyshev domains, or of another equation. `docs/companions.md` describes their keys. */
export type CompanionProblem = z.input<ReturnType<Schema>>;
