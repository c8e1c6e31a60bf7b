// Whether the wave has run into an end that sends some of it back.

import type { Caveat } from './assumptions.js';

/** The part of the line that counts as its end. A Dirichlet end is itself always zero. */
const END_ZONE = 0.01;

/** Of |u|² at the end over its peak. This is 1% of the amplitude. */
const ARRIVED = 1e-4;

/** Of |u|² on a background, which is 1% of the amplitude too. */
const DISTURBED = 0.02;

function densityAt({ side }: Caveat, peaks: Float64Array, least: number): number {
  const bins = Math.max(2, Math.ceil(END_ZONE * peaks.length));
  const zone = side === 'left' ? peaks.subarray(0, bins) : peaks.subarray(-bins);
  return Math.max(...zone) / Math.max(least, ...peaks);
}

/** Takes the peaks of |u|² in bins along the line, in order of time. */
export class Walls {
  /** |u|² at the left and the right end, when they were first seen. */
  private backgrounds?: readonly number[];

  /** `incoming` is |u|² of an inflow, which stands for the peak until the wave is inside. */
  constructor(
    private walls: readonly Caveat[],
    private readonly incoming = 0,
  ) {}

  get isWatching(): boolean {
    return this.walls.length > 0;
  }

  /** A wave that lies at a wall from the start is meant to. */
  warnings(time: number, peaks: Float64Array): string[] {
    const reached = this.walls.filter((wall) => this.isReached(wall, peaks));
    this.walls = this.walls.filter((wall) => !reached.includes(wall));
    if (time === 0) return [];
    return reached.map(
      ({ side, text, name = `${side} end` }) =>
        `by t = ${Number(time.toPrecision(3))} the wave has reached the ${name}, where ${text}`,
    );
  }

  private isReached(wall: Caveat, peaks: Float64Array): boolean {
    if (!wall.hasBackground) return densityAt(wall, peaks, this.incoming) > ARRIVED;
    const ends = [peaks[0], peaks[peaks.length - 1]];
    const side = Number(wall.side === 'right');
    const background = (this.backgrounds ??= ends)[side];
    return (
      Math.abs(ends[side] - background) > DISTURBED * background + ARRIVED * Math.max(...peaks)
    );
  }
}
