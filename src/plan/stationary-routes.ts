// The three ways to a stationary state: Newton's method on direct solves, a flow on one domain, and a
// flow on subdomains that an interface method joins.

import type { Grid } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { LONGEST_CHAIN } from '../../numerics/chains.js';
import { type Geometry, portsOf } from '../../subdomains/line/decomposition.js';
import { evenPartition } from '../../subdomains/partition.js';
import type { LevelShape } from '../../subdomains/stationary/workspace.js';
import type { CheckedGroundState } from '../problem/ground-state-schema.js';
import type { Extensions } from '../research/plugins.js';
import type { InterfaceMethodKind } from '../schwarz/interface-method.js';
import { interfaceMethods } from '../schwarz/registry.js';
import { FLOW_CHARACTER } from '../stationary/flow-windows.js';
import { PILOT_CELLS } from '../stationary/pilot.js';
import type { Search } from '../stationary/search.js';
import { automaticLevels, automaticSubdomains } from './automatic.js';
import { gridError } from './axes.js';
import { describeCuts } from './cuts.js';
import { planGeometry, requireOneRank, sharedAmong } from './geometry.js';
import { planIteration, warnOfIdle } from './iteration-settings.js';
import { checkLevelsFor, coarseGeometry, coarseGrids, ONE_LEVEL, spellLevels } from './levels.js';
import { NEEDS_OVERLAP, requireOwnJoints } from './operators.js';
import type { CommonContext } from './route.js';
import type { MethodChoice, SolverSettings } from './settings.js';

export interface StationaryContext extends CommonContext {
  readonly problem: CheckedGroundState;
  readonly extensions: Extensions;
}

export interface StationaryRoute extends Pick<Search, 'levels' | 'pilot' | 'flow'> {
  readonly settings: Omit<SolverSettings, 'threads'>;
}

const LIMIT = {
  kind: 'stationary',
  cells: LONGEST_CHAIN,
  where: 'in a stationary problem',
} as const;

/** A coarse level keeps this many cells for each lobe of an excited state. */
const CELLS_IN_LOBE = 4;

function evenlyCut(grid: Grid, count: number, flows: boolean): LevelShape {
  const partition = evenPartition(grid.cells, count);
  return { grid, geometry: { partition, overlap: 0, periodic: grid.periodic }, flows };
}

function forNewton(grid: Grid): LevelShape {
  return evenlyCut(grid, automaticSubdomains(grid, true, 'stationary'), false);
}

function pilotOf(grid: Grid): LevelShape {
  return forNewton({ ...grid, cells: Math.min(grid.cells, PILOT_CELLS) });
}

function newtonRoute(context: StationaryContext): StationaryRoute {
  const { problem, grid } = context;
  const { solver, groundState } = problem;
  warnOfIdle(context, 'direct', ['overlap', 'transmission', 'window', 'accelerator', 'guess']);
  const levels = solver.levels ?? automaticLevels(grid, groundState.state);
  const geometry = planGeometry(context, true, LIMIT, 0);
  const coarser = coarseGrids(grid, levels, CELLS_IN_LOBE * (groundState.state + 1));
  if (levels.stepRatio !== 1 || levels.preconditioner !== 'none')
    context.warn(
      'solver.levels: stepRatio and preconditioner have no effect with the method direct.',
    );
  const used = { ...ONE_LEVEL, count: levels.count, cellRatio: levels.cellRatio };
  const shapes = coarser
    .map(forNewton)
    .map((shape) => ({ ...shape, geometry: sharedAmong(context.ranks, shape.geometry) }));
  return {
    levels: [{ grid, geometry, flows: false }, ...shapes],
    settings: {
      method: 'direct',
      subdomains: describeCuts(context, geometry),
      levels: spellLevels(used),
    },
  };
}

function singleDomainRoute(context: StationaryContext): StationaryRoute {
  const { problem, grid } = context;
  const { state, step } = problem.groundState;
  if (grid.cells >= LONGEST_CHAIN)
    throw gridError(problem.domain, `a single domain has fewer than ${LONGEST_CHAIN} cells.`);
  requireOneRank(context);
  warnOfIdle(context, 'single-domain');
  const settings = { method: 'single-domain', subdomains: 1 };
  const levels = [evenlyCut(grid, 1, state === 0)];
  if (state > 0) return { levels, settings };
  const flow = { isMidpoint: problem.scheme.time.kind === 'midpoint', stepRatio: 1 };
  return { levels, settings, flow, pilot: step === undefined ? pilotOf(grid) : undefined };
}

/** Only the plain classical method relaxes the whole flow. The others need a window of fixed length. */
function planWindow(
  { problem }: StationaryContext,
  name: string,
  method: InterfaceMethodKind,
): number | undefined {
  const { window, accelerator, levels } = problem.solver;
  const isPlain =
    method === interfaceMethods.classical &&
    (accelerator?.kind ?? 'none') === 'none' &&
    levels?.preconditioner !== 'coarse';
  if (window === undefined) return isPlain ? undefined : 1;
  const refuse = (who: string): never => {
    const reason = `the norm makes a longer window of the flow nonlinear, and ${who} needs it linear. Use 1.`;
    throw new InputError('solver.window', window, reason);
  };
  if (
    window > 1 &&
    method.objection?.({ ...FLOW_CHARACTER, window, ports: { count: 4, periodic: false } })
  )
    refuse(`the method ${name}`);
  if (window > 1 && (accelerator?.kind === 'gmres' || accelerator?.kind === 'bicgstab'))
    refuse(accelerator.kind);
  return window;
}

function flowLevels({ grid, problem }: StationaryContext, geometry: Geometry): LevelShape[] {
  const { levels = ONE_LEVEL } = problem.solver;
  const coarser = coarseGrids(grid, levels).map((coarse) => ({
    grid: coarse,
    geometry: coarseGeometry(geometry, coarse, levels),
    flows: true,
  }));
  return [{ grid, geometry, flows: true }, ...coarser];
}

function flowRoute(choice: MethodChoice, context: StationaryContext): StationaryRoute {
  const { problem, grid, extensions } = context;
  const { solver, groundState } = problem;
  const { transmission = { kind: 'robin' }, levels = ONE_LEVEL } = solver;
  const methods: Record<string, InterfaceMethodKind> = {
    ...interfaceMethods,
    ...extensions.methods,
  };
  const method = methods[choice.kind];
  const geometry = planGeometry(context, method.family === 'direct', LIMIT);
  const window = planWindow(context, choice.kind, method);
  const objection = method.objection?.({ ...FLOW_CHARACTER, window: 1, ports: portsOf(geometry) });
  if (objection) throw new InputError('solver.method', choice.kind, objection);
  requireOwnJoints(solver, choice.kind, method);
  if (transmission.kind === 'dirichlet' && geometry.overlap === 0)
    throw new InputError('solver.transmission', 'dirichlet', NEEDS_OVERLAP);
  checkLevelsFor(choice.kind, method, levels);
  const { iteration, settings } = planIteration(context, choice.kind, method, true);
  if (iteration.holdsState)
    throw new InputError('solver.guess', 'constant', 'it is for real time. Use zero or random.');
  const joints = method.joints ?? [{ own: transmission }];
  const isOpen = joints[0].own.kind === 'robin' && !('p' in transmission && transmission.p);
  const coupling = {
    method: { kind: method, options: choice },
    usesCoarseMatrix: levels.preconditioner === 'coarse',
    ...{ joints, window, iteration },
  };
  return {
    levels: flowLevels(context, geometry),
    pilot: isOpen || groundState.step === undefined ? pilotOf(grid) : undefined,
    flow: {
      isMidpoint: problem.scheme.time.kind === 'midpoint',
      stepRatio: levels.stepRatio,
      coupling,
    },
    settings: {
      method: Object.keys(choice).length > 1 ? choice : choice.kind,
      subdomains: describeCuts(context, geometry),
      ...(method.joints ? {} : { overlap: geometry.overlap, transmission }),
      ...(window ? { window } : {}),
      ...(levels.count > 1 ? { levels: spellLevels(levels) } : {}),
      ...settings,
    },
  };
}

/** The direct method, unless a setting asks for what only an iteration can give. */
function automaticMethod({ solver }: CheckedGroundState): string {
  const { accelerator, window = 1, levels } = solver;
  const iterates =
    (accelerator?.kind ?? 'none') !== 'none' || window > 1 || levels?.preconditioner === 'coarse';
  return iterates ? 'classical' : 'direct';
}

export function stationaryRoute(context: StationaryContext): StationaryRoute {
  const { problem } = context;
  const given = problem.solver.method;
  const choice = given.kind === 'auto' ? { kind: automaticMethod(problem) } : given;
  const { state } = problem.groundState;
  if (choice.kind === 'single-domain') return singleDomainRoute(context);
  const isNewton = state > 0 || problem.scheme.time.kind === 'backward-euler';
  if (choice.kind === 'direct' && isNewton) return newtonRoute(context);
  if (state === 0) return flowRoute(choice, context);
  const reason =
    `the method ${choice.kind} follows a flow, which leads to the lowest state. Use the method ` +
    `direct or single-domain, or groundState.symmetry.`;
  throw new InputError('groundState.state', state, reason);
}
