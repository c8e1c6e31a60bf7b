// Decides when the iteration on one window ends, and why.
//
// A residual that stays level says little by itself: classical SWR sits on a plateau for about as
// many sweeps as there are subdomains to cross. So the rounding floor is told by measuring the
// noise of a sweep, and stagnation only by a wait that is longer than any plateau.

import type { Stop } from '../run/failure.js';
import {
  describeResidual,
  describeTolerance,
  meets,
  NOT_FINITE,
  type Report,
  type Residual,
  roundingFloor,
  type Tolerance,
} from './residual.js';

/** A residual is looked into once it has not halved for this long, or for a tenth of the iteration. */
const LEAST_STALL = 8;

/** An iteration adds up the noise of its sweeps, to at most about this many times that of one. */
const NOISE_GAIN = 100;

/** Above this relative residual, noise is a failure and no floor. */
const HIGHEST_FLOOR = 1e-9;

/** Growth by this factor is divergence. */
const RUNAWAY = 1e10;

/** The wait before stagnation is declared, beyond the subdomains and steps that may need crossing. */
const PATIENCE = 100;

const ADVICE =
  'Try a shorter solver.window, or another solver.transmission or solver.accelerator. ' +
  'The method direct, with solver.window left out, needs no iteration.';

export interface MonitorSettings {
  readonly tolerance: Tolerance;
  readonly maxIterations: number;
  /** The longest plateau to expect. */
  readonly crossing: number;
  readonly report: Report;
  readonly advice?: string;
}

/** The last iteration at which the residual fell by some factor. */
class Milestone {
  iteration = 0;
  private residual = Infinity;

  constructor(private readonly factor: number) {}

  note(iteration: number, residual: number): void {
    if (!(residual < this.factor * this.residual)) return;
    this.iteration = iteration;
    this.residual = residual;
  }
}

export class Monitor {
  /** Why the iteration ended, unless it converged. */
  stop?: Stop;
  private readonly halved = new Milestone(0.5);
  private readonly improved = new Milestone(0.99);
  private first?: Residual;
  private last: Residual = { residual: NaN, relativeResidual: NaN };

  /** Iteration k is the one that finds the residual after k − 1 updates, as the papers count. */
  private iteration = 1;

  constructor(private readonly settings: MonitorSettings) {}

  /** The iterations since the residual last halved. */
  get plateau(): number {
    return this.iteration - 1 - this.halved.iteration;
  }

  private get advice(): string {
    return this.settings.advice ?? ADVICE;
  }

  /** Takes a measured residual. `noise` measures the rounding in one, and is seldom called. */
  async isOver(residual: Residual, noise: () => Promise<number>): Promise<boolean> {
    await this.settings.report(this.iteration, residual);
    this.first ??= residual;
    this.last = residual;
    this.halved.note(this.iteration, residual.residual);
    this.improved.note(this.iteration, residual.residual);
    this.stop = undefined;
    if (meets(residual, this.settings.tolerance)) return true;
    this.stop = this.divergence(this.first) ?? (await this.floor(noise)) ?? this.exhaustion();
    this.iteration++;
    return this.stop !== undefined;
  }

  /** Takes an estimate. One that calls for a decision ends the cycle, so that it is measured. */
  async carriesOn(estimate: number): Promise<boolean> {
    const { tolerance, maxIterations, report } = this.settings;
    const ratio = estimate / this.last.residual;
    const residual = { residual: estimate, relativeResidual: ratio * this.last.relativeResidual };
    const isCredible = residual.relativeResidual > Number.EPSILON && ratio < RUNAWAY;
    if (!isCredible || meets(residual, tolerance) || this.iteration >= maxIterations) return false;
    await report(this.iteration++, residual);
    return true;
  }

  private divergence(first: Residual): Stop | undefined {
    const { residual, relativeResidual } = this.last;
    if (!Number.isFinite(residual)) return NOT_FINITE;
    if (residual < RUNAWAY * first.residual || relativeResidual < HIGHEST_FLOOR) return undefined;
    const growth = `from ${first.residual.toExponential(1)} to ${residual.toExponential(1)}`;
    return {
      status: 'diverged',
      reason: `the interface residual grew ${growth} in ${this.iteration} iterations. ${this.advice}`,
    };
  }

  private async floor(noise: () => Promise<number>): Promise<Stop | undefined> {
    const { iteration, last, halved } = this;
    const hasStalled = iteration - halved.iteration >= Math.max(LEAST_STALL, iteration / 10);
    const isLastChance =
      iteration >= this.settings.maxIterations && iteration > halved.iteration + 2;
    if (!(hasStalled || isLastChance) || last.relativeResidual > HIGHEST_FLOOR) return undefined;
    halved.iteration = iteration;
    const isNoise =
      last.relativeResidual <= 10 * Number.EPSILON || last.residual <= NOISE_GAIN * (await noise());
    return isNoise ? roundingFloor(last, this.settings.tolerance) : undefined;
  }

  private exhaustion(): Stop | undefined {
    const { maxIterations, crossing, tolerance } = this.settings;
    const left = `${describeResidual(this.last)}, above ${describeTolerance(tolerance)}`;
    const wait = this.iteration - this.improved.iteration;
    if (wait > PATIENCE + crossing) {
      return {
        status: 'stagnated',
        reason: `the interface residual has not fallen in ${wait} iterations, and is ${left}. ${this.advice}`,
      };
    }
    if (this.iteration < maxIterations) return undefined;
    return {
      status: 'max-iterations',
      reason:
        `after solver.maxIterations = ${maxIterations} the interface residual is ${left}. ` +
        `Raise that limit. ${this.advice.replace('Try', 'Or try')}`,
    };
  }
}
