// The table that `run` prints.

import { isSuccess, type Summary } from '../run/result.js';
import { geometryOf } from '../describe/geometries.js';
import { describeSolver, describeWork } from '../describe/solver.js';
import { brief, counted, type Row, table } from '../describe/text.js';

const DIGITS = 12;

function statusRow({ status, time, steps, residual }: Summary): Row {
  const after = `after ${counted(steps, 'step')}`;
  const where = residual === undefined ? `at t = ${brief(time)}, ${after}` : after;

  return [
    'status',
    isSuccess({ status }) ? `${status} ${where}` : `${status}; last snapshot ${where}`,
  ];
}

/** A stationary run with no interface iteration has only its steps to count. */
function workRows(summary: Summary): Row[] {
  const iterates = summary.settings.solver.maxIterations !== undefined;
  const coarser = (summary.levels ?? []).slice(0, -1).reverse();
  return [
    ...(iterates && summary.iterations > 0 ? [['iterations', describeWork(summary)] as const] : []),
    ...coarser.map((level): Row => [
      `on ${counted(level.cells, 'cell')}`,
      iterates ? describeWork(level) : counted(level.steps, 'step'),
    ]),
  ];
}

function stateRows({ mass, energy, chemicalPotential, residual, initialState }: Summary): Row[] {
  const rows: Row[] = [
    ['mass', mass.toPrecision(DIGITS)],
    ['energy', energy.toPrecision(DIGITS)],
  ];
  if (chemicalPotential !== undefined) rows.push(['mu', chemicalPotential.toPrecision(DIGITS)]);
  if (residual !== undefined) rows.push(['residual', residual.toExponential(1)]);
  if (initialState) {
    const [before, mu] = [initialState.energy, initialState.chemicalPotential];
    rows.push(['prepared', `energy ${before.toPrecision(DIGITS)}, mu ${mu.toPrecision(DIGITS)}`]);
  }
  return rows;
}

function laserRows(summary: Summary): Row[] {
  return (['survival', 'ionisation', 'dipole'] as const).flatMap((name): Row[] =>
    summary[name] === undefined ? [] : [[name, summary[name].toPrecision(DIGITS)]],
  );
}

/** Walls and rings are as they were given, but for an open end something may have been chosen. */
function endRows({ settings, solitons = [], scattering }: Summary): Row[] {
  const { ends } = geometryOf(settings);
  return [
    ...(/^((dirichlet|neumann|periodic)(, )?)+$/.test(ends) ? [] : [['ends', ends] as const]),
    ...(scattering
      ? [
          [
            'scattering',
            `transmission ${brief(scattering.transmission)}, reflection ${brief(scattering.reflection)}`,
          ] as const,
        ]
      : []),
    ...solitons.map(({ side, time, speed }): Row => [
      'soliton',
      `let out on the ${side} from t = ${brief(time)}, at the speed ${brief(speed)}`,
    ]),
  ];
}

export function describeSummary(summary: Summary, out: string): string {
  const { setup, solve, total } = summary.seconds;
  return table([
    statusRow(summary),
    ...endRows(summary),
    ['solver', describeSolver(summary.settings.solver, summary.ranks)],
    ...(summary.resumedAt === undefined
      ? []
      : [['resumed', `after ${counted(summary.resumedAt, 'step')}`] as const]),
    ...workRows(summary),
    ...stateRows(summary),
    ...laserRows(summary),
    ['seconds', `${total.toFixed(2)} (set-up ${setup.toFixed(2)}, solve ${solve.toFixed(2)})`],
    ['output', out],
  ]);
}
