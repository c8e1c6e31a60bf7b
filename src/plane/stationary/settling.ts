// Brings one grid to the ground state: steps until it is stationary, and a check that it is the right state.

import { type Failure, isFailure, type Stop } from '../../run/failure.js';
import type { LevelSummary } from '../../run/result.js';
import type { Witness } from '../../stationary/approach.js';
import { Stopping } from '../../stationary/stopping.js';
import { Descent } from './descent.js';
import { Hamiltonian, type Reading } from './hamiltonian.js';
import type { Resolvent } from './resolvent.js';
import type { PlaneSearch } from './search.js';
import { adoptStart } from './start.js';
import { collapse, hasNodes, isAtGridScale, WRONG_STATE } from './verdict.js';

const MOST_FOLDS = 3;

const ADVICE =
  'States that lie close together take many steps, and a start near the state saves some.';

/** Where a grid stands, in a checkpoint. */
export interface Standing {
  steps: number;
  iterations: number;
  /** Those before the run was resumed. */
  sweeps: number;
  /** How often a state with nodes has been replaced by its modulus. */
  folds: number;
  isOver: boolean;
  /** Once it is over: nothing, if it converged. */
  stop?: Stop;
}

export class PlaneSettling {
  readonly hamiltonian: Hamiltonian;
  readonly gridEnergy: number;
  reading: Reading;
  standing: Standing = { steps: 0, iterations: 0, sweeps: 0, folds: 0, isOver: false };
  private readonly descent: Descent;
  private stopping: Stopping;

  constructor(
    private readonly search: PlaneSearch,
    readonly resolvent: Resolvent,
  ) {
    this.hamiltonian = new Hamiltonian(resolvent.patch, search);
    this.gridEnergy = resolvent.patch.gridEnergy;
    this.descent = new Descent(this.hamiltonian);
    this.stopping = new Stopping(this, search.tolerance, ADVICE);
    this.hamiltonian.tails.requireBarrier();
    adoptStart(this.hamiltonian);
    this.reading = this.hamiltonian.read();
  }

  get summary(): LevelSummary {
    const { steps, iterations, sweeps } = this.standing;
    const [x, y] = this.resolvent.patch.grids;
    return { cells: x.cells * y.cells, steps, iterations, sweeps: sweeps + this.resolvent.sweeps };
  }

  /** Given if it has failed for want of steps alone. */
  get exhaustion(): Failure | undefined {
    const { isOver, steps } = this.standing;
    const { maxSteps } = this.search;
    return isOver || steps < maxSteps ? undefined : this.stopping.exhaustion(maxSteps);
  }

  restartFrom(values: Float64Array): void {
    this.hamiltonian.take(this.resolvent.patch.clearWalls(values));
    this.reading = this.hamiltonian.read();
    this.descent.restart();
    this.stopping = new Stopping(this, this.search.tolerance, ADVICE);
  }

  async advance(witness: Witness): Promise<void> {
    const { hamiltonian, resolvent, standing } = this;
    const counted: Witness = (row) => {
      standing.iterations = Math.max(standing.iterations, row.iteration);
      return witness(row);
    };
    const shown = resolvent.iterates ? counted : (): Promise<void> => Promise.resolve();
    const failure = await resolvent.solve(hamiltonian.residual, standing.steps + 1, shown);
    if (failure) return this.end(failure);
    this.descent.step(resolvent.correction);
    standing.steps++;
    const { residual, energyScale } = (this.reading = hamiltonian.read());
    const row = { window: 1, iteration: standing.steps, residual };
    if (!resolvent.iterates) await counted({ ...row, relativeResidual: residual / energyScale });
    this.judge(resolvent.patch.norm(resolvent.correction) / resolvent.step);
  }

  private judge(lag: number): void {
    const { hamiltonian, reading, stopping } = this;
    const isOver = stopping.isOver({ steps: 1, lag });
    const isSuspect = isOver || isAtGridScale(hamiltonian, reading);
    const collapsed = isSuspect && collapse(hamiltonian, reading);
    if (collapsed) return this.end(collapsed);
    if (!isOver) return;
    if (isFailure(stopping.stop) || !hasNodes(hamiltonian)) return this.end(stopping.stop);
    if (++this.standing.folds > MOST_FOLDS) return this.end(WRONG_STATE);
    this.restartFrom(hamiltonian.state.map(Math.abs));
  }

  private end(stop: Stop | undefined): void {
    this.standing.stop = stop;
    this.standing.isOver = true;
  }
}
