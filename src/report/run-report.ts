import { geometryOf } from '../describe/geometries.js';
import { describeSolver, describeWork } from '../describe/solver.js';
import { brief, counted, parameterRows, type Row } from '../describe/text.js';
import { isSuccess } from '../run/result.js';
import { facts, sections, settingsTable, spell, timeSplit } from './blocks.js';
import type { Content, Verdict } from './content.js';
import { driftFigures } from './drift-figures.js';
import { laserFigures } from './laser-figures.js';
import { residualFigures } from './residual-figures.js';
import { stateFigures } from './state-figures.js';
import { isStationary, type StoredRun, type StoredSummary } from './stored-run.js';

const DIGITS = 12;

const UNFINISHED: Partial<Record<StoredSummary['status'], string>> = {
  aborted: 'Not finished',
  fault: 'Not finished',
  running: 'Not finished',
};

function verdictOf(summary: StoredSummary): Verdict {
  const { status, reason, time, steps } = summary;
  const after = `after ${counted(steps, 'step')}`;
  const where = isStationary(summary) ? after : `at t = ${brief(time)}, ${after}`;
  if (status === 'converged') return { tone: 'good', headline: `Converged ${where}` };
  if (isSuccess(summary))
    return {
      tone: 'doubtful',
      headline: `Converged to the rounding floor ${where}`,
      detail: reason,
    };
  const headline = `${UNFINISHED[status] ?? 'Not converged'}: ${status}`;
  const why = reason ?? 'the run is under way, or its process was killed.';
  const detail = `The figures show how far the run came, and are not a solution. Reason: ${why}`;
  return { tone: 'bad', headline, detail, stamp: headline };
}

/** For a folder that does not hold the equation as read. */
function equationAsGiven(summary: StoredSummary): Row[] {
  const { equation, initial, parameters } = summary.settings;
  const kind: string = equation.kind;
  if (kind !== 'schrodinger') return [['equation', `${kind}; see the settings below`]];
  const { kinetic, potential, nonlinearity } = equation;
  const left = isStationary(summary) ? 'mu u' : 'i u_t';
  const term = nonlinearity === undefined ? '' : ' + f(rho) u,  rho = |u|^2';
  const [laplacian, position] =
    geometryOf(summary.settings).axes.length > 1 ? ['(u_xx + u_yy)', 'x, y'] : ['u_xx', 'x'];
  const rows: (readonly [string, unknown])[] = [
    ['equation', `${left} = -${brief(kinetic)} ${laplacian} + V u${term}`],
    ['V', potential],
    ['f(rho)', nonlinearity],
    [isStationary(summary) ? 'start' : `u(0, ${position})`, initial],
    ...parameterRows(parameters),
  ];
  return rows.flatMap(([label, value]) => (value === undefined ? [] : [[label, spell(value)]]));
}

function methodRows(summary: StoredSummary): Row[] {
  const { settings } = summary;
  const { space, ends } = geometryOf(settings);
  const time = 'time' in settings && settings.time;
  const stepping = time && `0 to ${brief(time.end)} in steps of ${brief(time.step)}`;
  return [
    ['space', space],
    ['ends', ends],
    ...(stepping ? [['time', `${stepping}, ${settings.scheme.time}`] as const] : []),
    ['solver', describeSolver(settings.solver, summary.ranks)],
  ];
}

/** A run that failed shows its work, and nothing that could pass for a result. */
function outcomeRows(summary: StoredSummary): Row[] {
  const { mass, energy, chemicalPotential, residual, iterations, seconds } = summary;
  const result = (value?: number): string | undefined =>
    isSuccess(summary) ? value?.toPrecision(DIGITS) : undefined;
  const iterates = summary.settings.solver.maxIterations !== undefined;
  const rows: [string, string | undefined][] = [
    ['mass', result(mass)],
    ['energy', result(energy)],
    ['survival', result(summary.survival)],
    ['ionisation', result(summary.ionisation)],
    ['dipole', result(summary.dipole)],
    ['transmission', result(summary.scattering?.transmission)],
    ['reflection', result(summary.scattering?.reflection)],
    ['mu', result(chemicalPotential)],
    ['residual', residual?.toExponential(1)],
    ['iterations', iterates && iterations > 0 ? describeWork(summary) : undefined],
    ['seconds', summary.status === 'running' ? undefined : seconds.total.toPrecision(3)],
  ];
  return rows.flatMap(([label, text]) => (text === undefined ? [] : [[label, text]]));
}

export function runReport(run: StoredRun): Content {
  const { summary, notes } = run;
  const stationary = isStationary(summary);
  const equation = notes?.equation ?? equationAsGiven(summary);
  const split = summary.status === 'running' ? [] : [timeSplit([['', summary.seconds]])];
  return {
    subject: stationary ? 'Stationary state' : 'Run',
    verdict: verdictOf(summary),
    warnings: summary.warnings,
    sections: sections(
      [
        `The equation as ${notes ? 'read' : 'given'}`,
        [facts([...equation, ...methodRows(summary), ...outcomeRows(summary)])],
      ],
      ['The state', stateFigures(run)],
      ['The laser', laserFigures(run)],
      ['Mass and energy', stationary ? [] : driftFigures(run)],
      ['Convergence and cost', [...residualFigures(run), ...split]],
      ['Settings', [settingsTable(summary.settings)]],
    ),
  };
}
