// A field as it was read.

import { uses } from '../../equations/formula/analyse.js';
import type { CheckedProfile } from '../problem/data-file.js';

export function reading(field: CheckedProfile): string {
  return 'reading' in field ? field.reading : 'a function';
}

export function dependsOnTime(field: CheckedProfile): boolean {
  return 'expression' in field ? uses(field.expression, 't') : 'varies' in field && field.varies;
}
