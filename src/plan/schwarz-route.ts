// Plans a decomposed run: partition, window, transmission, iteration, levels and threads.

import { Coefficients } from '../../equations/coefficients.js';
import { allNodes, type Grid, type NodeRange, nodesAround } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { longestSubdomain } from '../../subdomains/line/batches.js';
import { reachOf } from '../../subdomains/line/condition.js';
import {
  type Geometry,
  type Joint,
  ownedNodes,
  portsOf,
} from '../../subdomains/line/decomposition.js';

import { hasInterfaces } from '../../subdomains/ports.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { Pacer } from '../../workers/pacer.js';
import { Coordinator } from '../schwarz/coordinator.js';
import { type InterfaceMethodKind, isAffine } from '../schwarz/interface-method.js';
import { type CoarseLevel, Multilevel } from '../schwarz/multilevel.js';
import { interfaceMethods } from '../schwarz/registry.js';
import { LineWorkshop } from '../schwarz/line-workshop.js';
import type { WorkshopSettings } from '../schwarz/workshop.js';
import { automaticThreads, automaticTransmission, automaticWindow } from './automatic.js';
import { describeCuts } from './cuts.js';
import { type Choices, schwarzDemands } from './demands.js';
import { fewestSubdomains, planGeometry } from './geometry.js';
import { planIteration, warnOfIdle } from './iteration-settings.js';
import {
  checkLevelsFor,
  coarseGeometry,
  coarseGrids,
  type Levels,
  ONE_LEVEL,
  spellLevels,
} from './levels.js';
import { fluxScaleOf, planOperator, requireOwnJoints } from './operators.js';
import type { Route, RouteContext } from './route.js';
import type { MethodChoice, SolverSettings } from './settings.js';
import { planThreads, unsendableField } from './threads.js';

function planWindow({ problem, time, character, warn }: RouteContext, isDirect: boolean): number {
  const window = problem.solver.window ?? automaticWindow(time.steps, character, isDirect);
  if (window <= time.steps) return window;
  warn(
    `solver.window = ${window} is longer than the run: using one window of ${time.steps} steps.`,
  );
  return time.steps;
}

function planJoints(
  context: RouteContext,
  name: string,
  method: InterfaceMethodKind,
): readonly Joint[] {
  const { solver } = context.problem;
  requireOwnJoints(solver, name, method);
  if (method.joints) return method.joints;
  const choice = solver.transmission ?? automaticTransmission(method.family === 'direct');
  const place = { key: 'solver.transmission', overlap: solver.overlap ?? 0 };
  return [{ own: planOperator(choice, place, context.draft, context.operators.table) }];
}

/** What keeps the run on the calling thread, if anything does. */
function unsendablePart(
  { draft, outerEnds, extensions }: RouteContext,
  own: OperatorChoice,
): string | undefined {
  const operator = [own, ...outerEnds].find(({ kind }) => extensions.unsendable.includes(kind));
  return (
    unsendableField([draft.potential, draft.nonlinearity]) ??
    (operator &&
      `the condition ${operator.kind} is an object, which other threads cannot call. Give ` +
        `its plugin as the path of a module.`)
  );
}

function planLevels(
  context: RouteContext,
  name: string,
  method: InterfaceMethodKind,
  geometry: Geometry,
): Levels {
  const { levels = ONE_LEVEL } = context.problem.solver;
  if (method.family === 'direct' || !hasInterfaces(portsOf(geometry))) {
    warnOfIdle(context, method.family === 'direct' ? name : `${name} on one subdomain`, ['levels']);
    return ONE_LEVEL;
  }
  checkLevelsFor(name, method, levels);
  return levels;
}

function coarseLevels(
  { grid, time }: RouteContext,
  { geometry, window }: Choices,
  levels: Levels,
): CoarseLevel[] {
  return coarseGrids(grid, levels).map((coarse, index) => {
    const ratio = levels.stepRatio ** (index + 1);
    return {
      grid: coarse,
      geometry: coarseGeometry(geometry, coarse, levels),
      time: { end: time.end, steps: Math.max(1, Math.ceil(time.steps / ratio)) },
      window: Math.max(1, Math.ceil(window / ratio)),
    };
  });
}

/** On each level: those that the ends look at, and those that an interpolation to the next loses. */
const CELLS_IN_MARGIN = 10;

function tableNodesOf(grid: Grid, geometry: Geometry, { count, cellRatio }: Levels): NodeRange[] {
  if (!geometry.owned) return [allNodes(grid)];
  const margin = geometry.overlap + CELLS_IN_MARGIN * count * cellRatio ** (count - 1);
  return nodesAround(grid, ownedNodes(geometry), margin);
}

function planChoices(
  choice: MethodChoice,
  context: RouteContext,
): Choices & { settings: SolverSettings; levels: Levels } {
  const { grid, time, character } = context;
  const methods: Record<string, InterfaceMethodKind> = {
    ...interfaceMethods,
    ...context.extensions.methods,
  };
  const method = methods[choice.kind];
  const isDirect = method.family === 'direct';
  const geometry = planGeometry(context, isDirect, {
    kind: character.varies ? 'varying' : 'constant',
    cells: longestSubdomain(new Coefficients(context.draft)),
    where: 'if the equation is nonlinear or depends on t',
    reaches: context.outerEnds.map(
      (end, side) => reachOf(context.draft, context.operators.table, end, 2 * side - 1) ?? 0,
    ),
  });
  const window = planWindow(context, isDirect);
  const objection = method.objection?.({ ...character, window, ports: portsOf(geometry) });
  if (objection) throw new InputError('solver.method', choice.kind, objection);

  const joints = planJoints(context, choice.kind, method);
  const [{ own }] = joints;
  const planned = planIteration(context, choice.kind, method, isAffine(character, window));
  const levels = planLevels(context, choice.kind, method, geometry);
  const threads = planThreads(
    context,
    fewestSubdomains(context.ranks, geometry),
    automaticThreads({ cells: grid.cells, steps: time.steps, window }, character, isDirect),
    unsendablePart(context, own),
  );
  const settings = {
    method: Object.keys(choice).length > 1 ? choice : choice.kind,
    subdomains: describeCuts(context, geometry),
    ...(method.joints ? {} : { overlap: geometry.overlap, transmission: own }),
    window,
    ...(levels.count > 1 ? { levels: spellLevels(levels) } : {}),
    ...planned.settings,
    threads,
  };
  return {
    method,
    geometry,
    joints,
    iteration: planned.iteration,
    window,
    threads,
    settings,
    levels,
  };
}

export function schwarzRoute(choice: MethodChoice, context: RouteContext): Route {
  const { outerEnds, operators } = context;
  const choices = planChoices(choice, context);
  const { method, geometry, joints, iteration, window, threads, levels } = choices;
  const coarser = coarseLevels(context, choices, levels);
  const chosen = { kind: method, options: choice };
  const hierarchy = { coarser, chosen, usesCoarseMatrix: levels.preconditioner === 'coarse' };
  const settingsFor = (equation: LineEquation): WorkshopSettings => ({
    ...{ window, threads, operators, iteration },
    decomposition: { ...geometry, equation, outerEnds, joints },
    fluxScale: fluxScaleOf(joints[0].own, equation, operators.table),
  });
  const open = (equation: LineEquation, pacer: Pacer): Promise<LineWorkshop> =>
    LineWorkshop.open(settingsFor(equation), pacer);
  return {
    settings: choices.settings,
    levels: levels.count,
    tableNodes: tableNodesOf(context.grid, geometry, levels),
    demands: [{}, ...coarser].flatMap((level) =>
      schwarzDemands({ ...context, ...level }, { ...choices, ...level }),
    ),
    start: async (equation, pacer) =>
      coarser.length > 0
        ? Multilevel.start(settingsFor(equation), hierarchy, pacer)
        : new Coordinator<LineWorkshop>(await open(equation, pacer), chosen),
    open: method.joints ? undefined : open,
  };
}
