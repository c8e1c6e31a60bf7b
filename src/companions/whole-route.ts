// The route of an equation whose operator is global. It runs on the calling thread.

import { InputError } from '../../equations/input-error.js';
import { timeAt, type TimeGrid } from '../../equations/time-grid.js';
import { type ComplexArray, complexArray } from '../../numerics/complex.js';
import { KrylovSolver, type LinearSystem } from '../../numerics/krylov-solve.js';
import type { Sliced } from '../../numerics/sliced.js';
import { split } from '../../numerics/tensor-lines.js';
import type { State } from '../../subdomains/view.js';
import type { WholeSolver, WholeStep } from '../../subdomains/whole-solver.js';
import type { Pacer } from '../../workers/pacer.js';
import { USUAL_ITERATIONS, warnOfIdle } from '../plan/iteration-settings.js';
import { refuseDecomposition } from '../plan/whole-line-route.js';
import type { Advance, Evolution, Sighting } from '../run/evolution.js';
import type { Failure, Stop } from '../run/failure.js';
import type { Keeper, Kept } from '../run/keeping.js';
import type { Iteration } from '../run/result.js';
import {
  describeResidual,
  describeTolerance,
  meets,
  NOT_FINITE,
  type Residual,
  type Tolerance,
} from '../schwarz/residual.js';
import type { Context, Draft } from './companion.js';

/** GMRES restarts after so many products. It takes its vectors as it needs them. */
const MOST_DIRECTIONS = 100;

/** Those that a step needs as a rule. */
export const KRYLOV_ARRAYS = 30;

export const FOURIER_IS_GLOBAL = [
  ['scheme.space', 'fourier'],
  'each mode spans the whole domain.',
] as const;

interface Limits {
  readonly tolerance: Tolerance;
  readonly maxIterations: number;
}

type OnIteration = (row: Iteration) => Promise<void>;

function* untilSystem(step: WholeStep): Sliced<LinearSystem | undefined> {
  for (let next = step.next(); !next.done; next = step.next()) {
    if (next.value) return next.value;
    yield;
  }
  return undefined;
}

function exhaustion(residual: Residual, { tolerance, maxIterations }: Limits): Failure {
  return {
    status: 'max-iterations',
    reason:
      `after solver.maxIterations = ${maxIterations} the residual of GMRES is ${describeResidual(residual)}, ` +
      `above ${describeTolerance(tolerance)}. Raise that limit, or shorten time.step.`,
  };
}

class WholeEvolution implements Evolution {
  readonly sweeps = 0;
  private level = 0;
  private readonly field: ComplexArray;
  private readonly state: State;
  private krylov?: KrylovSolver;

  constructor(
    private readonly solver: WholeSolver,
    start: State,
    private readonly run: Limits & { readonly time: TimeGrid; readonly pacer: Pacer },
  ) {
    this.field = complexArray((start.length * start[0].length) / 2);
    this.state = split(this.field, start.length);
    this.state.forEach((values, one) => values.set(start[one]));
  }

  timeAt(level: number): number {
    return timeAt(this.run.time, level);
  }

  /** A step that GMRES has not solved leaves the state as it was. */
  async advance(_limit: number, onIteration: OnIteration): Promise<Advance> {
    const { pacer } = this.run;
    const started = performance.now();
    const step = this.solver(this.state, this.level);
    let stop: Stop | undefined;
    while (!stop) {
      const system = await pacer.run(untilSystem(step));
      if (!system) break;
      stop = await this.solve(system, onIteration);
    }
    pacer.timesheet.enter(performance.now() - started);
    return stop ? { level: this.level, stop } : { level: ++this.level, canSave: true };
  }

  observe(): Promise<Sighting> {
    return Promise.resolve({ field: this.field, first: 0, mass: NaN, energy: NaN });
  }

  save(keeper: Keeper): Promise<void> {
    keeper.put('level', this.level);
    return Promise.resolve(keeper.put('u', this.field, 0));
  }

  restore(kept: Kept): Promise<void> {
    this.level = kept.get('level') as number;
    return Promise.resolve(this.field.set(kept.get('u', 0) as ComplexArray));
  }

  close(): Promise<void> {
    return Promise.resolve();
  }

  private async solve(system: LinearSystem, onIteration: OnIteration): Promise<Stop | undefined> {
    const { tolerance, maxIterations, pacer } = this.run;
    let iteration = 0;
    let stop: Stop | undefined;
    this.krylov ??= new KrylovSolver(system.values.length, MOST_DIRECTIONS);
    await this.krylov.solve(system, async (residual, relativeResidual) => {
      const left = { residual, relativeResidual };
      await onIteration({ window: this.level + 1, iteration: ++iteration, ...left });
      await pacer.pause();
      if (meets(left, tolerance)) return false;
      if (!Number.isFinite(residual)) stop = NOT_FINITE;
      else if (iteration >= maxIterations) stop = exhaustion(left, this.run);
      return !stop;
    });
    return stop;
  }
}

export interface WholeRoute {
  readonly solver: Draft['solver'];
  run(solver: WholeSolver, start: State, pacer: Pacer): Promise<Evolution>;
}

export function warnOfIdlePreconditioner({ problem: { solver }, warn }: Context): void {
  if (solver.preconditioner === 'fourier')
    warn(
      'solver.preconditioner = "fourier" has no effect, since no step of this scheme is solved by GMRES.',
    );
}

/** `krylov` is given if GMRES solves the steps, and is the best preconditioner that the scheme has. */
export function planWhole(
  context: Context,
  [blamed, reason]: readonly [readonly [key: string, value: string], string],
  krylov?: 'fourier' | 'none',
): WholeRoute {
  const {
    tolerance,
    maxIterations = USUAL_ITERATIONS,
    preconditioner = krylov,
  } = context.problem.solver;
  refuseDecomposition(context, blamed, reason);
  warnOfIdle(context, 'single-domain');
  if (!krylov) warnOfIdlePreconditioner(context);
  if (krylov === 'none' && preconditioner !== krylov)
    throw new InputError(
      'solver.preconditioner',
      preconditioner,
      'it needs the scheme.space fourier.',
    );
  const limits = { tolerance, maxIterations };
  return {
    solver: {
      method: 'single-domain',
      subdomains: 1,
      ...(krylov && { preconditioner, ...limits }),
      threads: 1,
    },
    run: (solver, start, pacer) =>
      Promise.resolve(new WholeEvolution(solver, start, { ...limits, time: context.time, pacer })),
  };
}
