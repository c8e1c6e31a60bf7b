// Brings one level to the state that was asked for: strides until it is stationary, a check that it
// is the right state, and if it is not, a remedy and more strides.

import type { Sliced } from '../../numerics/sliced.js';
import type { Pacer } from '../../workers/pacer.js';
import { type Failure, isFailure, type Stop } from '../run/failure.js';
import type { LevelSummary } from '../run/result.js';
import type { Approach, Witness, Work } from './approach.js';
import { isolateState } from './bisection.js';
import type { Line } from './line.js';
import { Newton } from './newton.js';
import { shake } from './nudges.js';
import type { Search } from './search.js';
import { Stopping } from './stopping.js';
import { collapse, hasRank, isAtGridScale, isMinimum, isPositive, SURE_MARGIN } from './verdict.js';

const MOST_SHAKES = 6;

/** A linear equation that Newton's method has not settled by then is quicker by bisection. */
const STEPS_BEFORE_BISECTION = 12;

export type Aim = Pick<Search, 'state' | 'tolerance' | 'maxSteps'>;

/** Where a level stands, in a checkpoint. */
export interface Standing extends Pick<Settling, 'steps' | 'isOver' | 'stop'> {
  readonly iterations: number;
  readonly shakes: number;
  readonly work: Work;
}

export class Settling {
  steps = 0;
  isOver = false;
  /** Once it is over: nothing, if it converged. */
  stop?: Stop;
  private iterations = 0;
  private shakes = 0;
  private stopping: Stopping;
  /** Newton's method on a linear equation, until bisection has been tried. */
  private bisectable?: Newton;

  constructor(
    readonly line: Line,
    readonly approach: Approach,
    private readonly aim: Aim,
    private readonly pacer: Pacer,
  ) {
    this.stopping = new Stopping(line, aim.tolerance, approach.advice);
    if (approach instanceof Newton && line.isLinear) this.bisectable = approach;
  }

  get summary(): LevelSummary {
    const { steps, iterations } = this;
    const { sweeps, flowSteps } = this.approach.work;
    const { cells } = this.line.level.grid;
    return { cells, steps, iterations, sweeps, ...(flowSteps === undefined ? {} : { flowSteps }) };
  }

  /** Whether it has failed for want of steps alone. */
  get isExhausted(): boolean {
    return this.stop?.status === 'max-iterations' && this.steps >= this.aim.maxSteps;
  }

  get standing(): Standing {
    const { steps, iterations, shakes, isOver, stop } = this;
    const ending = this.isExhausted ? { isOver: false } : { isOver, stop };
    return { steps, iterations, shakes, work: this.approach.work, ...ending };
  }

  /** Once the line has the state that was kept. */
  resume({ work, steps, iterations, shakes, isOver, stop }: Standing): void {
    Object.assign(this, { steps, iterations, shakes, isOver, stop });
    this.approach.resume(work);
  }

  /** For a state that no start leads to. */
  async bisect(): Promise<void> {
    if (this.bisectable) this.bisectable.descends = false;
    this.bisectable = undefined;
    await this.remedy(isolateState(this.line, this.aim.state));
  }

  async advance(witness: Witness): Promise<void> {
    const { approach, aim, stopping } = this;
    if (this.steps === 0 && this.line.reading.residual <= stopping.target) {
      return this.judge(undefined, false);
    }
    const counted: Witness = (row) => {
      this.iterations = Math.max(this.iterations, row.iteration);
      return witness(row);
    };
    const stride = await approach.advance(aim.maxSteps - this.steps, counted);
    this.steps += stride.steps;
    const { residual, energyScale } = this.line.reading;
    const row = { window: 1, iteration: this.steps, residual };
    if (!approach.iterates) await counted({ ...row, relativeResidual: residual / energyScale });

    const collapsed = isAtGridScale(this.line) && (await this.pacer.run(collapse(this.line)));
    if (collapsed) await this.end(collapsed);
    else if (stopping.isOver(stride)) await this.judge(stopping.stop, stride.isCertified === true);
    else if (this.bisectable && this.steps >= STEPS_BEFORE_BISECTION) await this.bisect();
    if (!this.isOver && this.steps >= aim.maxSteps)
      await this.end(this.stopping.exhaustion(aim.maxSteps));
  }

  private async judge(stop: Stop | undefined, isCertified: boolean): Promise<void> {
    const isRight = !isFailure(stop) && (await this.pacer.run(this.isRightState(isCertified)));
    if (!isRight && this.bisectable) return this.bisect();
    if (isRight || isFailure(stop)) return this.end(stop);
    if (this.aim.state > 0 || ++this.shakes > MOST_SHAKES) return this.end(this.wrongState());
    return this.remedy(shake(this.line));
  }

  /** Bisection can tell apart states that lie closer than any other check could be sure of. */
  private *isRightState(isCertified: boolean): Sliced<boolean> {
    const { line } = this;
    const { residual, energyScale } = line.reading;
    const doubt = 2 * Math.min(residual, this.stopping.target);
    const margin = doubt + (this.bisectable ? 1e-12 : SURE_MARGIN) * energyScale;
    if (line.isLinear) return yield* hasRank(line, this.aim.state, margin);
    const hasNoNode = isPositive(line) || (yield* hasRank(line, 0, margin));
    return hasNoNode && (isCertified || (yield* isMinimum(line, margin)));
  }

  private async remedy(change: Sliced): Promise<void> {
    await this.pacer.run(change);
    this.approach.restart();
    this.stopping = new Stopping(this.line, this.aim.tolerance, this.approach.advice);
  }

  /** A collapse, or a domain that is too small, is the cause of any other failure. */
  private async end(stop: Stop | undefined): Promise<void> {
    const { line } = this;
    const hasRested = !isFailure(stop) || stop.status === 'tolerance-not-met';
    const cause = hasRested
      ? ((await this.pacer.run(collapse(line))) ?? line.ends.objection(line.reading))
      : undefined;
    this.stop = cause ?? stop;
    this.isOver = true;
  }

  private wrongState(): Failure {
    const wanted = this.aim.state === 0 ? 'the ground state' : `state ${this.aim.state}`;
    const reason = `the state that was reached is stationary, but is not ${wanted}. If the grid is coarse, use more cells or scheme.space fd2. ${this.approach.advice}`;
    return { status: 'tolerance-not-met', reason };
  }
}
