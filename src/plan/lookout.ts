import { nodeCount } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import { raisePeaks } from '../../numerics/peaks.js';
import { binCount, binWidth } from '../../subdomains/film.js';

import type { Ranks } from '../../workers/ranks.js';
import type { Lookout } from '../run/plan.js';
import { caveatsOf, occupiedEnds, type WatchedEnd } from './assumptions.js';
import { Resolution } from './resolution.js';
import { Walls } from './walls.js';

export function createLookout(
  equation: LineEquation,
  ends: readonly WatchedEnd[],
  ranks: Ranks,
): Lookout {
  const walls = new Walls(caveatsOf(ends, equation, ranks), (equation.inflow?.amplitude ?? 0) ** 2);
  return {
    firstState({ field, first }) {
      const resolution = new Resolution(first);
      resolution.add(field);
      resolution.join(ranks);
      if (resolution.isSwamped(equation)) return [];
      return [...resolution.warnings(equation), ...occupiedEnds(ends, resolution.edges)];
    },
    frame: (time, peaks) => walls.warnings(time, peaks),
    snapshot(time, { field, first }) {
      if (!walls.isWatching) return [];
      const nodes = nodeCount(equation.grid);
      const peaks = new Float64Array(binCount(nodes));
      raisePeaks({ width: binWidth(nodes), peaks }, field, first);
      ranks.raise(peaks);
      return walls.warnings(time, peaks);
    },
  };
}
