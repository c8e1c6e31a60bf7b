// Decides when the state on one level is stationary, or will not become so.
//
// Rounding u alone leaves a residual near ε a/h², which on a million cells is far above any useful
// tolerance. That part is rough, and harmless. So a residual at this floor counts as met once the
// last step also shows that the smooth part is within the tolerance.

import type { Failure, Stop } from '../run/failure.js';
import type { Stride } from './approach.js';
import type { Line } from './line.js';

export const USUAL_TOLERANCE = 1e-11;

/** No estimate from a step is sure below this, relative to the energy scale. */
const LEAST_LAG = 1e-13;

/** Strides in which neither the energy nor the residual nor the lag has fallen. */
const PATIENCE = 200;

/** What an interface iteration may add to the floor. */
const NOISE_GAIN = 100;

/** What is judged, on a line or not. */
interface Judged extends Pick<Line, 'gridEnergy'> {
  readonly reading: Pick<Line['reading'], 'energy' | 'energyScale' | 'mu' | 'residual'>;
}

export class Stopping {
  /** Once it is over: nothing, if the tolerance was met. */
  stop?: Stop;
  private readonly best = { energy: Infinity, residual: Infinity, lag: Infinity };
  private idle = 0;

  constructor(
    private readonly line: Judged,
    private readonly tolerance: number | undefined,
    private readonly advice: string,
  ) {}

  /** The residual that is to be reached. */
  get target(): number {
    return (this.tolerance ?? USUAL_TOLERANCE) * this.line.reading.energyScale;
  }

  isOver({ lag, stop }: Stride): boolean {
    const { residual, energyScale, mu } = this.line.reading;
    const noise = Number.EPSILON * (4 * this.line.gridEnergy + 1000 * Math.abs(mu));
    const isStill = lag <= Math.max(this.target, LEAST_LAG * energyScale);
    this.stop = stop ?? this.overflow();
    if (this.stop || residual <= this.target) return true;
    const hasStalled = this.hasStalled(lag);
    const isAtFloor = isStill && residual <= this.target + (hasStalled ? NOISE_GAIN : 1) * noise;
    if (isAtFloor) this.stop = this.roundingFloor();
    else if (hasStalled) this.stop = this.stagnation(isStill);
    return isAtFloor || hasStalled;
  }

  exhaustion(maxSteps: number): Failure {
    const reason = `after groundState.maxSteps = ${maxSteps} ${this.describe()}. Raise that limit. ${this.advice}`;
    return { status: 'max-iterations', reason };
  }

  private describe(): string {
    const { residual, energyScale } = this.line.reading;
    const relative = (residual / energyScale).toExponential(1);
    return (
      `the residual |H phi - mu phi| is ${residual.toExponential(1)} (${relative} relative), ` +
      `above groundState.tolerance = ${this.tolerance ?? USUAL_TOLERANCE}`
    );
  }

  private overflow(): Failure | undefined {
    if (Number.isFinite(this.line.reading.residual)) return undefined;
    return { status: 'diverged', reason: `the state is no longer finite. ${this.advice}` };
  }

  private hasStalled(lag: number): boolean {
    const { energy, residual, energyScale } = this.line.reading;
    const { best } = this;
    const isLower = energy < best.energy - 1e-12 * (energyScale + Math.abs(energy));
    const isNearer = residual < 0.99 * best.residual;
    const isSlower = lag < 0.9 * best.lag;
    if (isSlower) best.lag = lag;
    if (isLower) best.energy = energy;
    if (isNearer) best.residual = residual;
    this.idle = isLower || isNearer || isSlower ? 0 : this.idle + 1;
    return this.idle > PATIENCE;
  }

  /** The usual tolerance includes the floor. */
  private roundingFloor(): Stop | undefined {
    if (this.tolerance === undefined) return undefined;
    const reason = `by rounding, ${this.describe()}. The state is as good as double precision allows.`;
    return { status: 'rounding-floor', reason };
  }

  private stagnation(isStill: boolean): Failure {
    const [status, what] = isStill
      ? (['tolerance-not-met', 'the state no longer changes, but'] as const)
      : (['stagnated', 'the energy has stopped falling, and'] as const);
    return { status, reason: `${what} ${this.describe()}. ${this.advice}` };
  }
}
