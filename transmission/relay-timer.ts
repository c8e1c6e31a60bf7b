// Times the dark solitons that approach one end (Bian and Tang, Multiscale Sci. Eng., 2019). Inward from
// the end lie a run-out zone and then a timing zone. A soliton is the least |u|² in the latter. Once it
// has crossed that zone, the end takes its speed until it is as far outside as it was inside.

export interface RelayShape {
  /** |u|² of the background. */
  readonly density: number;
  /** The widths of the two zones. */
  readonly timing: number;
  readonly runOut: number;
  /** A soliton dips below this fraction of the background's |u|. */
  readonly threshold: number;
  /** Outward. If it is given, nothing is timed, and the end always takes it. */
  readonly speed?: number;
}

/** The time at which the end took a soliton's speed, which is outward. */
export interface Handover {
  readonly time: number;
  readonly speed: number;
}

/** Plain data, which is never changed. */
export interface RelayMemory {
  /** Where and when the soliton that is being timed was first seen. */
  readonly entry?: { readonly depth: number; readonly time: number };
  /** Where it was after the last step. */
  readonly latest?: number;
  readonly handovers: readonly Handover[];
}

/** Of the timing zone, in one step. */
const LONGEST_STRIDE = 0.25;

/** The depths, in cells, at which the timing zone begins and ends. */
export function zoneDepths(
  { timing, runOut }: Pick<RelayShape, 'timing' | 'runOut'>,
  cellWidth: number,
): { inner: number; outer: number } {
  return {
    inner: Math.round((timing + runOut) / cellWidth),
    outer: Math.round(runOut / cellWidth),
  };
}

export class RelayTimer {
  memory: RelayMemory = { handovers: [] };

  constructor(
    private readonly shape: RelayShape,
    private readonly cellWidth: number,
  ) {}

  /** For a step that begins at this time. Nothing, while the end keeps to the background. */
  speedAt(time: number): number | undefined {
    const last = this.memory.handovers.at(-1);
    const isPassing = last && time < last.time + (2 * this.shape.runOut) / last.speed;
    return this.shape.speed ?? (isPassing ? last.speed : undefined);
  }

  /** After each step. `densityAt` gives |u|² so many nodes inward from the end. */
  see(time: number, densityAt: (depth: number) => number): void {
    const { shape, cellWidth } = this;
    if (shape.speed !== undefined) return;
    const { inner, outer } = zoneDepths(shape, cellWidth);
    const { entry, latest, handovers } = this.memory;
    const { depth, density } = darkest(inner, outer, densityAt);
    const hasCrossed = depth <= outer + 1;
    const isInside = depth < inner && density < shape.threshold ** 2 * shape.density;
    const hasLeapt = Math.abs(depth - (latest ?? depth)) > LONGEST_STRIDE * (inner - outer);
    if (!isInside || hasLeapt) {
      // It has turned back or faded, or this is another dip.
      this.memory = { handovers };
    } else if (!entry) {
      // Over less than half of the zone, a speed would be a guess.
      if (2 * depth >= inner + outer)
        this.memory = { entry: { depth, time }, latest: depth, handovers };
    } else if (!hasCrossed) {
      this.memory = { entry, latest: depth, handovers };
    } else {
      const speed = ((entry.depth - depth) * cellWidth) / (time - entry.time);
      this.memory = { handovers: [...handovers, { time, speed }] };
    }
  }
}

function darkest(
  inner: number,
  outer: number,
  densityAt: (depth: number) => number,
): { depth: number; density: number } {
  let least = { depth: inner, density: Infinity };
  for (let depth = inner; depth >= outer; depth--) {
    const density = densityAt(depth);
    if (density < least.density) least = { depth, density };
  }
  return least;
}
