// Products with an interface matrix L, and solves with I − L, on one rank or on several.

import { chainOrdering, ringOrdering } from '../../numerics/banded.js';
import { type CausalMatrix, CausalProduct } from '../../numerics/causal-matrix.js';
import { CausalSystem } from '../../numerics/causal-system.js';
import { addScaled } from '../../numerics/vectors.js';
import { deliver } from '../../workers/delivery.js';
import type { Sweeper } from '../../workers/executor.js';
import { undelivered } from './matrix.js';
import { RankSystem } from './rank-system.js';

export type InterfaceSystem = Pick<CausalSystem, 'refresh' | 'solve'>;
export type InterfaceProduct = Pick<CausalProduct, 'addTo'>;

export function systemOf(matrix: CausalMatrix, { ports, ranks, survey }: Sweeper): InterfaceSystem {
  const growth = { grows: survey.hasGain };
  if (ports.part) return new RankSystem(matrix, ports, ranks, growth);
  return new CausalSystem(matrix, ports.periodic ? ringOrdering : chainOrdering, growth);
}

export function productOf(
  matrix: CausalMatrix,
  { ports, ranks, survey }: Sweeper,
): InterfaceProduct {
  const growth = { grows: survey.hasGain };
  if (!ports.part) return new CausalProduct(matrix, growth);
  const own = new CausalProduct(undelivered(matrix, ranks), growth);
  return {
    *addTo(result, g, steps) {
      const values = new Float64Array(result.length);
      yield* own.addTo(values, g, steps);
      deliver(ranks, { ports, values, width: 2 });
      addScaled(result, 1, values);
    },
  };
}
