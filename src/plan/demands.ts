// The memory of a decomposed run, part by part.

import { Coefficients } from '../../equations/coefficients.js';
import { InputError } from '../../equations/input-error.js';
import { COMPLEX_BYTES } from '../../numerics/complex.js';
import { localSolverBytes } from '../../subdomains/line/batches.js';
import {
  type Geometry,
  type Joint,
  portsOf,
  servesBoth,
} from '../../subdomains/line/decomposition.js';
import { shareOut } from '../../subdomains/partition.js';
import { hasInterfaces, PORTS_PER_SUBDOMAIN } from '../../subdomains/ports.js';
import { operatorContext } from '../../transmission/registry.js';

import { freeMatrixBytes } from '../schwarz/free-matrix.js';
import type { InterfaceMethodKind, IterationSettings } from '../schwarz/interface-method.js';
import { ITERATION_VECTORS } from '../schwarz/iteration.js';
import {
  type Demand,
  OPERATOR_HEAP_BYTES,
  requireHeap,
  SUBDOMAIN_HEAP_BYTES,
  THREAD_BYTES,
} from './memory.js';

import type { CommonContext, RouteContext } from './route.js';

/** Three in the exchange between threads, and two in the coordinator. */
const WAVEFORM_ARRAYS = 5;

/** The readings of a laser, with their sums, take as much as so many more. */
const READING_ARRAYS = 3;

type Key = 'subdomains' | 'window' | 'threads' | 'transmission' | 'accelerator';

export interface Choices {
  readonly method: InterfaceMethodKind;
  readonly geometry: Geometry;
  readonly joints: readonly Joint[];
  readonly iteration: IterationSettings;
  readonly window: number;
  readonly threads: number;
}

/** A demand that is put down to a solver setting if the user gave it, and else to the grid. */
export function forSetting(context: CommonContext, key: Key, bytes: number): Demand {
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

/** The operators that have a memory, and the size of each. Sweeps from rest keep one of their own. */
function memories(
  { operators, time, draft }: RouteContext,
  { geometry, joints: [joint], window }: Choices,
): { count: number; bytes: number } {
  const kind = operators.table[joint.own.kind];
  if (!kind.bytes) return { count: 0, bytes: 0 };
  const context = operatorContext(draft);
  return {
    count: portsOf(geometry).count * (servesBoth(joint, geometry.overlap, operators.table) ? 1 : 2),
    bytes: kind.bytes(joint.own, time.steps, context) + kind.bytes(joint.own, window, context),
  };
}

export function schwarzDemands(context: RouteContext, choices: Choices): Demand[] {
  const { method, geometry, iteration, window, threads } = choices;
  const ports = portsOf(geometry);
  const copies = method.hasCompanion ? 2 : 1;
  const coefficients = new Coefficients(context.draft);
  const local = shareOut(geometry.partition, threads, geometry.owned).reduce(
    (sum, share) => sum + localSolverBytes(geometry, share, coefficients),
    0,
  );
  const vector = COMPLEX_BYTES * ports.count * window;
  const vectors =
    copies * (WAVEFORM_ARRAYS + (context.draft.laser ? READING_ARRAYS : 0)) +
    (method.family === 'accelerated' ? ITERATION_VECTORS : 0);
  const directions = Math.min(iteration.memory, iteration.maxIterations);
  const remembering = memories(context, choices);
  const heap =
    copies * SUBDOMAIN_HEAP_BYTES * (ports.count / PORTS_PER_SUBDOMAIN) +
    OPERATOR_HEAP_BYTES * remembering.count;
  // Each thread has a heap of its own.
  requireHeap(forSetting(context, 'subdomains', heap / threads));
  return [
    context.forGrid(
      copies * local + (method.usesFreeMatrix ? freeMatrixBytes(geometry, context.grid) : 0),
    ),
    forWindow(
      context,
      window,
      vectors * vector + (hasInterfaces(ports) ? method.bytes(ports, window) : 0),
    ),
    forSetting(context, 'accelerator', vector * iteration.accelerator.vectors(directions)),
    forSetting(context, 'transmission', remembering.count * remembering.bytes),
    forSetting(context, 'subdomains', heap),
    forSetting(context, 'threads', copies * THREAD_BYTES * threads),
  ];
}
