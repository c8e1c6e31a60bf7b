// The equation as read, for `check` and for the report.

import { brief, parameterRows, type Row } from './text.js';
import type { AnyPlan, LinePlan } from '../plan/plan.js';
import type { StateSettings } from '../plan/settings.js';
import type { CheckedProblem } from '../problem/schema.js';
import { dependsOnTime, reading } from './readings.js';

export function describeState({ state, symmetry, mass }: StateSettings): string {
  const kind = symmetry === 'none' ? '' : `${symmetry} `;
  const lowest = symmetry === 'none' ? 'the ground state' : `the lowest ${kind}state`;
  return `${state === 0 ? lowest : `${kind}state ${state}`}, of mass ${brief(mass)}`;
}

function startRow(plan: LinePlan): Row {
  const { initial } = plan.problem;
  if (!('route' in plan))
    return ['start', initial && 'given' in initial ? `|${reading(initial)}|` : 'a constant'];
  if (initial && 'given' in initial) return ['u(0, x)', reading(initial)];
  if (!plan.preparation) return ['u(0, x)', 'the scattering state of V at t = 0'];
  const { problem, settings } = plan.preparation.plan;
  const { potential, nonlinearity } = problem.equation;
  const terms = `V = ${reading(potential)}${nonlinearity ? ` and f = ${reading(nonlinearity)}` : ''}`;
  return ['u(0, x)', `${describeState(settings.groundState)}, for ${terms}`];
}

function inflowRows({ settings: { domain } }: LinePlan): Row[] {
  if (!domain.inflow) return [];
  const { energy, amplitude, side } = domain.inflow;
  return [
    ['inflow', `from the ${side}, of energy ${brief(energy)} and amplitude ${brief(amplitude)}`],
  ];
}

export function equationRows(plan: AnyPlan): Row[] {
  if ('equationRows' in plan) return [...plan.equationRows];
  const { problem, settings } = plan;
  const { potential, nonlinearity } = problem.equation;
  const name = dependsOnTime(potential) ? 'V(t, x)' : 'V(x)';
  const { advection, laser } =
    'route' in plan ? plan.problem.equation : ({} as Partial<CheckedProblem['equation']>);
  const terms = [
    `${name} u`,
    ...(laser ? ['x E(t) u'] : []),
    ...(advection ? ['d(u) u_x'] : []),
    ...(nonlinearity ? ['f(rho) u,  rho = |u|^2'] : []),
  ].join(' + ');
  const left = plan.isStationary ? 'mu u' : 'i u_t';
  return [
    ['equation', `${left} = -${brief(settings.equation.kinetic)} u_xx + ${terms}`],
    [name, reading(potential)],
    ...(laser ? [['E(t)', `${laser.field.reading}, in the ${laser.gauge} gauge`] as const] : []),
    ...(advection ? [['d(u)', String(advection.given)] as const] : []),
    ...(nonlinearity ? [['f(rho)', reading(nonlinearity)] as const] : []),
    startRow(plan),
    ...inflowRows(plan),
    ...parameterRows(settings.parameters),
  ];
}
