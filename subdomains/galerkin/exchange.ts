// Exchange symmetry:  ψ(x_π) = (±1)^π ψ(x).
//
// Of the boxes that permutations turn into one another, only the one whose intervals rise is solved.
// Where it has an interval more than once, its basis is of Slater determinants, or of permanents.

import type { Parity } from '../../equations/many-body.js';
import type { ComplexArray } from '../../numerics/complex.js';
import { countOf, indicesOf, placeOfIndices } from '../../numerics/dense.js';

export interface Permutation {
  /** The axis that comes to each place. */
  readonly order: readonly number[];
  readonly sign: number;
}

function permutationOf(order: readonly number[], parity: Parity): Permutation {
  const inversions = order.flatMap((axis, at) => order.slice(at).filter((later) => later < axis));
  return { order, sign: parity ** inversions.length };
}

/** The one that makes the keys rise. With no symmetry it leaves them as they are. */
export function sorting(keys: readonly number[], parity: Parity): Permutation {
  const order = keys.map((_, axis) => axis);
  if (parity !== 0) order.sort((one, other) => keys[one] - keys[other]);
  return permutationOf(order, parity);
}

export function permuted<Item>(items: readonly Item[], { order }: Permutation): Item[] {
  return order.map((axis) => items[axis]);
}

function ordersOf(count: number): number[][] {
  if (count === 0) return [[]];
  return ordersOf(count - 1).flatMap((order) =>
    Array.from({ length: count }, (_, at) => [
      ...order.slice(0, at),
      count - 1,
      ...order.slice(at),
    ]),
  );
}

/** All that the symmetry has. */
export function permutationsOf(electrons: number, parity: Parity): Permutation[] {
  const orders = parity === 0 ? [[...Array(electrons).keys()]] : ordersOf(electrons);
  return orders.map((order) => permutationOf(order, parity));
}

/** The orthonormal basis of a box, in terms of products. */
export class AdaptedBasis {
  /** For each product, the function that it is part of, and its weight there. */
  readonly owners: Int32Array;
  readonly weights: Float64Array;
  /** For each function, the place of its first product. */
  readonly leaders: number[] = [];

  constructor(
    cell: readonly number[],
    readonly shape: readonly number[],
    parity: Parity,
  ) {
    this.owners = new Int32Array(countOf(shape));
    this.weights = new Float64Array(countOf(shape));
    const terms: number[] = [];
    for (let place = 0; place < this.owners.length; place++) {
      const indices = indicesOf(place, shape);
      const keys = indices.map((index, axis) => cell[axis] * Math.max(...shape) + index);
      if (parity < 0 && new Set(keys).size < keys.length) continue;
      const permutation = sorting(keys, parity);
      const leader = placeOfIndices(permuted(indices, permutation), shape);
      const owner = leader === place ? this.leaders.push(place) - 1 : this.owners[leader];
      this.owners[place] = owner;
      this.weights[place] = permutation.sign;
      terms[owner] = (terms.at(owner) ?? 0) + 1;
    }
    this.weights = this.weights.map((sign, place) => sign / Math.sqrt(terms[this.owners[place]]));
  }

  get size(): number {
    return this.leaders.length;
  }

  expand(coefficients: ComplexArray, tensor: ComplexArray): void {
    const { owners, weights } = this;
    for (let place = 0; place < owners.length; place++) {
      tensor[2 * place] = weights[place] * coefficients[2 * owners[place]];
      tensor[2 * place + 1] = weights[place] * coefficients[2 * owners[place] + 1];
    }
  }

  addProjection(tensor: ComplexArray, coefficients: ComplexArray): void {
    const { owners, weights } = this;
    for (let place = 0; place < owners.length; place++) {
      coefficients[2 * owners[place]] += weights[place] * tensor[2 * place];
      coefficients[2 * owners[place] + 1] += weights[place] * tensor[2 * place + 1];
    }
  }
}
