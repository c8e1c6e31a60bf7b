// Real values between two uniform grids over the same interval, with nodes at both its ends.

import { type NodeRange, nodesOf, type Portion } from './portion.js';

/** Part of a grid of so many cells. */
export interface GridPortion extends Portion {
  readonly cells: number;
}

/** An interpolation reads no node that lies more cells than this from its place. */
export const INTERPOLATION_REACH = 4;

/** The nodes of a source with so many cells that `interpolate` reads. */
export function nodesToInterpolate(cells: number, target: GridPortion): NodeRange {
  const { first, last } = nodesOf(target);
  const ratio = cells / target.cells;
  return {
    first: Math.max(0, Math.floor(first * ratio) - INTERPOLATION_REACH),
    last: Math.min(cells, Math.ceil(last * ratio) + INTERPOLATION_REACH),
  };
}

/** By the cubic through the four nearest values, so that the second derivative is right too. */
export function interpolate(source: GridPortion, target: GridPortion): void {
  const { cells } = source;
  const { values, first: offset } = target;
  const { last } = nodesOf(target);
  const ratio = cells / target.cells;
  const past = Math.min(last + 1, target.cells);
  for (let cell = Math.max(0, Math.floor(offset * ratio) - 1), node = offset; node < past; cell++) {
    const first = Math.max(0, Math.min(cell - 1, cells - 3));
    const [constant, linear, quadratic, cubic] = dividedDifferences(
      source.values,
      first - source.first,
    );
    const end = Math.min(Math.ceil((cell + 1) / ratio), past);
    for (; node < end; node++) {
      const place = node * ratio - first;
      values[node - offset] =
        constant + place * (linear + (place - 1) * (quadratic + (place - 2) * cubic));
    }
  }
  if (last === target.cells) values[last - offset] = source.values[cells - source.first];
}

/** Of Newton's form, on as many of four values as there are. */
function dividedDifferences(values: Float64Array, first: number): number[] {
  const count = values.length - first;
  const rise = values[first + 1] - values[first];
  const bend = count > 2 ? values[first + 2] - values[first + 1] - rise : 0;
  const twist =
    count > 3 ? values[first + 3] - 2 * values[first + 2] + values[first + 1] - bend : 0;
  return [values[first], rise, bend / 2, twist / 6];
}

/**
 * What these fine nodes add to the mean under each coarse node's hat: a weighted sum, and then its
 * weight. Sampling would alias what the coarse grid cannot hold. The two ends of a ring are one
 * node, so each gets the other's share too.
 */
export function hatSums(fine: GridPortion, cells: number, isRing: boolean): Portion[] {
  const ratio = cells / fine.cells;
  const nodes = nodesOf(fine);
  const cellOf = (node: number): number => Math.min(Math.floor(node * ratio), cells - 1);
  const first = cellOf(nodes.first);
  const last = cellOf(nodes.last) + 1;
  const values = new Float64Array(2 * (last - first + 1));
  for (let node = nodes.first; node <= nodes.last; node++) {
    const cell = cellOf(node);
    const at = 2 * (cell - first);
    const value = fine.values[node - fine.first];
    const weight = node === 0 || node === fine.cells ? 0.5 : 1;
    const toRight = weight * Math.min(node * ratio - cell, 1);
    values[at] += (weight - toRight) * value;
    values[at + 1] += weight - toRight;
    values[at + 2] += toRight * value;
    values[at + 3] += toRight;
  }
  const portions: Portion[] = [{ first, values }];
  if (isRing && first === 0) portions.push({ first: cells, values: values.subarray(0, 2) });
  if (isRing && last === cells) portions.push({ first: 0, values: values.subarray(-2) });
  return portions;
}

/** The weights that give a polynomial's value and slope at `place` from its values at 0, 1, …. */
export function lagrangeWeights(count: number, place: number): { value: number; slope: number }[] {
  return Array.from({ length: count }, (_, node) => {
    let value = 1;
    let slope = 0;
    for (let other = 0; other < count; other++) {
      if (other === node) continue;
      slope = (slope * (place - other) + value) / (node - other);
      value *= (place - other) / (node - other);
    }
    return { value, slope };
  });
}
