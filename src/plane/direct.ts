// The direct method on a rectangle. In each step the boxes eliminate their inner nodes, `skeleton.ts`
// finds the values on the cuts, and the commit substitutes back: one solve of the whole system in all.
// If W moves, that is repeated as in `subdomains/plane/box-stepper.ts`.

import { MOST_CORRECTIONS, willSettleNext } from '../../equations/nonlinear-step.js';
import { hasMovingTerms } from '../../equations/plane.js';
import {
  type Complements,
  type PlaneDecomposition,
  Tiling,
} from '../../subdomains/plane/decomposition.js';
import type { Waveforms } from '../../subdomains/ports.js';
import type { Wiring } from '../../subdomains/wiring.js';
import { UNSETTLED_STEP } from '../run/failure.js';
import type { InterfaceMethod, InterfaceMethodKind } from '../schwarz/interface-method.js';
import type { Workshop } from '../schwarz/workshop.js';
import { Skeleton, skeletonShape } from './skeleton.js';

export type PlaneWorkshop = Workshop<PlaneDecomposition>;

export type PlaneMethod = InterfaceMethodKind<object, PlaneWorkshop>;

function create({ sweeper, pacer, settings: { decomposition } }: PlaneWorkshop): InterfaceMethod {
  const { ranks } = pacer;
  const { blocks, versions } = decomposition.complements as Complements;
  const { rankStarts } = decomposition.outline.wiring as Wiring;
  const moves = hasMovingTerms(decomposition.equation);
  const skeleton = new Skeleton(
    skeletonShape(new Tiling(decomposition), rankStarts, ranks.rank),
    ranks,
  );
  let factored = 0;

  async function solveFrozen(g: Waveforms, step: number): Promise<void> {
    const { source } = await sweeper.linearise(step);
    const version = versions.reduce((sum, one) => sum + one);
    if (factored === 0 || (moves && ranks.any(version !== factored)))
      await pacer.run(skeleton.factor(blocks, !moves));
    factored = version;
    skeleton.solve(source, g);
  }

  return {
    async solve(g, { from: step }) {
      await solveFrozen(g, step);
      for (let count = 0, previous = Infinity; moves; count++) {
        if (count === MOST_CORRECTIONS) return UNSETTLED_STEP;
        const change = await sweeper.correct(step, g);
        await solveFrozen(g, step);
        if (willSettleNext(change, previous)) break;
        previous = change;
      }
      return undefined;
    },
  };
}

export const planeDirect: PlaneMethod = {
  family: 'direct',
  linearises: true,
  measuresResidual: false,
  bytes: () => 0,
  create: (workshop) => Promise.resolve(create(workshop)),
};
