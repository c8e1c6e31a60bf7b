// Frames of the density, which a run takes for its report. Their count and size are bounded, and
// follow from the grid and the count of steps alone.

import { type Grid, nodeCount } from '../equations/grid.js';
import type { Observables } from '../equations/line.js';
import { periodAt, periodCount, timeAt, type TimeGrid } from '../equations/time-grid.js';
import { sharedDoubles } from '../numerics/complex.js';
import type { Bins } from '../numerics/peaks.js';

/** About two to a pixel of a figure. */
const MOST_BINS = 1400;

/** After the first. */
export const MOST_FRAMES = 200;

/**
 * What the frames of a run may cost: a look at so many nodes, which takes some milliseconds, or one
 * look in so many steps, which is about 1% of them. Mass and energy need V, and cost far more.
 */
const ALLOWANCE = {
  peaks: { nodes: 4e7, steps: 6 },
  observables: { nodes: 2e6, steps: 500 },
};

export interface FrameSize {
  readonly nodes: number;
  readonly bins: number;
  /** The nodes in a bin, along an axis. */
  readonly width: number;
  /** After the first. */
  readonly mostFrames: number;
}

/** What one thread has seen. It can be sent to a worker. */
export interface Film extends FrameSize {
  readonly time: TimeGrid;
  /** The steps between two frames, and the frames between two that have mass and energy. */
  readonly interval: number;
  readonly measureEvery: number;
  /** For each frame the peaks, the mass and the energy. */
  readonly values: Float64Array;
}

export interface Frame extends Bins {
  /** Mass and energy to add to, if this frame has them. */
  readonly sums?: Float64Array;
}

/** The films of all threads, put together. */
export interface Footage {
  readonly times: readonly number[];
  /** A row of bins for each time. */
  readonly peaks: readonly Float64Array[];
  readonly measurements: readonly (Observables & { readonly time: number })[];
}

export function binWidth(nodes: number): number {
  return Math.ceil(nodes / MOST_BINS);
}

export function binCount(nodes: number): number {
  return Math.ceil(nodes / binWidth(nodes));
}

function affordable(kind: keyof typeof ALLOWANCE, nodes: number, steps: number): number {
  return Math.max(1, ALLOWANCE[kind].nodes / nodes, steps / ALLOWANCE[kind].steps);
}

/** For subdomains that take none. */
export const NO_FRAMES: FrameSize = { nodes: 1, bins: 0, width: 1, mostFrames: 1 };

export function lineFrames(grid: Grid): FrameSize {
  const nodes = nodeCount(grid);
  return { nodes, bins: binCount(nodes), width: binWidth(nodes), mostFrames: MOST_FRAMES };
}

/** Along the longer axis. With this count of frames they take 4 MB at most. */
const ON_PLANE = { mostBins: 128, mostFrames: 30 };

/** The bins are squares of nodes, column by column. */
export function planeFrames([nx, ny]: readonly number[]): FrameSize {
  const width = Math.ceil(Math.max(nx, ny) / ON_PLANE.mostBins);
  const bins = Math.ceil(nx / width) * Math.ceil(ny / width);
  return { nodes: nx * ny, bins, width, mostFrames: ON_PLANE.mostFrames };
}

/** Its memory is not touched until a frame is taken. */
export function createFilm(size: FrameSize, time: TimeGrid): Film {
  const { nodes, bins, mostFrames } = size;
  const wanted = Math.min(mostFrames, affordable('peaks', nodes, time.steps));
  const interval = Math.ceil(time.steps / wanted);
  const frames = periodCount(time, interval);
  const measureEvery = Math.ceil(frames / affordable('observables', nodes, time.steps));
  const values = sharedDoubles((frames + 1) * (bins + 2));
  return { ...size, time, interval, measureEvery, values };
}

/** The time level of the first frame after this one. */
export function nextFrameLevel({ time, interval }: Film, level: number): number {
  return periodAt(time, interval, level).to;
}

/** The first and the last frame need no mass and energy, since the snapshots have them. */
export function frameAt(film: Film, level: number): Frame | undefined {
  const { time, bins, width, interval, measureEvery, values } = film;
  if (level % interval !== 0 && level !== time.steps) return undefined;
  const index = Math.ceil(level / interval);
  const row = values.subarray(index * (bins + 2), (index + 1) * (bins + 2));
  const isMeasured = index % measureEvery === 0 && level > 0 && level < time.steps;
  const sums = isMeasured ? row.subarray(bins) : undefined;
  return { width, peaks: row.subarray(0, bins), sums };
}

export function addObservables(sums: Float64Array, { mass, energy }: Observables): void {
  sums[0] += mass;
  sums[1] += energy;
}

function mergeFrames([first, ...others]: readonly Frame[]): Frame {
  const peaks = first.peaks.slice();
  const sums = first.sums?.slice();
  for (const other of others) {
    for (let bin = 0; bin < peaks.length; bin++)
      peaks[bin] = Math.max(peaks[bin], other.peaks[bin]);
    if (sums && other.sums) addObservables(sums, { mass: other.sums[0], energy: other.sums[1] });
  }
  return { width: first.width, peaks, sums };
}

/** The frames up to a time level that every thread has reached. */
export function develop(films: readonly Film[], reached: number): Footage {
  const [{ time, interval }] = films;
  const levels = Array.from({ length: periodCount(time, interval) + 1 }, (_, index) =>
    Math.min(index * interval, time.steps),
  ).filter((level) => level <= reached);
  const times = levels.map((level) => timeAt(time, level));
  const frames = levels.map((level) =>
    mergeFrames(films.flatMap((film) => frameAt(film, level) ?? [])),
  );
  return {
    times,
    peaks: frames.map(({ peaks }) => peaks),
    measurements: frames.flatMap(({ sums }, index) =>
      sums ? [{ time: times[index], mass: sums[0], energy: sums[1] }] : [],
    ),
  };
}
