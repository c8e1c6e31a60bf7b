// The solitons that relay ends have let out, as of the last snapshot.

import { isPlugin } from '../../transmission/registry.js';
import type { RelayMemory } from '../../transmission/relay-timer.js';
import type { Ranks } from '../../workers/ranks.js';
import type { WatchedEnd } from '../plan/assumptions.js';
import type { TimePlan } from '../plan/plan.js';
import type { Evolution, Sighting } from './evolution.js';
import type { Kept } from './keeping.js';
import type { Findings } from './result.js';
import { WrappedEvolution } from './wrapped-evolution.js';

class RelayedEvolution extends WrappedEvolution {
  private solitons: Findings['solitons'] = [];

  constructor(
    inner: Evolution,
    private readonly ends: readonly WatchedEnd[],
    private readonly ranks: Ranks,
  ) {
    super(inner);
  }

  override get findings(): Findings {
    return { ...super.findings, solitons: this.solitons };
  }

  override async observe(): Promise<Sighting> {
    await this.collect();
    return super.observe();
  }

  override async restore(kept: Kept): Promise<void> {
    await super.restore(kept);
    await this.collect();
  }

  private async collect(): Promise<void> {
    const own = [];
    for (const [index, { side, kind }] of this.ends.entries()) {
      const memory = kind === 'relay' ? await this.outerMemory(index) : undefined;
      const { handovers = [] } = (memory ?? {}) as Partial<RelayMemory>;
      own.push(...handovers.map((handover) => ({ side, ...handover })));
    }
    this.solitons = this.ranks
      .share(own)
      .flat()
      .sort((one, other) => one.time - other.time);
  }
}

export function withSolitons(
  evolution: Evolution,
  { ends, operators, ranks }: TimePlan,
): Evolution {
  return ends.some(({ kind }) => kind === 'relay' && !isPlugin(kind, operators.table))
    ? new RelayedEvolution(evolution, ends, ranks)
    : evolution;
}
