// Plans the search for the ground state of a rectangle, and starts it.

import type { Field } from '../../../equations/field.js';
import { cellWidth, type Grid, nodeCount } from '../../../equations/grid.js';
import { InputError } from '../../../equations/input-error.js';
import { massCouplings } from '../../../equations/line.js';
import { type Pair, type PlaneEquation } from '../../../equations/plane.js';
import { createPlaneSampler } from '../../../equations/plane-sampler.js';
import { sharedComplexArray } from '../../../numerics/complex.js';
import { finish, type Sliced } from '../../../numerics/sliced.js';
import type { PlaneLayout } from '../../../subdomains/plane/decomposition.js';
import type { OperatorChoice } from '../../../transmission/registry.js';
import type { Pacer } from '../../../workers/pacer.js';
import type { Ranks } from '../../../workers/ranks.js';
import { gridError, type Warn } from '../../plan/axes.js';
import { liveField } from '../../plan/equation.js';
import { PROCESS_BYTES, requireMemory } from '../../plan/memory.js';
import { type Keys, OWN_KEYS } from '../../plan/stationary-equation.js';
import { coarseIteration } from '../../schwarz/interface-method.js';
import { allNodesOf, draftField, filledField, zeroField } from '../fields.js';
import { coarseLayouts } from '../levels.js';
import { preconditionedBy } from '../preconditioned.js';
import { methodName, openWorkshop, planeRoute, type PlaneRoute } from '../route.js';
import { AXIS_NAMES, givenSides, gridDemand, planGrids } from '../space.js';
import { type Opener, PlaneStationaryEvolution } from './evolution.js';
import { Resolvent } from './resolvent.js';
import type { CheckedPlaneGroundState } from './schema.js';
import type { PlaneSearch } from './search.js';
import { adoptStart, automaticStep, wholeHamiltonian } from './start.js';

const USUAL_MOST_STEPS = 2000;

/** By which the count of threads is chosen. */
const TYPICAL_STEPS = 25;

/** The real arrays of the search, and the tables that every rank has whole. */
const BYTES_PER_NODE = { own: 170, whole: 32 };

export interface StartedSearch {
  readonly evolution: PlaneStationaryEvolution;
  readonly step: number;
  readonly transmission: OperatorChoice;
}

/** The geometric mean of the wavenumbers at which errors decay across a cut (Gander, SIAM J. Numer. Anal. 44, 2006). */
function usualP({ grids, kinetic }: PlaneEquation, step: number, overlap: number): number {
  const width = Math.min(...grids.map(cellWidth));
  const lowest = 1 / Math.sqrt(kinetic * step);
  const p =
    overlap > 0
      ? Math.cbrt(lowest ** 2 / (2 * overlap * width))
      : Math.sqrt((lowest * Math.PI) / width);
  return Number(Math.max(p, lowest).toPrecision(3));
}

function requireFreeNodes({ domain }: CheckedPlaneGroundState, grids: Pair<Grid>): void {
  givenSides(domain).forEach((sides, axis) => {
    const name = AXIS_NAMES[axis];
    if (sides.filter(({ kind }) => kind === 'dirichlet').length > grids[axis].cells)
      throw gridError({ x: domain[name] }, 'it leaves no node between the walls.', name);
  });
}

function flowSolver({ solver }: CheckedPlaneGroundState): CheckedPlaneGroundState['solver'] {
  if (!['classical', 'preconditioned'].includes(methodName(solver))) return solver;
  if ((solver.window ?? 1) > 1) {
    const reason = 'in imaginary time on a rectangle, a window is one step.';
    throw new InputError('solver.window', solver.window, reason);
  }
  const { transmission = { kind: 'robin' } } = solver;
  return { ...solver, window: 1, transmission };
}

/** Its real part at t = 0, less the least value. */
function* shiftedTable(
  field: Field,
  grids: Pair<Grid>,
): Sliced<{ potential: Field; lowest: number }> {
  const rows = allNodesOf(grids[1]);
  const values = sharedComplexArray(nodeCount(grids[0]) * rows.length);
  for (let column = 0; column < nodeCount(grids[0]); column++) {
    const part = values.subarray(2 * column * rows.length, 2 * (column + 1) * rows.length);
    createPlaneSampler(field, grids, [Int32Array.of(column), rows])(part);
    yield;
  }
  let lowest = Infinity;
  for (let at = 0; at < values.length; at += 2) lowest = Math.min(lowest, values[at]);
  for (let at = 0; at < values.length; at++) values[at] = at % 2 === 0 ? values[at] - lowest : 0;
  return {
    lowest,
    potential: { key: field.key, given: field.given, table: [{ first: 0, values }] },
  };
}

export class StationaryPlaneRoute {
  readonly boxes: PlaneRoute;
  readonly maxSteps: number;
  readonly memoryBytes: number;
  /** Their tables are not filled in yet. */
  readonly potential: Field;
  readonly start?: Field;

  constructor(
    private readonly problem: CheckedPlaneGroundState,
    ranks: Ranks,
    warn: Warn,
    private readonly keys: Keys = OWN_KEYS,
  ) {
    const { domain, equation, groundState, initial } = problem;
    const grids = planGrids(domain, ranks, warn);
    requireFreeNodes(problem, grids);
    this.maxSteps = groundState.maxSteps ?? USUAL_MOST_STEPS;
    this.potential = draftField(keys.potential, equation.potential, grids);
    this.start = initial && draftField('initial', initial, grids);
    this.boxes = planeRoute({
      ...{ ranks, warn },
      problem: { domain, solver: flowSolver(problem) },
      draft: this.draftOn(grids),
      sides: givenSides(domain),
    });
    const nodes = nodeCount(grids[0]) * nodeCount(grids[1]);
    const ofSearch = nodes * (BYTES_PER_NODE.own / ranks.count + BYTES_PER_NODE.whole);
    const bytes = this.boxes.memoryBytes - PROCESS_BYTES + ofSearch;
    this.memoryBytes = requireMemory([gridDemand(domain, grids, bytes)], ranks);
  }

  /** Throws what a run would throw about the values at the nodes. */
  inspect(): void {
    const hamiltonian = wholeHamiltonian(finish(this.filled()));
    hamiltonian.tails.requireBarrier();
    adoptStart(hamiltonian);
  }

  async begin(pacer: Pacer): Promise<StartedSearch> {
    const unstepped = await pacer.run(this.filled());
    const step = this.problem.groundState.step ?? (await pacer.run(automaticStep(unstepped)));
    const layout = this.withStep(unstepped.layout, step);
    const coarser = coarseLayouts(layout, this.boxes.running.levels);
    const open = this.openerOf([layout, ...coarser], pacer);
    const evolution = await PlaneStationaryEvolution.start({ ...unstepped, layout }, coarser, open);
    return { evolution, step, transmission: layout.transmission };
  }

  /** Until the step is known, it is one whose automatic p is of the right size. */
  private draftOn(grids: Pair<Grid>): PlaneEquation {
    const { equation, scheme } = this.problem;
    const [{ from, to }] = grids;
    const timeStep = ((to - from) * cellWidth(grids[0])) / (10 * equation.kinetic);
    return {
      ...{ grids, timeStep },
      isImaginary: true,
      kinetic: equation.kinetic,
      massCoupling: massCouplings[scheme.space.kind],
      potential: zeroField(this.keys.potential),
      initial: zeroField('initial'),
      timeScheme: 'midpoint',
      time: { end: TYPICAL_STEPS * timeStep, steps: TYPICAL_STEPS },
    };
  }

  private *filled(): Sliced<PlaneSearch> {
    const { equation, initial, groundState } = this.problem;
    const { layout } = this.boxes;
    const { grids } = layout.equation;
    const given = yield* filledField(this.potential, equation.potential, grids);
    const { potential, lowest } = yield* shiftedTable(given, grids);
    return {
      layout: { ...layout, equation: { ...layout.equation, potential } },
      lowest,
      nonlinearity:
        equation.nonlinearity && liveField(this.keys.nonlinearity, equation.nonlinearity),
      start: this.start && initial && (yield* filledField(this.start, initial, grids)),
      mass: groundState.mass,
      tolerance: groundState.tolerance,
      maxSteps: this.maxSteps,
    };
  }

  private withStep(layout: PlaneLayout, step: number): PlaneLayout {
    const { equation, overlap } = layout;
    const given = this.problem.solver.transmission;
    const hasOwnP = given?.kind === 'robin' && given.p !== undefined;
    const transmission =
      layout.transmission.kind === 'robin' && !hasOwnP
        ? { kind: 'robin', p: usualP(equation, step, overlap) }
        : layout.transmission;
    const time = { end: 2 * step, steps: 1 };
    return { ...layout, transmission, equation: { ...equation, time, timeStep: time.end } };
  }

  private openerOf(layouts: readonly PlaneLayout[], pacer: Pacer): Opener {
    const { running } = this.boxes;
    return async (level, rankStarts) => {
      const below = running.levels.preconditioner === 'coarse' ? layouts.at(level + 1) : undefined;
      const iteration = level > 0 ? coarseIteration(running.iteration) : running.iteration;
      const workshop = await openWorkshop(
        layouts[level],
        { ...running, iteration },
        pacer,
        rankStarts,
      );
      return new Resolvent(workshop, below ? preconditionedBy(below) : running.method);
    };
  }
}
