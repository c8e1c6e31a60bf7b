import type { Command } from 'commander';
import { Coefficients } from '../../equations/coefficients.js';
import { timeDependentPotential } from '../../equations/line.js';
import { cellWidth, nodeChunks } from '../../equations/grid.js';
import type { CheckedField } from '../../equations/schema-kit.js';
import { finish } from '../../numerics/sliced.js';
import { formatBytes } from '../files/bytes.js';
import { discretise, type Plan } from '../plan/plan.js';
import { outputBytes, snapshotCount } from '../run/execute.js';
import { brief, counted, describeChoice, describeSolver, type Row, table } from './describe.js';
import { planFrom, printWarnings, type ProblemOptions, takeProblem } from './problem-options.js';

/** Throws what a run would throw about a formula that is not finite at some node at t = 0. */
function sampleEveryNode(plan: Plan): void {
  const coefficients = new Coefficients(finish(discretise(plan)));
  for (const nodes of nodeChunks(plan.grid)) {
    coefficients.potential(nodes);
    coefficients.nonlinearTerm(nodes, coefficients.initial(nodes), 0);
  }
}

function reading(field: CheckedField): string {
  return 'reading' in field ? field.reading : 'a function';
}

function equationRows({ problem, settings, draft }: Plan): Row[] {
  const { potential, nonlinearity } = problem.equation;
  const name = timeDependentPotential(draft) ? 'V(t, x)' : 'V(x)';
  const terms = `${name} u${nonlinearity ? ' + f(rho) u,  rho = |u|^2' : ''}`;
  const parameters = Object.entries(settings.parameters).map(
    ([name, value]) => `${name} = ${value}`,
  );
  return [
    ['equation', `i u_t = -${brief(settings.equation.kinetic)} u_xx + ${terms}`],
    [name, reading(potential)],
    ...(nonlinearity ? [['f(rho)', reading(nonlinearity)] as const] : []),
    ['u(0, x)', reading(problem.initial)],
    ...(parameters.length > 0 ? [['parameters', parameters.join(', ')] as const] : []),
  ];
}

function planRows(plan: Plan): Row[] {
  const { grid, time, settings } = plan;
  const { boundary } = settings.domain;
  const cells = `${counted(grid.cells, 'cell')} of ${brief(cellWidth(grid))}`;
  const steps = `${counted(time.steps, 'step')} of ${brief(settings.time.step)}`;
  return [
    ['space', `${brief(grid.from)} to ${brief(grid.to)}, ${cells}, ${settings.scheme.space}`],
    [
      'ends',
      boundary === 'periodic'
        ? boundary
        : `${describeChoice(boundary.left)}, ${describeChoice(boundary.right)}`,
    ],
    ['time', `0 to ${brief(time.end)}, ${steps}, ${settings.scheme.time}`],
    ['solver', describeSolver(settings.solver)],
    ['memory', `about ${formatBytes(plan.memoryBytes)}`],
    [
      'output',
      `${counted(snapshotCount(plan), 'snapshot')}, ${formatBytes(outputBytes(plan))} in all`,
    ],
  ];
}

export function addCheckCommand(program: Command): void {
  takeProblem(program.command('check'))
    .description('show the equation as read, the plan and its memory; run nothing')
    .action(async (source: string, options: ProblemOptions) => {
      const plan = await planFrom(source, options);
      sampleEveryNode(plan);
      printWarnings(plan);
      console.log(table([...equationRows(plan), ...planRows(plan)]));
    });
}
