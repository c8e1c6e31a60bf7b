// A stationary run on a rectangle, as it has been planned.

import type { Field, LiveField } from '../../../equations/field.js';
import type { PlaneLayout } from '../../../subdomains/plane/decomposition.js';

export interface PlaneSearch {
  /** Its equation is the linear one that the boxes solve. Its V is a whole table, less `lowest`. */
  readonly layout: PlaneLayout;
  /** The least V. */
  readonly lowest: number;
  readonly nonlinearity?: LiveField;
  readonly start?: Field;
  readonly mass: number;
  readonly tolerance?: number;
  readonly maxSteps: number;
}
