// The splittings with a series in space, which hold the whole line.

import type { LiveField } from '../../equations/field.js';
import { InputError } from '../../equations/input-error.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { type Layout, layoutOf, ringLength } from '../../subdomains/fourier/layout.js';
import { liveField } from './equation.js';
import { planFourierEnd } from './fourier-ends.js';
import type { Demand } from './memory.js';
import type { FamilyPlanner, RouteContext } from './route.js';
import { refuseDecomposition, wholeLineRoute } from './whole-line-route.js';

/** Complex arrays, at most. Of those on the ring, 21 serve a length with a large prime factor. */
const ARRAYS = { onRing: 28, onLine: 12, inLayer: 24 };

function bytesOf(layout: Layout): number {
  const { nodes, layers } = layout;
  const inLayers = layers.reduce((sum, { cells }) => sum + cells, 0);
  const values =
    ARRAYS.onRing * ringLength(layout) +
    ARRAYS.onLine * (nodes.last - nodes.first) +
    ARRAYS.inLayer * inLayers;
  return COMPLEX_BYTES * values;
}

function layerDemand(context: RouteContext, { grid, layers }: Layout, bytes: number): Demand {
  const wide = layers.find(({ cells }) => cells > grid.cells);
  if (!wide) return context.forGrid(bytes);
  const blame = (reason: string): InputError =>
    new InputError('domain.boundary', { width: wide.width }, `${reason} Give a smaller width.`);
  return { bytes, blame };
}

/** The table of a function of x ends with the domain, but the function reaches into the layers. */
function sourceOfPotential({ problem, draft }: RouteContext): LiveField | undefined {
  const { potential } = problem.equation;
  return 'callback' in potential ? liveField(draft.potential.key, potential) : undefined;
}

export const fourierFamily: FamilyPlanner = {
  planEnd: planFourierEnd,
  route(context) {
    const { grid, outerEnds } = context;
    refuseDecomposition(context, ['scheme.space', 'fourier'], 'each mode spans the whole line.');
    const layout = layoutOf(grid, outerEnds);
    const forDomain = bytesOf({ ...layout, nodes: { first: 0, last: grid.cells }, layers: [] });
    const route = wholeLineRoute(context, forDomain, async (equation) => {
      const { FourierLine } = await import('../../subdomains/fourier/fourier-line.js');
      return new FourierLine(equation, layout, sourceOfPotential(context));
    });
    const forLayers = layerDemand(context, layout, bytesOf(layout) - forDomain);
    return { ...route, demands: [...route.demands, forLayers] };
  },
};
