// Newton's method on H u = μ M u at fixed mass, with a damping τ (pseudo-transient continuation):
//
//     (J + τ M) δ = −r + ν M u,     uᵀM δ = 0,     r = H u − μ M u,     J = H − μ M + M_{2ρf′}
//
// 1/τ is a step in imaginary time, which grows until the convergence is quadratic. For a linear
// equation that limit is Rayleigh quotient iteration. Under p1 this symmetric J is off by O(h²),
// which slows the finish on a coarse grid and does not move its limit.

import type { Sliced } from '../../numerics/sliced.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Approach, Stride, Work } from './approach.js';
import type { Factored, Line, Reading, Trial } from './line.js';
import { spread } from './nudges.js';

/** Of the energy scale. It keeps the pivots off zero when μ is an eigenvalue to rounding. */
const LEAST_DAMPING = 1e-11;

/** The curvature that a step has seen holds for its result, if both it and its damping are this small. */
const CERTAIN_WITHIN = 1e-6;

const MOST_ATTEMPTS = 60;

export const NEWTON_ADVICE =
  'Try another initial state, solver.levels 1 or, if V is even, groundState.symmetry.';

/** Whether the matrix is positive on the corrections that keep the mass, so that a step goes down. */
export function curvesUp({ chain }: Factored): boolean {
  return chain.negatives === 0 || (chain.negatives === 1 && chain.square < 0);
}

/** Near a solution the energy changes by less than its own error, and the residual has to tell. */
function isBetter(next: Reading, last: Reading, change: number): boolean {
  const rise = (next.energy - last.energy) / last.energyScale;
  if (!Number.isFinite(next.residual)) return false;
  return rise < 0 || change < 1e-4 || (rise < 1e-3 && next.residual < last.residual);
}

export class Newton implements Approach {
  readonly iterates = false;
  readonly advice = NEWTON_ADVICE;
  private sweeps = 0;
  /** Whether the state comes from a coarser grid, where other wells may have been the full ones. */
  isSeedable = false;
  private factored?: Factored;

  constructor(
    private readonly line: Line,
    private readonly pacer: Pacer,
    /** If so, every step lowers the energy. Otherwise the steps lead to the nearest solution. */
    public descends: boolean,
    private damping: number,
  ) {}

  restart(): void {
    this.damping = this.descends ? this.line.reading.residual : 0;
  }

  get work(): Work {
    return { sweeps: this.sweeps };
  }

  resume({ sweeps }: Work): void {
    this.sweeps = sweeps;
    this.restart();
  }

  advance(): Promise<Stride> {
    return this.pacer.run(this.step());
  }

  private *step(): Sliced<Stride> {
    const { line } = this;
    if (this.isSeedable) yield* this.seedEmptyWells();
    const last = line.reading;
    const { mu, energyScale, residual } = last;
    let damping = Math.max(LEAST_DAMPING * energyScale, Math.min(this.damping, energyScale));
    for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
      const trial = yield* this.attempt(mu - damping);
      if (trial && (!this.descends || isBetter(trial.reading, last, trial.change))) {
        const { reading, change } = trial;
        line.accept(reading);
        this.damping = attempt > 0 ? damping / 2 : Math.min(damping / 8, reading.residual);
        const lag = change * (damping + change * energyScale);
        const isNear = Math.max(change, damping / energyScale) < CERTAIN_WITHIN;
        return { steps: 1, lag, isCertified: this.descends && isNear };
      }
      damping = Math.max(4 * damping, Math.min(residual, energyScale) / 1000);
    }
    const reason = `no step lowers the energy. ${this.advice}`;
    return { steps: 1, lag: Infinity, stop: { status: 'stagnated', reason } };
  }

  /** A well that should be full and holds 1e-100 would take hundreds of steps to fill. */
  private *seedEmptyWells(): Sliced {
    const { line } = this;
    const { mu, energyScale } = line.reading;
    this.isSeedable = false;
    this.factored = yield* this.factor(mu - LEAST_DAMPING * energyScale);
    if (curvesUp(this.factored)) return;
    this.factored = undefined;
    spread(line);
    yield* line.adopt();
  }

  private factor(shift: number): Sliced<Factored> {
    this.sweeps++;
    return this.line.factor(shift, true);
  }

  private *attempt(shift: number): Sliced<Trial | undefined> {
    const factored = this.factored ?? (yield* this.factor(shift));
    this.factored = undefined;
    if (this.descends && !curvesUp(factored)) return undefined;
    const { cross, square } = factored.chain;
    this.sweeps++;
    return yield* this.line.attempt(factored, 1, [-1, cross / square]);
  }
}
