// The figures of the state of a run on a rectangle.

import { raisePlanePeaks } from '../../numerics/plane-peaks.js';
import { planeFrames } from '../../subdomains/film.js';
import { brief, counted } from '../describe/text.js';
import type { Block, DensityMaps } from './content.js';
import { encodeFrames, framesOf, heightOf, timeLabel } from './frames.js';
import { stateMaps } from './plane-state.js';
import { namedComponents, type StoredState, storedStates } from './snapshots.js';
import { mapPlane, type StoredPlane } from './stored-plane.js';
import { isStationary, type StoredRun } from './stored-run.js';

function peaksOf(state: StoredState, { shape }: StoredPlane): Float64Array {
  const { width, bins } = planeFrames(shape);
  const peaks = new Float64Array(bins);
  for (const [values, first] of state.pieces(0, state.nodes))
    raisePlanePeaks({ width, peaks }, shape[1], { first, values });
  return peaks;
}

function densityMaps(
  run: StoredRun,
  plane: StoredPlane,
  states: readonly StoredState[],
): DensityMaps[] {
  const { times, peaks } = framesOf(run, states, (state) => peaksOf(state, plane));
  if (times.length === 0) return [];
  const { width } = planeFrames(plane.shape);
  const heights = peaks.map(heightOf);
  const source = counted(times.length, run.notes?.footage ? 'frame' : 'snapshot');
  const binning = ` A value is the largest over ${width} × ${width} nodes, so no peak is lost.`;
  return [
    {
      kind: 'density-maps',
      ...{ ...mapPlane(plane, width), times, heights },
      caption: `${source}.${width > 1 ? binning : ''}`,
      timeLabel: timeLabel(run),
      codes: encodeFrames(peaks, heights),
    },
  ];
}

export function planeFigures(run: StoredRun, plane: StoredPlane): Block[] {
  const states = storedStates(run, planeFrames(plane.shape).mostFrames + 1, plane.shape);
  const last = states.at(-1);
  if (!last) return densityMaps(run, plane, []);
  if (!isStationary(run.summary)) {
    const moment = ` at t = ${brief(last.time)}`;
    const maps = namedComponents(last).flatMap(([component, symbol, suffix]) =>
      stateMaps(component, plane, { id: `last-state${suffix}`, symbol, moment }),
    );
    return [...densityMaps(run, plane, states), ...maps];
  }
  // The way to the state is shown only if snapshots of it were asked for.
  return [
    ...densityMaps(run, plane, states.length > 2 ? states : [last]),
    ...stateMaps(last, plane, { id: 'stationary-state', symbol: 'φ', moment: '' }),
  ];
}
