// Sets a many-body run up. It is loaded only for one.

import { InputError } from '../../equations/input-error.js';
import { sharedComplexArray } from '../../numerics/complex.js';
import { NO_FRAMES } from '../../subdomains/film.js';
import {
  type GalerkinDecomposition,
  layOutBoxes,
} from '../../subdomains/galerkin/decomposition.js';
import { fieldReader } from '../../subdomains/galerkin/field.js';
import { cutLine, type Interval } from '../../subdomains/galerkin/intervals.js';
import { endOperators } from '../../transmission/registry.js';
import type { Executor } from '../../workers/executor.js';
import type { Pacer } from '../../workers/pacer.js';
import { startExecutor } from '../../workers/shared-memory-executor.js';
import type { Started } from '../run/plan.js';
import { classical } from '../schwarz/classical.js';
import { Coordinator } from '../schwarz/coordinator.js';
import { Workshop } from '../schwarz/workshop.js';
import type { Blueprint } from './blueprint.js';
import { ManyBodyEvolution, ManyBodySettling } from './evolution.js';
import { NormalisedFlow } from './flow.js';
import { laserMeter } from './laser.js';
import { inspectStart, manyBodyLookout } from './lookout.js';

function requireDeterminants(
  { equation, settings }: Blueprint,
  intervals: readonly Interval[],
): void {
  if (equation.parity >= 0 || intervals.every(({ size }) => size >= equation.electrons)) return;
  const reason = `its functions are so nearly dependent that too few are left for a determinant of ${equation.electrons} electrons.`;
  throw new InputError('scheme.basis', settings.scheme.basis, reason);
}

function decompose(blueprint: Blueprint, intervals: readonly Interval[]): GalerkinDecomposition {
  const { equation, stepping, time, settings, cutting } = blueprint;
  requireDeterminants(blueprint, intervals);
  const boxes = layOutBoxes(
    intervals.map(({ size }) => size),
    equation,
  );
  // A solve costs the square of a box's unknowns.
  const sizes = [0];
  for (const { unknowns } of boxes.sites.values())
    sizes.push(sizes[sizes.length - 1] + unknowns ** 2);
  return {
    ...{ equation, stepping, intervals, boxes },
    kind: 'galerkin',
    state: sharedComplexArray(boxes.unknowns),
    outline: {
      time,
      character: { varies: false, isNonlinear: 'groundState' in settings, isImplicit: false },
      ports: {
        count: boxes.ports,
        periodic: false,
        span: equation.electrons * cutting.bases.length,
      },
      sizes: Float64Array.from(sizes),
      field: { first: 0, last: -1 },
      readings: 0,
      frames: NO_FRAMES,
    },
  };
}

export async function startManyBody(blueprint: Blueprint, pacer: Pacer): Promise<Started> {
  const { settings, equation, stepping, iteration, window, threads } = blueprint;
  const inspection = inspectStart(blueprint);
  const { mesh, warnings } = inspection;
  const line = cutLine(equation, blueprint.cutting);
  const decomposition = decompose(blueprint, line.intervals);
  const read = fieldReader(decomposition, line, mesh.nodes);
  const resources = { window, threads, operators: { table: endOperators, modules: [] } };
  const coordinate = async (executor: Executor): Promise<Coordinator<Workshop>> => {
    const workshop = new Workshop(
      executor,
      { ...resources, decomposition, iteration, fluxScale: stepping.p },
      pacer,
    );
    await workshop.remeasure();
    return new Coordinator<Workshop>(workshop, { kind: classical, options: {} });
  };
  const executor = await startExecutor(decomposition, resources, pacer);
  try {
    if ('groundState' in settings) {
      const flow = new NormalisedFlow(executor, decomposition);
      const evolution = new ManyBodySettling(await coordinate(flow), read, flow, {
        ...settings.groundState,
        mesh,
      });
      return { settings, warnings, evolution };
    }
    const { laser } = settings.equation;
    const meter = laser && laserMeter(equation, mesh, read(1), laser.ionisationRadius);
    const evolution = new ManyBodyEvolution(await coordinate(executor), read, meter);
    return {
      settings,
      warnings,
      evolution,
      lookout: manyBodyLookout(inspection, stepping.isImaginary),
    };
  } catch (error) {
    await executor.close();
    throw error;
  }
}
