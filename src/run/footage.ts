// The frames of a whole run: from every rank, and from before it was resumed.

import { timeAt } from '../../equations/time-grid.js';
import { develop, type Film, type Footage } from '../../subdomains/film.js';
import type { Ranks } from '../../workers/ranks.js';

function ofAllRanks(own: Footage, ranks: Ranks): Footage {
  if (ranks.count === 1) return own;
  for (const row of own.peaks) ranks.raise(row);
  const sums = ranks.sums(own.measurements.flatMap(({ mass, energy }) => [mass, energy]));
  const measurements = own.measurements.map(({ time }, index) => ({
    time,
    mass: sums[2 * index],
    energy: sums[2 * index + 1],
  }));
  return { ...own, measurements };
}

function selected(footage: Footage, keeps: (time: number) => boolean): Footage {
  const isKept = footage.times.map(keeps);
  const times = footage.times.filter((_, index) => isKept[index]);
  return {
    times,
    peaks: footage.peaks.filter((_, index) => isKept[index]),
    measurements: footage.measurements.filter(({ time }) => times.includes(time)),
  };
}

/** A run that has been extended takes its frames further apart, and the earlier ones follow suit. */
function thinned(footage: Footage, { time, interval }: Film): Footage {
  const halfStep = timeAt(time, 0.5);
  let last = -1;
  return selected(footage, (moment) => {
    const slot = Math.floor((moment + halfStep) / timeAt(time, interval));
    const isFirstInSlot = slot > last || moment > time.end - halfStep;
    last = slot;
    return isFirstInSlot;
  });
}

export interface Earlier {
  readonly footage?: Footage;
  readonly level: number;
}

export function footageOf(
  films: readonly Film[],
  reached: number,
  ranks: Ranks,
  earlier?: Earlier,
): Footage {
  const own = ofAllRanks(develop(films, reached), ranks);
  if (!earlier?.footage) return own;
  const before = thinned(earlier.footage, films[0]);
  const since = selected(own, (time) => time > timeAt(films[0].time, earlier.level + 0.5));
  return {
    times: [...before.times, ...since.times],
    peaks: [...before.peaks, ...since.peaks],
    measurements: [...before.measurements, ...since.measurements],
  };
}
