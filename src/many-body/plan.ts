// From a many-body problem to a run that is known to fit.

import { availableParallelism } from 'node:os';
import { z } from 'zod';
import { InputError } from '../../equations/input-error.js';
import { positionNames } from '../../equations/many-body.js';
import type { SchemaKit } from '../../equations/schema-kit.js';
import { periodCount, type TimeGrid } from '../../equations/time-grid.js';
import { accelerators } from '../../numerics/accelerators/registry.js';
import type { Boxes, Stepping } from '../../subdomains/galerkin/decomposition.js';
import type { Ranks } from '../../workers/ranks.js';
import { planGrid, type Warn } from '../plan/axes.js';
import { planIteration } from '../plan/iteration-settings.js';
import { axisOf } from '../plan/refinement.js';
import { recordOutput } from '../plan/settings.js';
import { planThreads } from '../plan/threads.js';
import { checkProblem, parseOrRefuse, requireFreeNames } from '../problem/check.js';
import type { SelfDescribedPlan } from '../run/plan.js';
import { classical } from '../schwarz/classical.js';
import { ITERATION_VECTORS } from '../schwarz/iteration.js';
import { largestBoxes, planCutting, requireFit } from './cutting.js';
import { equationRows, manyBodyEquation } from './equation.js';
import { inspectStart } from './lookout.js';
import { type CheckedManyBody, electronCount, manyBodySchema } from './schema.js';
import type { ManyBodySettings } from './settings.js';
import type { Blueprint } from './blueprint.js';
import { planStepping, timeSchemeOf } from './stepping.js';

/** Those of the exchange between threads, and of the coordinator. */
const WAVEFORM_ARRAYS = 5;

/** Of the squares of the boxes' unknowns. Below it, a pass is over before a thread has woken. */
const LEAST_WORK_FOR_THREADS = 5e5;

const ADVICE =
  'Try a shorter solver.window, or another solver.transmission.p or solver.accelerator.';

/** The names that `initial` may use depend on the count of electrons. */
function check(given: unknown, warn: Warn): CheckedManyBody {
  const schemaOf = (kit: SchemaKit): z.ZodType<CheckedManyBody> => {
    const head = z.object({ equation: z.object({ electrons: electronCount(kit) }) });
    return manyBodySchema(kit, parseOrRefuse(head, given).equation.electrons);
  };
  const problem = checkProblem(given, schemaOf, warn);
  requireFreeNames(
    problem,
    positionNames(problem.equation.electrons),
    'the position of an electron',
  );
  return problem;
}

function planSolver(
  problem: CheckedManyBody,
  { time, boxes, ranks }: { time: TimeGrid; boxes: Boxes; ranks: Ranks },
  warn: Warn,
): Pick<Blueprint, 'iteration' | 'window' | 'threads'> & {
  settings: ReturnType<typeof planIteration>['settings'];
} {
  const window = Math.min(problem.solver.window ?? 1, time.steps);
  // Normalising within a window makes its sweep nonlinear.
  const isAffine = !problem.groundState || window === 1;
  const gmres = { kind: 'gmres', memory: accelerators.gmres.memory as number } as const;
  const { accelerator = isAffine ? gmres : undefined, guess = { kind: 'constant' } as const } =
    problem.solver;
  if (accelerator && !isAffine && accelerators[accelerator.kind].isKrylov) {
    const reason =
      'a ground state in windows of several steps has a nonlinear sweep. Use anderson, or solver.window 1.';
    throw new InputError('solver.accelerator', accelerator.kind, reason);
  }
  const context = { problem: { solver: { ...problem.solver, accelerator, guess } }, ranks, warn };
  const { iteration, settings } = planIteration(context, 'classical', classical, isAffine);
  const work = [...boxes.sites.values()].reduce((sum, { unknowns }) => sum + unknowns ** 2, 0);
  const usual = work < LEAST_WORK_FOR_THREADS ? 1 : availableParallelism();
  return {
    ...{ window, settings },
    iteration: { ...iteration, advice: ADVICE },
    threads: planThreads(context, boxes.sites.size, usual, undefined),
  };
}

function recordEquation({
  equation: { laser, ...equation },
}: CheckedManyBody): ManyBodySettings['equation'] {
  const terms = { ...equation, potential: equation.potential.given };
  if (!laser) return terms;
  const field = Array.isArray(laser.field)
    ? laser.field.map(({ given }) => given)
    : laser.field.given;
  return { ...terms, laser: { ...laser, field } };
}

function recordTime(
  { groundState }: CheckedManyBody,
  { step, isImaginary }: Stepping,
  { end }: TimeGrid,
):
  | Pick<Extract<ManyBodySettings, { time: unknown }>, 'time'>
  | Pick<Extract<ManyBodySettings, { groundState: unknown }>, 'groundState'> {
  return groundState
    ? { groundState: { ...groundState, step } }
    : { time: { end, step, imaginary: isImaginary } };
}

export function planManyBody(given: unknown, ranks: Ranks): SelfDescribedPlan {
  const warnings: string[] = [];
  const warn: Warn = (message) => void warnings.push(message);
  const problem = check(given, warn);
  if (ranks.count > 1)
    throw new InputError(
      'equation.kind',
      'many-body',
      'it runs on threads, and not on several ranks.',
    );
  const grid = planGrid(problem.domain, false, warn);
  const equation = manyBodyEquation(problem);
  const { stepping, time } = planStepping(problem, equation, grid, warn);
  const cutting = planCutting(problem, equation, grid);
  const boxes = largestBoxes(cutting, equation);
  const solver = planSolver(problem, { time, boxes, ranks }, warn);
  const { iteration, window, threads } = solver;
  const vectors =
    WAVEFORM_ARRAYS + ITERATION_VECTORS + iteration.accelerator.vectors(iteration.memory);
  const settings: ManyBodySettings = {
    parameters: problem.parameters,
    equation: recordEquation(problem),
    domain: { x: axisOf(grid), boundary: problem.domain.boundary },
    ...(problem.initial && { initial: problem.initial.given }),
    ...recordTime(problem, stepping, time),
    scheme: { ...problem.scheme, time: timeSchemeOf(stepping) },
    solver: {
      method: 'classical',
      subdomains: new Array<number>(equation.electrons).fill(cutting.bases.length),
      overlap: problem.solver.overlap,
      transmission: { kind: 'robin', p: stepping.p },
      ...{ window, ...solver.settings, threads },
    },
    output: recordOutput(problem, time.steps),
  };
  const blueprint = {
    settings,
    equation,
    grid,
    time,
    stepping,
    cutting,
    iteration,
    window,
    threads,
  };
  return {
    ...{ problem, settings, warnings, ranks, grid },
    otherAxes: new Array<typeof grid>(equation.electrons - 1).fill(grid),
    memoryBytes: requireFit(problem, { grid, cutting, boxes }, { threads, window, vectors }),
    steps: time.steps,
    snapshots: problem.groundState ? 2 : 1 + periodCount(time, settings.output.every),
    levels: 1,
    isStationary: problem.groundState !== undefined,
    reportsFlows: false,
    equationRows: equationRows(problem),
    fingerprints: () => ({}),
    inspect: () => inspectStart(blueprint).warnings,
    start: async (pacer) => (await import('./start.js')).startManyBody(blueprint, pacer),
  };
}
