// A field as it was read.

import { uses } from '../../equations/formula/analyse.js';
import type { CheckedField } from '../../equations/schema-kit.js';

/** A data file says what was taken from it. */
type Profile = CheckedField | { readonly reading: string };

export function reading(field: Profile): string {
  return 'reading' in field ? field.reading : 'a function';
}

export function dependsOnTime(field: Profile): boolean {
  return 'expression' in field ? uses(field.expression, 't') : 'varies' in field && field.varies;
}
