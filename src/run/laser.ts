// The response of a wave to a laser, at every time level of the run.

import { overTime } from '../../equations/carrier.js';
import {
  type Laser,
  LASER_OBSERVABLES,
  type LaserObservables,
  laserObservables,
  READING,
  READING_LENGTH,
} from '../../equations/laser.js';
import { timeAt } from '../../equations/time-grid.js';
import type { TimePlan } from '../plan/plan.js';
import type { Advance, Evolution, LaserResponse, Sighting } from './evolution.js';
import type { Keeper, Kept } from './keeping.js';
import type { Iteration } from './result.js';
import { WrappedEvolution } from './wrapped-evolution.js';

class LaserEvolution extends WrappedEvolution {
  private readonly field: Float64Array;
  /** A reading for each time level. */
  private readonly series: Float64Array;
  /** The levels that have one, and those of them that have been summed over the ranks. */
  private taken = 0;
  private summed = 0;

  constructor(
    inner: Evolution,
    private readonly plan: TimePlan,
    laser: Laser,
  ) {
    super(inner);
    this.field = overTime(laser.field, plan.time);
    this.series = new Float64Array(READING_LENGTH * this.field.length);
  }

  override async advance(
    limit: number,
    onIteration: (row: Iteration) => Promise<void>,
  ): Promise<Advance> {
    const advance = await super.advance(limit, onIteration);
    this.takeUpTo(advance.level);
    return advance;
  }

  override async observe(): Promise<Sighting> {
    const seen = await super.observe();
    if (this.taken === 0) this.takeUpTo(0);
    this.sumOverRanks();
    return { ...seen, laser: this.observablesAt(this.taken - 1) };
  }

  override laserResponse(): LaserResponse {
    const { field, plan } = this;
    const columns = LASER_OBSERVABLES.map((name) => [
      name,
      field.map((_, level) => this.observablesAt(level)[name]),
    ]);
    const time = field.map((_, level) => timeAt(plan.time, level));
    return { time, field, ...Object.fromEntries(columns) } as LaserResponse;
  }

  override save(keeper: Keeper): Promise<void> {
    this.sumOverRanks();
    keeper.put('laser', this.series.subarray(0, READING_LENGTH * this.taken));
    return super.save(keeper);
  }

  override restore(kept: Kept): Promise<void> {
    const earlier = kept.get('laser') as Float64Array;
    this.series.set(earlier);
    this.taken = earlier.length / READING_LENGTH;
    this.summed = this.taken;
    return super.restore(kept);
  }

  private takeUpTo(level: number): void {
    const readings = this.inner.readings?.subarray(0, READING_LENGTH * (level + 1 - this.taken));
    this.series.set(readings ?? [], READING_LENGTH * this.taken);
    this.taken = level + 1;
  }

  /** Only when the sums are needed, so that a step costs no message. */
  private sumOverRanks(): void {
    const own = this.series.subarray(READING_LENGTH * this.summed, READING_LENGTH * this.taken);
    const { ranks } = this.plan;
    if (ranks.count > 1 && own.length > 0) own.set(ranks.sums([...own]));
    this.summed = this.taken;
  }

  private observablesAt(level: number): LaserObservables {
    const { series, field, plan } = this;
    return laserObservables(series.subarray(READING_LENGTH * level, READING_LENGTH * (level + 1)), {
      kinetic: plan.draft.kinetic,
      firstMass: series[READING.mass],
      field: field[level],
    });
  }
}

export function withLaserRecord(evolution: Evolution, plan: TimePlan): Evolution {
  const { laser } = plan.draft;
  return laser ? new LaserEvolution(evolution, plan, laser) : evolution;
}
