// Multilevel Schwarz waveform relaxation in real time (Antoine and Lorin, Appl. Math. Comput. 336,
// 2018). Each level runs the same method, just ahead of the next finer one, and gives it the first
// interface data of every window. Its interface matrix may also precondition every finer sweep.

import { coarsenField } from '../../equations/field.js';
import type { Grid } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { type StepRange, type TimeGrid, timeStep } from '../../equations/time-grid.js';
import type { CausalMatrix } from '../../numerics/causal-matrix.js';
import type { Film } from '../../subdomains/film.js';
import type { Geometry } from '../../subdomains/line/decomposition.js';
import type { Waveforms } from '../../subdomains/ports.js';
import type { Observation } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import { startExecutor } from '../../workers/shared-memory-executor.js';
import type { Advance, Evolution } from '../run/evolution.js';
import { isFailure } from '../run/failure.js';
import { isSameNumber, type Keeper, keeperWithin, type Kept, keptWithin } from '../run/keeping.js';
import type { Findings, Iteration, LevelSummary } from '../run/result.js';
import { CoarseGuess } from './coarse-guess.js';
import { type ChosenMethod, Coordinator } from './coordinator.js';
import { coarseIteration } from './interface-method.js';
import { measureMatrix } from './matrix.js';
import { LineWorkshop } from './line-workshop.js';
import type { WorkshopSettings } from './workshop.js';

export interface CoarseLevel {
  readonly grid: Grid;
  readonly geometry: Geometry;
  readonly time: TimeGrid;
  readonly window: number;
}

export interface Hierarchy {
  /** From fine to coarse. */
  readonly coarser: readonly CoarseLevel[];
  readonly usesCoarseMatrix: boolean;
  readonly chosen: ChosenMethod;
}

/**
 * A wave of wavenumber k has a relative error (μ − 1/12)(kh)² in its frequency. The coarse grid takes
 * the μ that gives it the error of the fine one, which brings their solutions much closer.
 */
function matchingCoupling({ massCoupling, grid: fine }: LineEquation, coarse: Grid): number {
  return 1 / 12 + (massCoupling - 1 / 12) * (coarse.cells / fine.cells) ** 2;
}

function coarsen(
  fine: WorkshopSettings,
  { grid, geometry, time, window }: CoarseLevel,
): WorkshopSettings {
  const given = fine.decomposition.equation;
  const equation: LineEquation = {
    ...given,
    potential: coarsenField(given.potential, given.grid, grid),
    initial: coarsenField(given.initial, given.grid, grid),
    timeStep: timeStep(time),
    massCoupling: matchingCoupling(given, grid),
    grid,
    time,
  };
  const decomposition = { ...fine.decomposition, ...geometry, equation };
  return { ...fine, decomposition, window, iteration: coarseIteration(fine.iteration) };
}

/** L on the coarse grid with the fine step. If the equation varies, it is taken as it is at the start. */
async function measureCoarseMatrix(
  fine: WorkshopSettings,
  level: CoarseLevel,
  pacer: Pacer,
): Promise<CausalMatrix> {
  const { window } = fine;
  const settings = coarsen(fine, { ...level, time: fine.decomposition.equation.time, window });
  const executor = await startExecutor(settings.decomposition, settings, pacer);
  return measureMatrix(executor, window).finally(() => executor.close());
}

/** Where a level stands, in a checkpoint. */
interface Standing {
  readonly level: number;
  readonly iterations: number;
  readonly warning?: string;
  /** Of the coarser level. */
  readonly coarseStep?: number;
}

export class Multilevel implements Evolution {
  private readonly coordinator: Coordinator<LineWorkshop>;
  private coarse?: { readonly run: Multilevel; readonly guess: CoarseGuess };
  private level = 0;
  private iterations = 0;
  private witness: (row: Iteration) => Promise<void> = () => Promise.resolve();
  /** Given once the coarser level has failed, and so is of no more use. */
  private warning?: string;

  private constructor(
    private readonly workshop: LineWorkshop,
    private readonly hierarchy: Hierarchy,
  ) {
    this.coordinator = new Coordinator<LineWorkshop>(workshop, hierarchy.chosen);
  }

  static async start(
    settings: WorkshopSettings,
    hierarchy: Hierarchy,
    pacer: Pacer,
  ): Promise<Multilevel> {
    const run = new Multilevel(await LineWorkshop.open(settings, pacer), hierarchy);
    try {
      await run.startCoarser();
      return run;
    } catch (error) {
      await run.close();
      throw error;
    }
  }

  get sweeps(): number {
    return this.coordinator.sweeps;
  }

  get findings(): Findings {
    return { levels: this.summaries() };
  }

  get readings(): Float64Array {
    return this.coordinator.readings;
  }

  timeAt(level: number): number {
    return this.coordinator.timeAt(level);
  }

  async advance(limit: number, onIteration: (row: Iteration) => Promise<void>): Promise<Advance> {
    this.witness = onIteration;
    const advance = await this.coordinator.advance(limit, (row) => {
      this.iterations = Math.max(this.iterations, row.iteration);
      return onIteration({ ...row, level: this.hierarchy.coarser.length });
    });
    this.level = advance.level;
    return { ...advance, warnings: [...(advance.warnings ?? []), ...this.coarseWarnings()] };
  }

  observe(): Promise<Observation> {
    return this.coordinator.observe();
  }

  startFilm(): Promise<readonly Film[]> {
    return this.coordinator.startFilm();
  }

  outerMemory(side: number): Promise<unknown> {
    return this.coordinator.outerMemory(side);
  }

  async save(keeper: Keeper): Promise<void> {
    const { level, iterations, warning, coarse, coarseStep } = this;
    keeper.put('multilevel', { level, iterations, warning, coarseStep } satisfies Standing);
    await this.coordinator.save(keeper);
    if (!coarse || warning) return;
    coarse.guess.save(keeper);
    await coarse.run.save(keeperWithin(keeper, 'coarser'));
  }

  async restore(kept: Kept): Promise<void> {
    const { coarseStep = NaN, ...standing } = kept.get('multilevel') as Standing;
    const { coarse } = this;
    Object.assign(this, standing);
    await this.coordinator.restore(kept);
    if (!coarse || this.warning) return;
    if (isSameNumber(coarseStep, this.coarseStep ?? NaN)) {
      coarse.guess.restore(kept);
      return coarse.run.restore(keptWithin(kept, 'coarser'));
    }
    this.warning =
      `the new time.end would give the level of ${this.hierarchy.coarser[0].grid.cells} cells ` +
      `another step, so the run went on without it.`;
  }

  async close(): Promise<void> {
    await Promise.all([this.coordinator.close(), this.coarse?.run.close()]);
  }

  private get coarseStep(): number | undefined {
    return this.coarse?.run.workshop.settings.decomposition.equation.timeStep;
  }

  private coarseWarnings(): string[] {
    return [...(this.coarse?.run.coarseWarnings() ?? []), ...(this.warning ? [this.warning] : [])];
  }

  private summaries(): LevelSummary[] {
    const { cells } = this.workshop.settings.decomposition.equation.grid;
    const own = { cells, steps: this.level, iterations: this.iterations, sweeps: this.sweeps };
    return [...(this.coarse?.run.summaries() ?? []), own];
  }

  private async startCoarser(): Promise<void> {
    const { workshop, hierarchy } = this;
    const { settings, pacer } = workshop;
    const level = hierarchy.coarser.at(0);
    if (!level) return;
    const coarse = coarsen(settings, level);
    const rest = { ...hierarchy, coarser: hierarchy.coarser.slice(1) };
    const run = await Multilevel.start(coarse, rest, pacer).catch((error: unknown) => {
      if (!(error instanceof InputError) || error.key === 'solver.levels') throw error;
      const reason = `on the level of ${level.grid.cells} cells, ${error.message}`;
      throw new InputError('solver.levels', hierarchy.coarser.length + 1, reason);
    });
    const { equation } = coarse.decomposition;
    const guess = new CoarseGuess(
      settings.decomposition,
      equation,
      settings.operators.table,
      pacer.ranks,
    );
    this.coarse = { run, guess };
    guess.see(await run.workshop.sweeper.peek());
    workshop.guess = (g, window) => this.guess(run, guess, g, window);
    if (hierarchy.usesCoarseMatrix)
      workshop.coarseMatrix = () => measureCoarseMatrix(settings, level, pacer);
  }

  private async guess(
    run: Multilevel,
    guess: CoarseGuess,
    g: Waveforms,
    window: StepRange,
  ): Promise<boolean> {
    while (!this.warning && guess.reached < guess.needs(window)) {
      const { stop } = await run.advance(guess.reached + 1, this.witness);
      if (isFailure(stop)) {
        const { cells } = run.workshop.settings.decomposition.equation.grid;
        this.warning = `the level of ${cells} cells failed, and the run went on without it: ${stop.reason}`;
      } else guess.see(await run.workshop.sweeper.peek());
    }
    if (!this.warning) guess.fill(g, window);
    return !this.warning;
  }
}
