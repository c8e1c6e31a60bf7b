import type { Film } from '../../subdomains/film.js';
import type { Advance, Evolution, LaserResponse, Sighting } from './evolution.js';
import type { Keeper, Kept } from './keeping.js';
import type { Findings, Iteration } from './result.js';

/** Passes everything on. What measures more of a run extends it. */
export class WrappedEvolution implements Evolution {
  constructor(protected readonly inner: Evolution) {}

  get sweeps(): number {
    return this.inner.sweeps;
  }

  get findings(): Findings | undefined {
    return this.inner.findings;
  }

  get readings(): Float64Array | undefined {
    return this.inner.readings;
  }

  timeAt(level: number): number {
    return this.inner.timeAt(level);
  }

  advance(limit: number, onIteration: (row: Iteration) => Promise<void>): Promise<Advance> {
    return this.inner.advance(limit, onIteration);
  }

  observe(): Promise<Sighting> {
    return this.inner.observe();
  }

  startFilm(): Promise<readonly Film[]> {
    return this.inner.startFilm?.() ?? Promise.resolve([]);
  }

  outerMemory(side: number): Promise<unknown> {
    return this.inner.outerMemory?.(side) ?? Promise.resolve(undefined);
  }

  laserResponse(): LaserResponse | undefined {
    return this.inner.laserResponse?.();
  }

  save(keeper: Keeper): Promise<void> {
    return this.inner.save(keeper);
  }

  restore(kept: Kept): Promise<void> {
    return this.inner.restore(kept);
  }

  close(): Promise<void> {
    return this.inner.close();
  }
}
