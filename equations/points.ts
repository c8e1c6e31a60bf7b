// Fields at points that need not be the nodes of a grid.

import { type ComplexArray, interleaved } from '../numerics/complex.js';
import { wrapIndex } from '../numerics/portion.js';
import { residentDoubles } from '../numerics/resident.js';
import { areAllFinite, compileField, type LiveField, place } from './field.js';
import { InputError } from './input-error.js';

export interface Points {
  readonly x: Float64Array;
  readonly y?: Float64Array;
}

/** A field that changes in time, or else its values at the points. */
export type Term = LiveField | ComplexArray;

/** The caller has the array until its next call. */
export type TermSampler = (t: number, rho?: Float64Array) => ComplexArray;

/** `count` entries from `first` on, each of `width` doubles. They go on round a ring. */
export function gather(
  values: Float64Array,
  first: number,
  count: number,
  width = 2,
): Float64Array {
  const part = new Float64Array(width * count);
  for (let to = 0; to < part.length;) {
    const from = wrapIndex(width * first + to, values.length);
    const run = values.subarray(from, from + part.length - to);
    part.set(run, to);
    to += run.length;
  }
  return part;
}

/** Refuses the field at the first of its values that `isBad`. */
export function refuseValues(
  { key, given }: { readonly key: string; readonly given: unknown },
  { x, y }: Points,
  [values, t]: readonly [ComplexArray, t: number],
  [isBad, fault]: readonly [(part: number, at: number) => boolean, string],
): void {
  const at = values.findIndex(isBad);
  if (at < 0) return;
  const where = place(x[at >> 1], t, undefined, y?.[at >> 1]);
  throw new InputError(key, given, `it is ${fault} at ${where}.`);
}

/** A value that is not finite is refused, unless it may come from the density. */
export function termSampler(term: Term, points: Points): TermSampler {
  if (term instanceof Float64Array) return () => term;
  const formula = compileField(term);
  const values = residentDoubles(2 * points.x.length);
  const parts = interleaved(values);
  return (t, rho) => {
    formula(points.x, { t, rho, y: points.y }, parts);
    if (rho || areAllFinite(values)) return values;
    refuseValues(term, points, [values, t], [(part) => !Number.isFinite(part), 'not finite']);
    return values;
  };
}
