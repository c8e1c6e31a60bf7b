// The loop of Schwarz waveform relaxation: for each window find g = R(g), commit it, check it.

import { periodAt, type TimeGrid } from '../../equations/time-grid.js';
import {
  createWaveforms,
  hasInterfaces,
  waveformIndex,
  type Waveforms,
} from '../../subdomains/ports.js';
import type { Executor, Observation } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Advance, Evolution } from '../run/evolution.js';
import type { InterfaceMethod, InterfaceMethodKind } from './interface-method.js';
import { judgeResidual, measureResidual, type Tolerance } from './residual.js';

export interface CoordinatorSettings {
  readonly method: InterfaceMethodKind;
  readonly time: TimeGrid;
  readonly window: number;
  readonly tolerance: Tolerance;
  /** The size of g for a wave of amplitude 1. */
  readonly fluxScale: number;
}

export class Coordinator implements Evolution {
  private level = 0;
  private iterations = 0;
  private method?: InterfaceMethod;
  private readonly g: Waveforms;
  /** R(g), as the commit found it. */
  private readonly image: Waveforms;

  constructor(
    private readonly executor: Executor,
    private readonly settings: CoordinatorSettings,
    private readonly pacer: Pacer,
  ) {
    this.g = createWaveforms(executor.ports, settings.window);
    this.image = createWaveforms(executor.ports, settings.window);
  }

  get sweeps(): number {
    return this.executor.sweeps;
  }

  /** A snapshot may stop a commit part of the way, but never moves a window: it changes no bit. */
  async advance(limit: number): Promise<Advance> {
    const window = periodAt(this.settings.time, this.settings.window, this.level);
    const steps = window.to - window.from;
    if (this.level === window.from) await this.solveInterfaces(steps);
    const level = Math.min(limit, window.to);
    const part = { from: this.level - window.from, to: level - window.from };
    const completes = level === window.to;
    await this.executor.commit(this.g, this.image, part, completes ? this.sourceStepsAt(level) : 0);
    this.level = level;
    return completes ? this.checkWindow(steps) : { level };
  }

  observe(): Promise<Observation> {
    return this.executor.observe();
  }

  close(): Promise<void> {
    return this.executor.close();
  }

  private async solveInterfaces(steps: number): Promise<void> {
    const { executor, settings } = this;
    if (!hasInterfaces(executor.ports)) return;
    this.method ??= await settings.method.create(executor, settings.window, this.pacer);
    this.iterations = await this.method.solve(this.g, steps);
  }

  private sourceStepsAt(level: number): number {
    const { method, time, window } = this.settings;
    const isWanted = this.method !== undefined && method.startsFromSource;
    return isWanted ? Math.min(window, time.steps - level) : 0;
  }

  private checkWindow(steps: number): Advance {
    const { level, executor, settings } = this;
    const g = this.g.subarray(0, waveformIndex(executor.ports, steps, 0));
    const residual = measureResidual(g, this.image, settings.fluxScale * executor.survey.amplitude);
    const window = Math.ceil(level / settings.window);
    return {
      level,
      iteration: { window, iteration: this.iterations, ...residual },
      failure: judgeResidual(residual, settings.tolerance),
    };
  }
}
