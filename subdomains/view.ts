// What is seen of the state of a companion equation, which is a few arrays of its own unknowns.

import { type Box, crop, domainWeights } from '../equations/box.js';
import type { Observables } from '../equations/line.js';
import type { ComplexArray } from '../numerics/complex.js';

export type State = readonly ComplexArray[];

export interface View {
  /** Each component at the nodes that are written, as a new array. */
  components(state: State): ComplexArray[];
  mass(state: State): number;
  energy(state: State, t: number): number;
  /** Signs that the unknowns do not resolve the state. */
  doubts(state: State): string[];
}

export function observablesOf(view: View, state: State, t: number): Observables {
  return { mass: view.mass(state), energy: view.energy(state, t) };
}

/** Σ weight · Re(conj(left) · right). */
export function weightedDot(
  weights: Float64Array,
  left: ComplexArray,
  right: ComplexArray,
): number {
  let sum = 0;
  for (let at = 0; at < left.length; at += 2)
    sum += weights[at >> 1] * (left[at] * right[at] + left[at + 1] * right[at + 1]);
  return sum;
}

export function weightedSum(weights: Float64Array, values: Float64Array): number {
  let sum = 0;
  for (let point = 0; point < weights.length; point++) sum += weights[point] * values[point];
  return sum;
}

export function sumOver<Item>(
  items: readonly Item[],
  of: (item: Item, index: number) => number,
): number {
  return items.reduce((sum, item, index) => sum + of(item, index), 0);
}

/** Of Σ |u_{j+1} − u_j|² over Σ |u_j|². A wave of four nodes has this. */
const ROUGHEST = 2;

function roughness(values: ComplexArray, stride: number): number {
  let change = 0;
  let size = 0;
  for (let at = 0; at + stride < values.length; at++) {
    change += (values[at + stride] - values[at]) ** 2;
    size += values[at] ** 2;
  }
  return change / size;
}

/** `inRow` is the count of nodes in y, on a rectangle. */
export function roughnessDoubts(components: State, inRow?: number): string[] {
  const strides: Record<string, number> = inRow === undefined ? { x: 2 } : { x: 2 * inRow, y: 2 };
  return Object.entries(strides)
    .filter(([, stride]) => components.some((values) => roughness(values, stride) > ROUGHEST))
    .map(
      ([axis]) =>
        `the wave has fewer than four nodes to a wavelength in ${axis}. Raise domain.${axis}.cells.`,
    );
}

/** For values at the nodes of a box. Mass and energy are those of the domain. */
export abstract class BoxView implements View {
  protected readonly weights: Float64Array;

  /** The first `count` arrays of a state are its components. */
  constructor(
    protected readonly box: Box,
    private readonly count: number,
  ) {
    this.weights = domainWeights(box);
  }

  components(state: State): ComplexArray[] {
    return state.slice(0, this.count).map((values) => crop(this.box, values));
  }

  mass(state: State): number {
    return sumOver(state.slice(0, this.count), (values) =>
      weightedDot(this.weights, values, values),
    );
  }

  doubts(state: State): string[] {
    return roughnessDoubts(state.slice(0, this.count), this.box.at(1)?.nodes);
  }

  abstract energy(state: State, t: number): number;
}
