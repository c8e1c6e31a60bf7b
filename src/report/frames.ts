// The frames of the density that a report shows, on a line or on a rectangle.

import type { Footage } from '../../subdomains/film.js';
import { encodeDensity } from './density-code.js';
import type { StoredState } from './snapshots.js';
import { isStationary, type StoredRun } from './stored-run.js';

export type Frames = Pick<Footage, 'times' | 'peaks'>;

export function heightOf(peaks: Float64Array): number {
  let height = 0;
  for (const peak of peaks) if (peak > height && peak < Infinity) height = peak;
  return height;
}

export function encodeFrames(frames: Frames['peaks'], heights: readonly number[]): string {
  const bins = frames[0].length;
  const codes = new Uint16Array(frames.length * bins);
  frames.forEach((peaks, frame) => {
    for (let bin = 0; bin < bins; bin++)
      codes[frame * bins + bin] = encodeDensity(peaks[bin], heights[frame]);
  });
  return Buffer.from(codes.buffer).toString('base64');
}

/** A run that failed may have its last snapshot after its last frame. */
export function framesOf(
  { notes }: StoredRun,
  states: readonly StoredState[],
  peaksOf: (state: StoredState) => Float64Array,
): Frames {
  const { times = [], peaks = [] } = notes?.footage ?? {};
  const later = states.filter(({ time }) => time > (times.at(-1) ?? -Infinity));
  return {
    times: [...times, ...later.map(({ time }) => time)],
    peaks: [...peaks, ...later.map(peaksOf)],
  };
}

export function timeLabel({ summary }: StoredRun): string {
  if (!isStationary(summary)) return 't';
  return summary.flowSteps === undefined && summary.time === summary.steps ? 'step' : 'τ';
}
