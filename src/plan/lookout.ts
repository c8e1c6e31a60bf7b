import { nodeCount } from '../../equations/grid.js';
import type { LineEquation } from '../../equations/line.js';
import { raisePeaks } from '../../numerics/peaks.js';
import { binCount, binWidth } from '../../subdomains/film.js';
import type { Evolution } from '../run/evolution.js';
import type { Lookout } from '../run/plan.js';
import { caveatsOf, occupiedEnds } from './assumptions.js';
import { mismatchedEnds, RelayWatch } from './backgrounds.js';
import { MassWatch } from './mass-watch.js';
import type { TimePlan } from './plan.js';
import { Resolution } from './resolution.js';
import { Walls } from './walls.js';

export function createLookout(
  equation: LineEquation,
  plan: TimePlan,
  evolution: Evolution,
): Lookout {
  const { ends, ranks } = plan;
  const walls = new Walls(caveatsOf(ends, equation, ranks), (equation.inflow?.amplitude ?? 0) ** 2);
  const relays = new RelayWatch(equation, plan, evolution);
  const masses = new MassWatch(equation, plan);
  const frame: Lookout['frame'] = (time, peaks) => [
    ...walls.warnings(time, peaks),
    ...relays.warnings(time, peaks),
  ];
  return {
    firstState(seen) {
      const { field, first } = seen;
      masses.begin(seen);
      const resolution = new Resolution(first);
      resolution.add(field);
      resolution.join(ranks);
      if (resolution.isSwamped(equation)) return [];
      const { edges } = resolution;
      return [
        ...resolution.warnings(equation),
        ...occupiedEnds(ends, edges),
        ...mismatchedEnds(equation, plan, { field, edges }),
      ];
    },
    frame,
    measured: (measurement, seen) => masses.warnings(measurement, seen),
    failure: (level, seen) => masses.failure(level, seen),
    snapshot(time, { field, first }) {
      if (!walls.isWatching && !relays.isWatching) return [];
      const nodes = nodeCount(equation.grid);
      const peaks = new Float64Array(binCount(nodes));
      raisePeaks({ width: binWidth(nodes), peaks }, field, first);
      ranks.raise(peaks);
      return frame(time, peaks);
    },
  };
}
