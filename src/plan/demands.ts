// The memory of a decomposed run, part by part.

import { Coefficients } from '../../equations/coefficients.js';
import { InputError } from '../../equations/input-error.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { localSolverBytes } from '../../subdomains/line/batches.js';
import { type Geometry, portsOf } from '../../subdomains/line/decomposition.js';
import { shareOut, subdomainCount } from '../../subdomains/partition.js';
import { hasInterfaces } from '../../subdomains/ports.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { InterfaceMethodKind, IterationSettings } from '../schwarz/interface-method.js';
import { ITERATION_VECTORS } from '../schwarz/iteration.js';
import { type Demand, SUBDOMAIN_HEAP_BYTES, THREAD_BYTES } from './memory.js';
import { operatorBytes } from './operators.js';
import type { RouteContext } from './route.js';

/** Three in the exchange between threads, and two in the coordinator. */
const WAVEFORM_ARRAYS = 5;

type Key = 'subdomains' | 'window' | 'threads' | 'transmission' | 'accelerator';

export interface Choices {
  readonly method: InterfaceMethodKind;
  readonly geometry: Geometry;
  readonly transmission?: OperatorChoice;
  readonly iteration: IterationSettings;
  readonly window: number;
  readonly threads: number;
}

/** A demand that is put down to a solver setting if the user gave it, and else to the grid. */
export function forSetting(context: RouteContext, key: Key, bytes: number): Demand {
  const given = context.problem.solver[key];
  if (given === undefined) return context.forGrid(bytes);
  return { bytes, blame: (reason) => new InputError(`solver.${key}`, given, reason) };
}

function forWindow(context: RouteContext, window: number, bytes: number): Demand {
  const { solver } = context.problem;
  if (solver.window === undefined && window < context.time.steps)
    return forSetting(context, 'subdomains', bytes);
  return {
    bytes,
    blame: (reason) => new InputError('solver.window', solver.window ?? window, reason),
  };
}

function historyBytes(
  { operators, time }: RouteContext,
  { geometry, transmission, window }: Choices,
): number {
  if (!transmission) return 0;
  const servesBoth =
    geometry.overlap === 0 && operators.table[transmission.kind].isEven?.(transmission);
  const count = portsOf(geometry).count * (servesBoth ? 1 : 2);
  return count * operatorBytes(transmission, operators.table, time.steps, window);
}

export function schwarzDemands(context: RouteContext, choices: Choices): Demand[] {
  const { method, geometry, iteration, window, threads } = choices;
  const ports = portsOf(geometry);
  const copies = method.hasCompanion ? 2 : 1;
  const coefficients = new Coefficients(context.draft);
  const local = shareOut(geometry.partition, threads).reduce(
    (sum, range) => sum + localSolverBytes(geometry, range, coefficients),
    0,
  );
  const vector = COMPLEX_BYTES * ports.count * window;
  const vectors =
    copies * WAVEFORM_ARRAYS + (method.family === 'accelerated' ? ITERATION_VECTORS : 0);
  const directions = Math.min(iteration.memory, iteration.maxIterations);
  return [
    context.forGrid(copies * local),
    forWindow(
      context,
      window,
      vectors * vector + (hasInterfaces(ports) ? method.bytes(ports, window) : 0),
    ),
    forSetting(context, 'accelerator', vector * iteration.accelerator.vectors(directions)),
    forSetting(context, 'transmission', historyBytes(context, choices)),
    forSetting(
      context,
      'subdomains',
      copies * SUBDOMAIN_HEAP_BYTES * subdomainCount(geometry.partition),
    ),
    forSetting(context, 'threads', copies * THREAD_BYTES * threads),
  ];
}
