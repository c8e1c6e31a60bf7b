// Plans a decomposed run: partition, window, transmission, iteration and threads.

import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { type Joint, portsOf } from '../../subdomains/line/decomposition.js';
import { subdomainCount } from '../../subdomains/partition.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import type { Pacer } from '../../workers/pacer.js';
import { Coordinator } from '../schwarz/coordinator.js';
import type { InterfaceMethodKind } from '../schwarz/interface-method.js';
import { interfaceMethods } from '../schwarz/registry.js';
import { Workshop } from '../schwarz/workshop.js';
import { automaticThreads, automaticTransmission, automaticWindow } from './automatic.js';
import { cutPositions } from './cuts.js';
import { schwarzDemands } from './demands.js';
import { planGeometry } from './geometry.js';
import { planIteration } from './iteration-settings.js';
import { fluxScaleOf, planOperator } from './operators.js';
import type { Route, RouteContext } from './route.js';
import type { MethodChoice } from './settings.js';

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
  const { transmission, overlap = 0 } = context.problem.solver;
  if (!method.joints) {
    const choice = transmission ?? automaticTransmission(method.family === 'direct');
    const place = { key: 'solver.transmission', overlap };
    return [{ own: planOperator(choice, place, context.draft, context.operators.table) }];
  }
  const reason = `the method ${name} sets its own conditions, at a shared node. Leave this out.`;
  if (transmission) throw new InputError('solver.transmission', transmission, reason);
  if (overlap > 0) throw new InputError('solver.overlap', overlap, reason);
  return method.joints;
}

/** What keeps the run on the calling thread, if anything does. */
function unsendablePart(
  { draft, outerEnds, extensions }: RouteContext,
  own: OperatorChoice,
): string | undefined {
  const field = [draft.potential, draft.nonlinearity].find((one) => one && 'callback' in one);
  if (field)
    return `${field.key} is a function, which other threads cannot call. Give it as a formula.`;
  const operator = [own, ...outerEnds].find(({ kind }) => extensions.unsendable.includes(kind));
  return (
    operator &&
    `the condition ${operator.kind} is an object, which other threads cannot call. Give ` +
      `its plugin as the path of a module.`
  );
}

function planThreads(
  context: RouteContext,
  own: OperatorChoice,
  subdomains: number,
  usual: number,
): number {
  const given = context.problem.solver.threads;
  const obstacle = unsendablePart(context, own);
  if (obstacle && (given ?? 1) > 1) throw new InputError('solver.threads', given, obstacle);
  if (given !== undefined && given > subdomains) {
    context.warn(
      `solver.threads = ${given} is more than the number of subdomains: using ${subdomains}.`,
    );
  }
  return obstacle ? 1 : Math.min(given ?? usual, subdomains);
}

export function schwarzRoute(choice: MethodChoice, context: RouteContext): Route {
  const { problem, grid, time, character, outerEnds, operators } = context;
  const methods: Record<string, InterfaceMethodKind> = {
    ...interfaceMethods,
    ...context.extensions.methods,
  };
  const method = methods[choice.kind];
  const isDirect = method.family === 'direct';
  const geometry = planGeometry(context, isDirect);
  const count = subdomainCount(geometry.partition);
  const window = planWindow(context, isDirect);
  const objection = method.objection?.({ ...character, window, ports: portsOf(geometry) });
  if (objection) throw new InputError('solver.method', choice.kind, objection);

  const joints = planJoints(context, choice.kind, method);
  const [{ own }] = joints;
  const joining = method.joints ? {} : { overlap: geometry.overlap, transmission: own };
  const { iteration, settings } = planIteration(context, choice.kind, method, window);
  const usualThreads = automaticThreads(
    { cells: grid.cells, steps: time.steps, window },
    character,
    isDirect,
  );
  const threads = planThreads(context, own, count, usualThreads);

  const open = (equation: LineEquation, pacer: Pacer): Promise<Workshop> => {
    const decomposition = { ...geometry, equation, outerEnds, joints };
    const fluxScale = fluxScaleOf(own, equation, operators.table);
    return Workshop.open(
      { decomposition, window, threads, operators, iteration, fluxScale },
      pacer,
    );
  };
  return {
    settings: {
      method: Object.keys(choice).length > 1 ? choice : choice.kind,
      subdomains:
        typeof problem.solver.subdomains === 'object'
          ? { cuts: cutPositions(geometry.partition, grid) }
          : count,
      ...joining,
      window,
      ...settings,
      threads,
    },
    demands: schwarzDemands(context, { method, geometry, joints, iteration, window, threads }),
    start: async (equation, pacer) =>
      new Coordinator(await open(equation, pacer), { kind: method, options: choice }),
    open: method.joints ? undefined : open,
  };
}
