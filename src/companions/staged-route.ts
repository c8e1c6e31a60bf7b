// The route of an equation whose operator is local: a staged scheme, which the coordinator runs on threads.

import { availableParallelism } from 'node:os';
import { InputError } from '../../equations/input-error.js';
import { COMPLEX_BYTES, sharedComplexArray } from '../../numerics/complex.js';
import { NO_FRAMES } from '../../subdomains/film.js';
import type { Outline } from '../../subdomains/outline.js';
import { subdomainCount } from '../../subdomains/partition.js';
import type { AnyStagedDecomposition } from '../../subdomains/registry.js';
import {
  matrixCount,
  portsInColumn,
  responseCount,
  type StagedLayout,
  type Staging,
} from '../../subdomains/staged/layout.js';
import { endOperators } from '../../transmission/registry.js';
import type { Pacer } from '../../workers/pacer.js';
import { startExecutor } from '../../workers/shared-memory-executor.js';
import { planIteration, warnOfIdle } from '../plan/iteration-settings.js';
import { type Demand, requireHeap, THREAD_BYTES } from '../plan/memory.js';
import { planThreads } from '../plan/threads.js';
import type { Evolution } from '../run/evolution.js';
import { classical } from '../schwarz/classical.js';
import { Coordinator } from '../schwarz/coordinator.js';
import { isAffine, type IterationSettings } from '../schwarz/interface-method.js';
import { ITERATION_VECTORS } from '../schwarz/iteration.js';
import { stagedDirect } from '../schwarz/staged-direct.js';
import { Workshop } from '../schwarz/workshop.js';
import type { Context, Draft } from './companion.js';
import type { Cutter } from './cutting.js';
import { warnOfIdlePreconditioner } from './whole-route.js';

export interface StagedRequest {
  readonly staging: Staging;
  readonly cut: Cutter;
  /** Whether the right sides depend on the state in more than a linear way. */
  readonly isNonlinear: boolean;
  /** The products in one solve of the whole line. */
  readonly work: number;
  /** Why it must stay on one thread, if it must. */
  readonly obstacle?: string;
}

type Parts<Decomposition = AnyStagedDecomposition> = Decomposition extends AnyStagedDecomposition
  ? Pick<Decomposition, 'kind' | 'equation' | 'start'>
  : never;

export interface StagedRoute {
  readonly solver: Draft['solver'];
  readonly demands: readonly Demand[];
  run(parts: Parts, pacer: Pacer): Promise<Evolution>;
}

/** Of a solve, and of the run. Below them a pass is over before a thread has woken, or the run before it has started. */
const LEAST_WORK_FOR_THREADS = { solve: 2e4, run: 3e7 };

/** Those of the exchange between threads, and of the coordinator. */
const WAVEFORM_ARRAYS = 8;

/** The objects of one subdomain. */
const SUBDOMAIN_HEAP_BYTES = 20_000;

const ADVICE = 'Try a shorter solver.window, another solver.accelerator, or the method direct.';

interface Method {
  readonly name: string;
  readonly window: number;
  readonly iteration: IterationSettings;
  readonly settings: Partial<Draft['solver']>;
}

/** A later stage of a nonlinear step depends on the data of the earlier ones. */
function characterOf({ staging, isNonlinear }: StagedRequest): Outline['character'] {
  return {
    varies: false,
    isNonlinear,
    isImplicit: staging.isImplicit || staging.stages.length > 1,
  };
}

function requireIterationFits({ problem: { solver } }: Context, isLinear: boolean): void {
  const { guess, accelerator } = solver;
  if (guess?.kind === 'constant')
    throw new InputError(
      'solver.guess',
      guess.kind,
      'the data of a stage are not those of any state. Use zero or random.',
    );
  if (!isLinear && (accelerator?.kind === 'gmres' || accelerator?.kind === 'bicgstab'))
    throw new InputError(
      'solver.accelerator',
      accelerator.kind,
      'it solves linear systems, and this sweep is nonlinear. Use anderson.',
    );
}

function planMethod(context: Context, request: StagedRequest): Method {
  const { method, window = 1 } = context.problem.solver;
  const name = method.kind === 'auto' ? 'direct' : method.kind;
  if (name === 'classical') {
    const steps = Math.min(window, context.time.steps);
    const isLinear = isAffine(characterOf(request), steps);
    requireIterationFits(context, isLinear);
    const { iteration, settings } = planIteration(context, name, classical, isLinear);
    return {
      name,
      window: steps,
      iteration: { ...iteration, advice: ADVICE },
      settings: { window: steps, ...settings },
    };
  }
  if (name === 'direct' && window > 1)
    throw new InputError(
      'solver.window',
      window,
      'the method direct goes stage by stage here. Leave this out, or use classical.',
    );
  const { iteration, settings } = planIteration(context, name, { family: 'direct' }, true);
  if (name === 'single-domain') warnOfIdle(context, name, ['subdomains', 'window', 'threads']);
  return { name, window: 1, iteration, settings: name === 'direct' ? settings : {} };
}

function outlineOf(
  { time }: Context,
  request: StagedRequest,
  layout: StagedLayout,
): Omit<Outline, 'field'> {
  const count = layout.stages.flat().length * portsInColumn(layout);
  return {
    time,
    character: characterOf(request),
    ports: {
      count,
      periodic: false,
      span: subdomainCount(layout.partition) * layout.stages.length,
    },
    sizes: layout.partition,
    readings: 0,
    frames: NO_FRAMES,
  };
}

function interfaceDemands(
  { problem: { solver } }: Context,
  layout: StagedLayout,
  { window, iteration }: Method,
): Demand[] {
  const blame = (key: 'window' | 'subdomains') => (reason: string) =>
    new InputError(`solver.${key}`, solver[key], reason);
  const vectors =
    WAVEFORM_ARRAYS + ITERATION_VECTORS + iteration.accelerator.vectors(iteration.memory);
  const ports = layout.stages.flat().length * portsInColumn(layout);
  const heap = {
    bytes: SUBDOMAIN_HEAP_BYTES * subdomainCount(layout.partition),
    blame: blame('subdomains'),
  };
  const factors =
    responseCount(layout) + 10 * layout.width * portsInColumn(layout) * matrixCount(layout);
  requireHeap(heap);
  return [
    {
      bytes: COMPLEX_BYTES * vectors * ports * window,
      blame: blame(window > 1 ? 'window' : 'subdomains'),
    },
    { bytes: heap.bytes + COMPLEX_BYTES * factors, blame: heap.blame },
  ];
}

function usualThreads({ time }: Context, { work, staging }: StagedRequest): number {
  const inRun = work * staging.stages.flat().length * time.steps;
  return work < LEAST_WORK_FOR_THREADS.solve || inRun < LEAST_WORK_FOR_THREADS.run
    ? 1
    : availableParallelism();
}

export function planStaged(context: Context, request: StagedRequest): StagedRoute {
  warnOfIdlePreconditioner(context);
  const method = planMethod(context, request);
  const { name, window, iteration } = method;
  const isWhole = name === 'single-domain';
  const { partition, recorded } = request.cut(isWhole ? 1 : context.problem.solver.subdomains);
  const count = subdomainCount(partition);
  const { periodic } = context.grids[0];
  const interfaces = isWhole ? 0 : count - Number(!periodic);
  const layout = {
    ...request.staging,
    partition,
    periodic,
    interfaces,
    isIterated: name === 'classical',
  };
  const threads = isWhole
    ? 1
    : planThreads(context, count, usualThreads(context, request), request.obstacle);
  const resources = { window, threads, operators: { table: endOperators, modules: [] } };
  const ofThreads = {
    bytes: THREAD_BYTES * (threads - 1),
    blame: (reason: string) => new InputError('solver.threads', threads, reason),
  };
  return {
    solver: { method: name, subdomains: recorded, ...method.settings, threads },
    demands: [ofThreads, ...interfaceDemands(context, layout, method)],
    async run(parts, pacer) {
      const field = { first: 0, last: parts.start.length * partition[count] - 1 };
      const outline = { ...outlineOf(context, request, layout), field };
      const decomposition = {
        ...parts,
        layout,
        outline,
        responses: sharedComplexArray(responseCount(layout)),
      };
      const executor = await startExecutor(decomposition, resources, pacer);
      const workshop = new Workshop(
        executor,
        { ...resources, decomposition, iteration, fluxScale: 1 },
        pacer,
      );
      const kind = layout.isIterated ? classical : stagedDirect(decomposition);
      return new Coordinator<Workshop>(workshop, { kind, options: {} });
    },
  };
}
