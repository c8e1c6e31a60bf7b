// The running subdomains of a decomposition, and whatever else a method asks to have started.

import type { Character } from '../../equations/line.js';
import type { StepRange } from '../../equations/time-grid.js';
import type { Decomposition } from '../../subdomains/line/decomposition.js';
import { type Outline, ownedIn } from '../../subdomains/outline.js';
import type { SubdomainRange } from '../../subdomains/partition.js';
import type { Waveforms } from '../../subdomains/ports.js';
import { type AnyDecomposition, outlineOf } from '../../subdomains/registry.js';
import type { Executor } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import { type Resources, startExecutor } from '../../workers/shared-memory-executor.js';
import { type Keeper, keepSubdomain, type Kept, keptSubdomain } from '../run/keeping.js';

import type { IterationSettings, SweepContext } from './interface-method.js';

export interface WorkshopSettings<Parts = Decomposition> extends Resources {
  readonly decomposition: Parts;
  readonly iteration: IterationSettings;
  /** The size of g for a wave of amplitude 1. */
  readonly fluxScale: number;
}

/** States pass through the calling thread in runs of about so many cells, which bounds their memory. */
const CELLS_AT_ONCE = 2 ** 18;

function* runsOf(outline: Outline): Generator<SubdomainRange> {
  const { sizes } = outline;
  const owned = ownedIn(outline);
  for (let { from } = owned, to = from + 1; to <= owned.to; to++) {
    if (to < owned.to && sizes[to] - sizes[from] < CELLS_AT_ONCE) continue;
    yield { from, to };
    from = to;
  }
}

type Counts = Record<'amplitude' | 'peak' | 'sweeps', number>;

export class Workshop<Parts extends AnyDecomposition = AnyDecomposition> implements SweepContext {
  readonly outline: Outline;
  readonly character: Character;
  readonly window: number;
  readonly iteration: IterationSettings;
  /** A coarser level sets these before the first window. */
  guess: SweepContext['guess'];
  coarseMatrix: SweepContext['coarseMatrix'];
  /** The last that was measured, and the largest. */
  private amplitude: number;
  private peak = 0;
  /** Those before the run was resumed. */
  private earlierSweeps = 0;
  private readonly executors: Executor[];
  private readonly uncounted: Executor[] = [];

  constructor(
    readonly sweeper: Executor,
    readonly settings: WorkshopSettings<Parts>,
    readonly pacer: Pacer,
  ) {
    this.outline = outlineOf(settings.decomposition);
    this.character = this.outline.character;
    this.window = settings.window;
    this.iteration = settings.iteration;
    this.amplitude = sweeper.survey.amplitude;
    this.executors = [sweeper];
  }

  get scale(): number {
    return this.settings.fluxScale * this.amplitude;
  }

  /** Passes over all subdomains so far, a companion's too. */
  get sweeps(): number {
    return this.executors.reduce((sum, { sweeps }) => sum + sweeps, this.earlierSweeps);
  }

  /**
   * Measures the amplitude after a window, and returns how far it lies below the wave that set the
   * size of g: that at the start of the window, or any earlier one that an operator remembers.
   */
  async remeasure(): Promise<number> {
    this.peak = this.remembers ? Math.max(this.peak, this.amplitude) : this.amplitude;
    this.amplitude = await this.sweeper.amplitude();
    return this.peak / this.amplitude;
  }

  hold(g: Waveforms, window: StepRange): Promise<void> {
    return this.sweeper.hold(g, window);
  }

  /** Other subdomains, for a method's own use. They are closed with these. */
  async startBeside(
    decomposition: AnyDecomposition,
    { countsSweeps = true } = {},
  ): Promise<Executor> {
    const executor = await startExecutor(decomposition, this.settings, this.pacer);
    (countsSweeps ? this.executors : this.uncounted).push(executor);
    return executor;
  }

  async save(keeper: Keeper): Promise<void> {
    const { amplitude, peak, sweeps } = this;
    keeper.put('workshop', { amplitude, peak, sweeps } satisfies Counts);
    for (const range of runsOf(this.outline)) {
      for (const state of await this.sweeper.save(range)) keepSubdomain(keeper, state);
    }
  }

  async restore(kept: Kept): Promise<void> {
    const { amplitude, peak, sweeps } = kept.get('workshop') as Counts;
    this.amplitude = amplitude;
    this.peak = peak;
    this.earlierSweeps = sweeps;
    for (const { from, to } of runsOf(this.outline)) {
      await this.sweeper.restore(
        Array.from({ length: to - from }, (_, index) => keptSubdomain(kept, from + index)),
      );
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.executors, ...this.uncounted].map((executor) => executor.close()));
  }

  /** Whether g holds a memory of earlier windows. */
  protected get remembers(): boolean {
    return false;
  }
}
