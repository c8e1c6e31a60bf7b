// Plans how a rectangle is solved: method, partition, transmission, window, levels and threads.

import { availableParallelism } from 'node:os';
import { InputError } from '../../equations/input-error.js';
import { characterOf } from '../../equations/line.js';
import type { PlaneEquation } from '../../equations/plane.js';
import { portUnits } from '../../subdomains/plane/closure.js';
import { type PlaneLayout, Tiling } from '../../subdomains/plane/decomposition.js';

import { endOperators, type OperatorChoice } from '../../transmission/registry.js';
import type { Pacer } from '../../workers/pacer.js';
import type { Ranks } from '../../workers/ranks.js';
import { startExecutor } from '../../workers/shared-memory-executor.js';
import type { Warn } from '../plan/axes.js';
import { planIteration, warnOfIdle } from '../plan/iteration-settings.js';
import { type Levels, ONE_LEVEL, spellLevels } from '../plan/levels.js';
import { planOperator } from '../plan/operators.js';
import type { PlaneSolverSettings } from '../plan/settings.js';
import { planThreads, unsendableField } from '../plan/threads.js';
import type { Evolution } from '../run/evolution.js';
import { classical } from '../schwarz/classical.js';
import { Coordinator } from '../schwarz/coordinator.js';
import { coarseIteration, isAffine, type IterationSettings } from '../schwarz/interface-method.js';
import { ITERATION_VECTORS } from '../schwarz/iteration.js';
import { Workshop } from '../schwarz/workshop.js';
import { decompose, rankStartsOf } from './decompose.js';
import { planeDirect, type PlaneMethod, type PlaneWorkshop } from './direct.js';
import { requireFit } from './fit.js';
import { coarseLayouts, PlaneLevel } from './levels.js';
import { planPartitions, recordPartitions } from './partitions.js';
import { preconditionedBy } from './preconditioned.js';
import type { CheckedPlane } from './schema.js';
import { lineAlong, type PlaneDomain } from './space.js';

export interface PlaneContext extends Pick<PlaneLayout, 'sides'> {
  readonly problem: { readonly domain: PlaneDomain; readonly solver: CheckedPlane['solver'] };
  /** Its tables are not filled in yet. */
  readonly draft: PlaneEquation;
  readonly ranks: Ranks;
  readonly warn: Warn;
}

export interface PlaneRoute {
  readonly settings: PlaneSolverSettings;
  readonly levels: number;
  readonly memoryBytes: number;
  /** With the draft of the equation. */
  readonly layout: PlaneLayout;
  readonly running: Running;
  start(equation: PlaneEquation, pacer: Pacer): Promise<Evolution>;
}

const METHODS: Record<string, PlaneMethod> = {
  classical,
  direct: planeDirect,
  preconditioned: preconditionedBy(),
  'single-domain': planeDirect,
};

/** Three in the exchange between threads, and two in the coordinator. */
const WAVEFORM_ARRAYS = 5;

/** In cells times steps. Below it, starting a worker takes longer than its share. */
const LEAST_WORK_FOR_THREADS = 2e6;

/** `auto` iterates only if it is given something that only an iteration has. */
export function methodName({
  method,
  transmission,
  overlap,
  window,
  accelerator,
  levels,
}: CheckedPlane['solver']): string {
  if (method.kind !== 'auto') return method.kind;
  const iterates =
    transmission ??
    (overlap ||
      (window ?? 1) > 1 ||
      (accelerator && accelerator.kind !== 'none') ||
      (levels?.count ?? 1) > 1);
  return iterates ? 'classical' : 'direct';
}

interface Choices extends Omit<PlaneLayout, 'equation' | 'sides'> {
  readonly window: number;
  readonly levels: Levels;
}

function directChoices(context: PlaneContext, name: string): Choices {
  const {
    problem: { solver },
    draft,
    ranks,
    warn,
  } = context;
  const isWhole = name === 'single-domain';
  if (isWhole && ranks.count > 1)
    throw new InputError(
      'solver.method',
      name,
      `it is one domain, which ${ranks.count} ranks cannot share. Use the method auto, or one rank.`,
    );
  warnOfIdle(context, name, [
    ...(isWhole ? (['subdomains', 'threads'] as const) : []),
    'overlap',
    'window',
    'transmission',
    'levels',
  ]);
  const request = {
    given: isWhole ? 1 : solver.subdomains,
    overlap: 0,
    ranks: ranks.count,
    iterates: false,
  };
  return {
    partitions: planPartitions(request, draft.grids, warn),
    overlap: 0,
    transmission: { kind: 'dirichlet' },
    window: 1,
    levels: ONE_LEVEL,
  };
}

function planTransmission({ problem: { solver }, draft }: PlaneContext): OperatorChoice {
  const { transmission = { kind: 'transparent' }, overlap = 0 } = solver;
  if (transmission.kind === 'pade' && transmission.order !== 2)
    throw new InputError(
      'solver.transmission.order',
      transmission.order,
      'in two dimensions it must be 2.',
    );
  return planOperator(
    transmission,
    { key: 'solver.transmission', overlap },
    lineAlong(draft, 0),
    endOperators,
  );
}

function iterativeChoices(context: PlaneContext): Choices {
  const {
    problem,
    draft: { grids, time },
    ranks,
    warn,
  } = context;
  const {
    subdomains: given,
    overlap = 0,
    window = time.steps,
    levels = ONE_LEVEL,
  } = problem.solver;
  if (window > time.steps)
    warn(
      `solver.window = ${window} is longer than the run: using one window of ${time.steps} steps.`,
    );
  return {
    ...{ overlap, levels },
    partitions: planPartitions({ given, overlap, ranks: ranks.count, iterates: true }, grids, warn),
    transmission: planTransmission(context),
    window: Math.min(window, time.steps),
  };
}

function threadsFor(context: PlaneContext, tiling: Tiling): number {
  const {
    grids: [x, y],
    time,
    potential,
    nonlinearity,
    vectorPotential = [],
  } = context.draft;
  const starts = rankStartsOf(tiling, context.ranks);
  const fewest = Math.min(...starts.slice(1).map((start, rank) => start - starts[rank]));
  const usual =
    x.cells * y.cells * time.steps < LEAST_WORK_FOR_THREADS ? 1 : availableParallelism();
  return planThreads(
    context,
    fewest,
    usual,
    unsendableField([potential, nonlinearity, ...vectorPotential]),
  );
}

interface Running {
  readonly method: PlaneMethod;
  readonly levels: Levels;
  readonly resources: { readonly window: number; readonly threads: number };
  readonly iteration: IterationSettings;
}

export async function openWorkshop(
  layout: PlaneLayout,
  { resources, iteration }: Running,
  pacer: Pacer,
  rankStarts?: readonly number[],
): Promise<PlaneWorkshop> {
  const decomposition = decompose(layout, pacer.ranks, rankStarts);
  const operators = { table: endOperators, modules: [] };
  const settings = {
    ...resources,
    operators,
    decomposition,
    iteration,
    fluxScale: portUnits(new Tiling(layout)).value,
  };
  return new Workshop(await startExecutor(decomposition, settings, pacer), settings, pacer);
}

/** The finest layout comes first. */
async function startLevels(
  [layout, ...coarser]: readonly PlaneLayout[],
  running: Running,
  pacer: Pacer,
  rankStarts: readonly number[],
): Promise<PlaneLevel> {
  const rest = { ...running, iteration: coarseIteration(running.iteration) };
  const below =
    coarser.length > 0 ? await startLevels(coarser, rest, pacer, rankStarts) : undefined;
  const method =
    below && running.levels.preconditioner === 'coarse'
      ? preconditionedBy(coarser[0])
      : running.method;
  try {
    return new PlaneLevel(await openWorkshop(layout, running, pacer, rankStarts), method, below);
  } catch (error) {
    await below?.close();
    throw error;
  }
}

async function start(layout: PlaneLayout, running: Running, pacer: Pacer): Promise<Evolution> {
  if (running.levels.count === 1)
    return new Coordinator(await openWorkshop(layout, running, pacer), {
      kind: running.method,
      options: {},
    });
  const layouts = [layout, ...coarseLayouts(layout, running.levels)];
  return startLevels(layouts, running, pacer, rankStartsOf(new Tiling(layout), pacer.ranks));
}

export function planeRoute(context: PlaneContext): PlaneRoute {
  const {
    problem: { solver },
    draft,
    sides,
    ranks,
  } = context;
  const name = methodName(solver);
  const method = METHODS[name];
  const isDirect = method.family === 'direct';
  const { window, levels, ...cuts } = isDirect
    ? directChoices(context, name)
    : iterativeChoices(context);
  const layout = { ...cuts, equation: draft, sides };
  const { iteration, settings } = planIteration(
    context,
    name,
    method,
    isAffine(characterOf(draft), window),
  );
  const threads = name === 'single-domain' ? 1 : threadsFor(context, new Tiling(layout));
  const vectors =
    WAVEFORM_ARRAYS +
    (isDirect ? 0 : ITERATION_VECTORS + iteration.accelerator.vectors(iteration.memory));
  const coarser = coarseLayouts(layout, levels);
  const companions =
    levels.preconditioner === 'coarse' ? coarser : method.hasCompanion ? [layout, ...coarser] : [];
  const running = { method, levels, iteration, resources: { window, threads } };
  return {
    settings: {
      method: name,
      subdomains: recordPartitions(
        name === 'single-domain' ? undefined : solver.subdomains,
        cuts.partitions,
        draft.grids,
      ),
      ...(isDirect ? {} : { overlap: cuts.overlap, transmission: cuts.transmission, window }),
      ...(levels.count > 1 ? { levels: spellLevels(levels) } : {}),
      ...settings,
      threads,
    },
    ...{ layout, running },
    levels: levels.count,
    memoryBytes: requireFit(context, [layout, ...coarser, ...companions], {
      ranks,
      threads,
      window,
      vectors,
    }),
    start: (equation, pacer) => start({ ...layout, equation }, running, pacer),
  };
}
