// How configuration space is cut into boxes, and where each keeps its coefficients and its ports.

import type { ManyBodyEquation, Parity } from '../../equations/many-body.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { countOf, indicesOf } from '../../numerics/dense.js';
import type { Outline } from '../outline.js';
import { type Permutation, permuted, sorting } from './exchange.js';
import type { Interval } from './intervals.js';

export interface Stepping {
  readonly step: number;
  readonly isImaginary: boolean;
  /** The Robin condition is ∂n + p in imaginary time, and ∂n − i p in real time. */
  readonly p: number;
}

/** A box that is solved. */
export interface BoxSite {
  /** Its interval along each axis, and the functions that each has. */
  readonly cell: readonly number[];
  readonly shape: readonly number[];
  /** The boxes that it stands for, itself included. */
  copies: number;
  readonly firstUnknown: number;
  readonly unknowns: number;
  /** For each axis, the first port of the trace at each of `Interval.edges`, or −1 if none is needed. */
  readonly ports: readonly (readonly number[])[];
}

export interface Boxes {
  /** By `keyOf` their cells, in order. */
  readonly sites: ReadonlyMap<string, BoxSite>;
  readonly unknowns: number;
  readonly ports: number;
}

/** It can be sent to a worker. */
export interface GalerkinDecomposition {
  readonly kind: 'galerkin';
  readonly outline: Outline;
  readonly equation: ManyBodyEquation;
  readonly stepping: Stepping;
  readonly intervals: readonly Interval[];
  readonly boxes: Boxes;
  /** The committed coefficients of all boxes, in shared memory. */
  readonly state: ComplexArray;
}

function keyOf(cell: readonly number[]): string {
  return cell.join();
}

export function without<Item>(items: readonly Item[], axis: number): Item[] {
  return items.filter((_, other) => other !== axis);
}

/** Every box, solved or not. */
export function* cellsOf(intervals: number, electrons: number): Generator<number[]> {
  const shape = new Array<number>(electrons).fill(intervals);
  for (let place = 0; place < countOf(shape); place++) yield indicesOf(place, shape);
}

/** Electrons in one interval choose their functions as a set, or as a multiset. */
function unknownsOf(cell: readonly number[], shape: readonly number[], parity: Parity): number {
  return shape.reduce((count, size, axis) => {
    const earlier = parity === 0 ? 0 : axis - cell.indexOf(cell[axis]);
    return (count * (size + parity * earlier)) / (earlier + 1);
  }, 1);
}

/** `sizes` has the count of functions on each interval. */
export function layOutBoxes(
  sizes: readonly number[],
  { electrons, parity }: Pick<ManyBodyEquation, 'electrons' | 'parity'>,
): Boxes {
  const sites = new Map<string, BoxSite>();
  let firstUnknown = 0;
  let portCount = 0;
  const takePorts = (count: number): number => (portCount += count) - count;
  for (const any of cellsOf(sizes.length, electrons)) {
    const cell = permuted(any, sorting(any, parity));
    const known = sites.get(keyOf(cell));
    if (known) {
      known.copies++;
      continue;
    }
    const shape = cell.map((interval) => sizes[interval]);
    const ports = cell.map((interval, axis) => {
      const [hasBefore, hasNext] = [interval > 0, interval < sizes.length - 1];
      return [hasBefore, hasNext, hasNext, hasBefore].map((isNeeded) =>
        isNeeded ? takePorts(countOf(without(shape, axis))) : -1,
      );
    });
    const unknowns = unknownsOf(cell, shape, parity);
    sites.set(keyOf(cell), { cell, shape, ports, firstUnknown, unknowns, copies: 1 });
    firstUnknown += unknowns;
  }
  return { sites, unknowns: firstUnknown, ports: portCount };
}

/** The box that is solved in place of a cell, and the permutation that leads to it. */
export function mirrorOf(
  { boxes, equation }: GalerkinDecomposition,
  cell: readonly number[],
): { site: BoxSite; permutation: Permutation } {
  const permutation = sorting(cell, equation.parity);
  return { permutation, site: boxes.sites.get(keyOf(permuted(cell, permutation))) as BoxSite };
}

export function coefficientsOf(
  state: ComplexArray,
  { firstUnknown, unknowns }: BoxSite,
): ComplexArray {
  return state.subarray(2 * firstUnknown, 2 * (firstUnknown + unknowns));
}
