// The running subdomains of a decomposition, and whatever else a method asks to have started.

import { characterOf, type Character } from '../../equations/line.js';
import type { StepRange } from '../../equations/time-grid.js';
import type { CausalMatrix } from '../../numerics/causal-matrix.js';
import {
  type Decomposition,
  type Geometry,
  type Joint,
  ownedOf,
} from '../../subdomains/line/decomposition.js';
import type { SubdomainRange } from '../../subdomains/partition.js';
import type { Waveforms } from '../../subdomains/ports.js';
import type { Executor, Sweeper } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import { type Resources, startExecutor } from '../../workers/shared-memory-executor.js';
import { type Keeper, keepSubdomain, type Kept, keptSubdomain } from '../run/keeping.js';
import { measureFreeMatrix } from './free-matrix.js';
import type { IterationSettings, MethodContext } from './interface-method.js';

export interface WorkshopSettings extends Resources {
  readonly decomposition: Decomposition;
  readonly iteration: IterationSettings;
  /** The size of g for a wave of amplitude 1. */
  readonly fluxScale: number;
}

/** States pass through the calling thread in runs of about so many cells, which bounds their memory. */
const CELLS_AT_ONCE = 2 ** 18;

function* runsOf(geometry: Geometry): Generator<SubdomainRange> {
  const { partition } = geometry;
  const owned = ownedOf(geometry);
  for (let { from } = owned, to = from + 1; to <= owned.to; to++) {
    if (to < owned.to && partition[to] - partition[from] < CELLS_AT_ONCE) continue;
    yield { from, to };
    from = to;
  }
}

type Counts = Record<'amplitude' | 'peak' | 'sweeps', number>;

export class Workshop implements MethodContext {
  readonly character: Character;
  readonly window: number;
  readonly iteration: IterationSettings;
  /** A coarser level sets these before the first window. */
  guess: MethodContext['guess'];
  coarseMatrix: MethodContext['coarseMatrix'];
  /** The last that was measured, and the largest. */
  private amplitude: number;
  private peak = 0;
  /** Those before the run was resumed. */
  private earlierSweeps = 0;
  private readonly executors: Executor[];
  private free?: Promise<CausalMatrix>;

  private constructor(
    readonly sweeper: Executor,
    readonly settings: WorkshopSettings,
    readonly pacer: Pacer,
  ) {
    this.character = characterOf(settings.decomposition.equation);
    this.window = settings.window;
    this.iteration = settings.iteration;
    this.amplitude = sweeper.survey.amplitude;
    this.executors = [sweeper];
  }

  static async open(settings: WorkshopSettings, pacer: Pacer): Promise<Workshop> {
    return new Workshop(
      await startExecutor(settings.decomposition, settings, pacer),
      settings,
      pacer,
    );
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
    const { decomposition, operators } = this.settings;
    const remembers = decomposition.joints.some(({ own }) => 'bytes' in operators.table[own.kind]);
    this.peak = remembers ? Math.max(this.peak, this.amplitude) : this.amplitude;
    this.amplitude = await this.sweeper.amplitude();
    return this.peak / this.amplitude;
  }

  hold(g: Waveforms, window: StepRange): Promise<void> {
    return this.sweeper.hold(g, window);
  }

  freeMatrix(): Promise<CausalMatrix> {
    return (this.free ??= measureFreeMatrix(
      this.settings.decomposition,
      this.settings,
      this.pacer,
    ));
  }

  async companion(joints: readonly Joint[]): Promise<Sweeper> {
    const { decomposition } = this.settings;
    const equation = { ...decomposition.equation, nonlinearity: undefined, advection: undefined };
    const executor = await startExecutor(
      { ...decomposition, equation, joints },
      this.settings,
      this.pacer,
    );
    this.executors.push(executor);
    return executor;
  }

  async save(keeper: Keeper): Promise<void> {
    const { amplitude, peak, sweeps } = this;
    keeper.put('workshop', { amplitude, peak, sweeps } satisfies Counts);
    for (const range of runsOf(this.settings.decomposition)) {
      for (const state of await this.sweeper.save(range)) keepSubdomain(keeper, state);
    }
  }

  async restore(kept: Kept): Promise<void> {
    const { amplitude, peak, sweeps } = kept.get('workshop') as Counts;
    this.amplitude = amplitude;
    this.peak = peak;
    this.earlierSweeps = sweeps;
    for (const { from, to } of runsOf(this.settings.decomposition)) {
      await this.sweeper.restore(
        Array.from({ length: to - from }, (_, index) => keptSubdomain(kept, from + index)),
      );
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.executors.map((executor) => executor.close()));
  }
}
