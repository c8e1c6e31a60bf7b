// Plans a decomposed run: partition, window, transmission, threads and memory.

import { InputError } from '../../equations/input-error.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { localSolverBytes } from '../../subdomains/line/batches.js';
import {
  evenPartition,
  type Partition,
  shareOut,
  subdomainCount,
} from '../../subdomains/partition.js';
import { hasInterfaces, portLayout } from '../../subdomains/ports.js';
import { createOperator, operatorKind, resolveOperator } from '../../transmission/registry.js';
import { startExecutor } from '../../workers/shared-memory-executor.js';
import { Coordinator } from '../schwarz/coordinator.js';
import type { InterfaceMethodKind } from '../schwarz/interface-method.js';
import { interfaceMethods } from '../schwarz/registry.js';
import { automaticSubdomains, automaticThreads, automaticWindow } from './automatic.js';
import { cutPositions, partitionAt } from './cuts.js';
import { type Demand, requireHeap, SUBDOMAIN_HEAP_BYTES, THREAD_BYTES } from './memory.js';
import type { Route, RouteContext } from './route.js';
import type { SolverSettings } from './settings.js';

/** Three in the exchange between threads, and two in the coordinator. */
const WAVEFORM_ARRAYS = 5;

type Transmission = NonNullable<SolverSettings['transmission']>;

/** A demand that is put down to a solver setting if the user gave it, and else to the grid. */
function forSetting(
  context: RouteContext,
  key: 'subdomains' | 'window' | 'threads',
  bytes: number,
): Demand {
  const given = context.problem.solver[key];
  if (given === undefined) return context.forGrid(bytes);
  return { bytes, blame: (reason) => new InputError(`solver.${key}`, given, reason) };
}

function planPartition(context: RouteContext): Partition {
  const { problem, grid, warn } = context;
  const given = problem.solver.subdomains ?? automaticSubdomains(grid);
  if (typeof given === 'object') return partitionAt(given.cuts, grid, warn);
  if (given > grid.cells) {
    throw new InputError(
      'solver.subdomains',
      given,
      `must be at most the number of cells, ${grid.cells}.`,
    );
  }
  requireHeap(forSetting(context, 'subdomains', SUBDOMAIN_HEAP_BYTES * given));
  return evenPartition(grid.cells, given);
}

function planWindow({ problem, time, warn }: RouteContext): number {
  const window = problem.solver.window ?? automaticWindow(time.steps);
  if (window <= time.steps) return window;
  warn(
    `solver.window = ${window} is longer than the run: using one window of ${time.steps} steps.`,
  );
  return time.steps;
}

function planThreads(
  { problem, grid, time, warn }: RouteContext,
  subdomains: number,
  window: number,
): number {
  const given = problem.solver.threads;
  if (given !== undefined && given > subdomains) {
    warn(`solver.threads = ${given} is more than the number of subdomains: using ${subdomains}.`);
  }
  return Math.min(given ?? automaticThreads(grid.cells, time.steps, window), subdomains);
}

function planTransmission({ problem, operatorContext }: RouteContext): Transmission {
  const choice = problem.solver.transmission ?? { kind: 'robin' };
  const objection = operatorKind(choice).objection?.(choice, operatorContext);
  if (objection) throw new InputError('solver.transmission', choice, objection);
  return resolveOperator(choice, operatorContext);
}

function memoryDemands(
  context: RouteContext,
  method: InterfaceMethodKind,
  { partition, window, threads }: { partition: Partition; window: number; threads: number },
): Demand[] {
  const subdomains = subdomainCount(partition);
  const ports = portLayout(subdomains, context.grid.periodic);
  const local = shareOut(partition, threads).reduce(
    (sum, range) => sum + localSolverBytes(partition, range),
    0,
  );
  const waveforms = WAVEFORM_ARRAYS * COMPLEX_BYTES * ports.count * window;
  const interfaces = waveforms + (hasInterfaces(ports) ? method.bytes(ports, window) : 0);
  return [
    context.forGrid(local),
    forSetting(context, context.problem.solver.window ? 'window' : 'subdomains', interfaces),
    forSetting(context, 'subdomains', SUBDOMAIN_HEAP_BYTES * subdomains),
    forSetting(context, 'threads', THREAD_BYTES * threads),
  ];
}

export function schwarzRoute(name: keyof typeof interfaceMethods, context: RouteContext): Route {
  const { problem, grid, time, outerEnds } = context;
  const { tolerance } = problem.solver;
  const method = interfaceMethods[name];
  const partition = planPartition(context);
  const count = subdomainCount(partition);
  const window = planWindow(context);
  const threads = planThreads(context, count, window);
  const transmission = planTransmission(context);
  const subdomains =
    typeof problem.solver.subdomains === 'object' ? { cuts: cutPositions(partition, grid) } : count;
  return {
    settings: { method: name, subdomains, transmission, window, tolerance, threads },
    demands: memoryDemands(context, method, { partition, window, threads }),
    async start(equation, pacer) {
      const { present } = createOperator(transmission, equation);
      const fluxScale = Math.hypot(present.re, present.im);
      const decomposition = { equation, outerEnds, transmission, partition };
      const executor = await startExecutor(decomposition, { window, threads }, pacer);
      return new Coordinator(executor, { method, time, window, tolerance, fluxScale }, pacer);
    },
  };
}
