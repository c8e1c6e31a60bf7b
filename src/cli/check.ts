import type { Command } from 'commander';
import { Coefficients } from '../../equations/coefficients.js';
import { nodeChunks } from '../../equations/grid.js';
import { finish } from '../../numerics/sliced.js';
import { formatBytes } from '../files/bytes.js';
import { type AnyPlan, discretise } from '../plan/plan.js';
import { occupiedEnds } from '../plan/assumptions.js';
import { inject } from '../plan/injection.js';
import { Resolution } from '../plan/resolution.js';
import { describeState, equationRows } from '../describe/equation.js';
import { outputBytes } from '../run/execute.js';
import { geometryOf } from '../describe/geometries.js';
import { describeSolver } from '../describe/solver.js';
import { brief, counted, type Row, table } from '../describe/text.js';
import { planFrom, printWarnings, type ProblemOptions, takeProblem } from './problem-options.js';

/** Throws what a run would throw about the values of a formula at t = 0, and returns its warnings. */
function sampleEveryNode(plan: AnyPlan): string[] {
  if ('equationRows' in plan) return plan.inspect();
  if (!('route' in plan)) {
    plan.inspect();
    return [];
  }
  if (plan.preparation) sampleEveryNode(plan.preparation.plan);
  const { equation, warnings } = finish(inject(finish(discretise(plan)), plan));
  const coefficients = new Coefficients(equation);
  const resolution = new Resolution();
  for (const nodes of nodeChunks(plan.grid)) {
    coefficients.potential(nodes);
    if (plan.preparation) continue;
    const initial = coefficients.initial(nodes);
    resolution.add(initial);
    coefficients.nonlinearTerm(nodes, initial, 0);
  }
  return [
    ...warnings,
    ...resolution.warnings(equation),
    ...occupiedEnds(plan.ends, resolution.edges),
  ];
}

function timeRow({ settings, steps, otherAxes }: AnyPlan): Row {
  if ('groundState' in settings) {
    const { step } = settings.groundState;
    const wanted =
      'mass' in settings.groundState
        ? describeState(settings.groundState)
        : 'the lowest with its symmetry';
    const stepping = step === undefined ? 'an automatic step' : `a step of ${brief(step)}`;
    const isNewton =
      !otherAxes && settings.solver.method === 'direct' && settings.scheme.time !== 'midpoint';
    const way = isNewton ? "Newton's method" : `${stepping}, ${settings.scheme.time}`;
    return ['state', `${wanted}, ${way}`];
  }
  const stepping = `${counted(steps, 'step')} of ${brief(settings.time.step)}`;
  return ['time', `0 to ${brief(settings.time.end)}, ${stepping}, ${settings.scheme.time}`];
}

function planRows(plan: AnyPlan): Row[] {
  const { settings } = plan;
  const { space, ends } = geometryOf(settings);
  const isOpenEnded = plan.isStationary && settings.output.every < plan.steps;
  const output = `${counted(plan.snapshots, 'snapshot')}, ${formatBytes(outputBytes(plan))} in all`;
  return [
    ['space', space],
    ['ends', ends],
    timeRow(plan),
    ['solver', describeSolver(settings.solver)],
    ['memory', `about ${formatBytes(plan.memoryBytes)}`],
    ['output', `${isOpenEnded ? 'at least ' : ''}${output}`],
  ];
}

export function addCheckCommand(program: Command): void {
  takeProblem(program.command('check'))
    .description('show the equation as read, the plan and its memory; run nothing')
    .action(async (source: string, options: ProblemOptions) => {
      const plan = await planFrom(source, options);
      printWarnings({ warnings: [...plan.warnings, ...sampleEveryNode(plan)] });
      console.log(table([...equationRows(plan), ...planRows(plan)]));
    });
}
