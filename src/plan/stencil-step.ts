// Whether time.step suits an explicit or a three-level scheme, with W = V + f:
//
//     rk4:              Δt |λ| ≤ 2√2 for each eigenvalue λ of −a ∂² + W, or 2.6 if W absorbs
//     semi-implicit:    Δt |f| ≤ 1
//     dufort-frankel:   Δt² |W| (4a/h² − |W|) ≤ 1 where W < 0,   and an error a (Δt/h)² u_tt

import { differencesOf, largestEigenvalue } from '../../equations/differences.js';
import { cellWidth } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { TimeScheme } from '../../equations/schemes.js';
import { closureOf } from '../../subdomains/stencil/layout.js';
import type { RouteContext } from './route.js';
import { type StartSurvey, surveyStart } from './stencil-survey.js';

const RK4_REACH = 2 * Math.SQRT2;

/** Within the left half of the plane, at any angle. */
const RK4_RADIUS = 2.6;

/** Of |u|² at an end over its peak. From here on, the wave counts as lying on a background. */
const BACKGROUND = 1e-2;

/** The share of a frequency that dufort-frankel may get wrong without a warning. */
const LARGEST_INCONSISTENCY = 1e-2;

/** To three digits, and never above the limit. */
function roundedDown(limit: number): number {
  const unit = 10 ** (Math.floor(Math.log10(limit)) - 2);
  return Number((Math.floor(limit / unit) * unit).toPrecision(3));
}

function warnOfLimit({ problem, draft, warn }: RouteContext, limit: number, cause: string): void {
  if (draft.timeStep <= limit) return;
  warn(
    `time.step = ${problem.time.step} may make ${draft.timeScheme} unstable, given ${cause}. ` +
      `The largest safe step is ${roundedDown(limit)}.`,
  );
}

/** An end with ∂n u = iκu and κh > 1 has a mode of its own, with |λ| = 2aκ/h. */
function endLimit({ draft, outerEnds }: RouteContext): number {
  const width = cellWidth(draft.grid);
  const turns = outerEnds.map((end, side) => {
    const closure = closureOf(end, 2 * side - 1);
    return closure.kind === 'slope' ? Math.abs(closure.wavenumber) * width : 0;
  });
  const turn = Math.max(0, ...turns);
  if (turn <= 1 || draft.spaceScheme !== 'fd2') return Infinity;
  return (RK4_RADIUS * width ** 2) / (2 * draft.kinetic * turn);
}

function checkRungeKutta(context: RouteContext, { least, most, loss }: StartSurvey): void {
  const { kinetic, grid, spaceScheme, timeStep, carrier } = context.draft;
  const eigenvalue = largestEigenvalue(differencesOf(spaceScheme)) / cellWidth(grid) ** 2;
  const highest = kinetic * (eigenvalue + 2 * (carrier?.wavenumber ?? 0) ** 2);
  const frequency = Math.max(highest + most, -least);
  const inside = loss > 0 ? RK4_RADIUS / Math.hypot(frequency, loss) : RK4_REACH / frequency;
  const safe = Math.min(inside, endLimit(context));
  if (timeStep * (kinetic * eigenvalue + least) > RK4_REACH) {
    const reason =
      `rk4 is unstable on this grid. The largest safe step is ${roundedDown(safe)}. ` +
      'The scheme.time midpoint has no limit.';
    throw new InputError('time.step', context.problem.time.step, reason);
  }
  warnOfLimit(context, safe, 'the potential and the ends');
}

function checkSemiImplicit(context: RouteContext, { nonlinear, endDensity }: StartSurvey): void {
  const { draft, outerEnds, warn } = context;
  if (!draft.nonlinearity) return;
  warnOfLimit(context, 1 / nonlinear, 'the nonlinearity');
  const isOnBackground = Number.isNaN(endDensity)
    ? outerEnds.some(({ kind }) => kind === 'background')
    : endDensity > BACKGROUND;
  if (!isOnBackground) return;
  warn(
    'semi-implicit is unsafe on a background that is not zero: errors grow there, even with a ' +
      'short time.step. Prefer the scheme.time strang or midpoint.',
  );
}

function checkDufortFrankel(context: RouteContext, survey: StartSurvey): void {
  const { problem, draft, warn } = context;
  const { kinetic, grid, timeStep } = draft;
  const width = cellWidth(grid);
  const top = (4 * kinetic) / width ** 2;
  const depth = Math.min(Math.max(0, -survey.least), top / 2);
  warnOfLimit(context, 1 / Math.sqrt(depth * (top - depth)), 'that V + f is negative');
  // A wave that is not known yet is taken to have 20 nodes in a wavelength.
  const frequency = Number.isNaN(survey.frequency) ? top / 40 : survey.frequency;
  const error = kinetic * (timeStep / width) ** 2 * frequency;
  if (error <= LARGEST_INCONSISTENCY) return;
  warn(
    `dufort-frankel is consistent only if time.step is far below the cell: ${problem.time.step} ` +
      `puts frequencies off by about ${Number((100 * error).toPrecision(2))}%. For 1%, use ` +
      `${roundedDown(timeStep * Math.sqrt(LARGEST_INCONSISTENCY / error))} or less.`,
  );
}

const CHECKS: Partial<Record<TimeScheme, (context: RouteContext, survey: StartSurvey) => void>> = {
  rk4: checkRungeKutta,
  'semi-implicit': checkSemiImplicit,
  'dufort-frankel': checkDufortFrankel,
};

export function checkStep(context: RouteContext): void {
  CHECKS[context.draft.timeScheme]?.(context, surveyStart(context.draft));
}
