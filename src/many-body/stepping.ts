// The steps of a many-body run.
//
// A step in imaginary time multiplies a state of energy E by 1/(1 + Δt E). That favours the lowest state
// only if 1 + Δt E > 0 for it, so Δt is held to a bound on E from below, which leaves out the repulsion.

import { cellWidth, type Grid } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { type ManyBodyEquation, oneBodyPotential } from '../../equations/many-body.js';
import { type TimeGrid, timeStep } from '../../equations/time-grid.js';
import { symmetricModes } from '../../numerics/symmetric-modes.js';
import type { Stepping } from '../../subdomains/galerkin/decomposition.js';
import { brief } from '../describe/text.js';
import { planTime, type Warn } from '../plan/axes.js';
import type { CheckedManyBody } from './schema.js';

/** Of the grid on which the bound is found. */
const CELLS = 200;

/** A cell takes the mean of v over so many points, as a nucleus may be narrower than it. */
const POINTS_IN_CELL = 32;

/** The bound is of a coarse grid, so 1 + Δt E must stay above this. */
const LEAST_FACTOR = 0.05;

/** Of one electron between walls, by three-point differences. They rise. */
function oneBodyEnergies(equation: ManyBodyEquation, { from, to }: Grid): Float64Array {
  const width = cellWidth({ from, to, cells: CELLS, periodic: false });
  const points = Float64Array.from(
    { length: CELLS * POINTS_IN_CELL },
    (_, point) => from + ((point + 0.5) * width) / POINTS_IN_CELL,
  );
  const potential = oneBodyPotential(equation, points);
  const coupling = equation.kinetic / width ** 2;
  const diagonal = new Float64Array(CELLS).fill(2 * coupling);
  potential.forEach((value, point) => {
    diagonal[Math.floor(point / POINTS_IN_CELL)] += value / POINTS_IN_CELL;
  });
  return symmetricModes(diagonal, new Float64Array(CELLS - 1).fill(-coupling)).values.sort();
}

/** The lowest energy that the electrons could have, and how far it lies to the next. */
function spectrumBound(equation: ManyBodyEquation, grid: Grid): { lowest: number; gap: number } {
  const { electrons, repulsion, softening, parity } = equation;
  const levels = oneBodyEnergies(equation, grid);
  // An antisymmetric state has no two electrons in one level.
  const taken = Array.from({ length: electrons }, (_, electron) => (parity < 0 ? electron : 0));
  const highest = taken[electrons - 1];
  const pairs = (electrons * (electrons - 1)) / 2;
  const attraction = (pairs * Math.min(repulsion, 0)) / softening;
  return {
    lowest: taken.reduce((sum, level) => sum + levels[level], attraction),
    gap: levels[highest + 1] - levels[highest],
  };
}

function requireShort(key: string, step: number, lowest: number): void {
  if (1 + step * lowest > LEAST_FACTOR) return;
  const longest = brief(Number(((LEAST_FACTOR - 1) / lowest).toPrecision(2)));
  const reason = `the energy may be as low as ${lowest.toPrecision(3)}, and such a step would then lead away from the lowest state. It must be below about ${longest}.`;
  throw new InputError(key, step, reason);
}

function requireOneKind({ time, groundState, equation, scheme }: CheckedManyBody): void {
  if (time && groundState)
    throw new InputError('time', time, 'a problem has time or groundState, and not both.');
  if (!time && !groundState)
    throw new InputError('time', time, 'is missing. Give it, or groundState.');
  const isImaginary = time?.imaginary ?? true;
  if (isImaginary && equation.laser) {
    const given = [equation.laser.field].flat().map((field) => field.given);
    throw new InputError('equation.laser.field', given[0], 'a laser acts in real time only.');
  }
  const needed = timeSchemeOf({ isImaginary });
  if ((scheme.time ?? needed) === needed) return;
  const reason = `must be ${needed} in ${isImaginary ? 'imaginary' : 'real'} time.`;
  throw new InputError('scheme.time', scheme.time, reason);
}

export function timeSchemeOf({
  isImaginary,
}: Pick<Stepping, 'isImaginary'>): 'midpoint' | 'backward-euler' {
  return isImaginary ? 'backward-euler' : 'midpoint';
}

/** As long as is safe, since a step costs the same whatever its length. */
function automaticStep({ lowest, gap }: ReturnType<typeof spectrumBound>): number {
  const rate = Math.max(-lowest, 0) + Math.max(gap, Math.abs(lowest) / 4);
  return Number((1 / rate).toPrecision(2));
}

export function planStepping(
  problem: CheckedManyBody,
  equation: ManyBodyEquation,
  grid: Grid,
  warn: Warn,
): { stepping: Stepping; time: TimeGrid } {
  requireOneKind(problem);
  const { groundState, solver } = problem;
  const isImaginary = problem.time?.imaginary ?? true;
  const bound = spectrumBound(equation, grid);
  const given = problem.time && planTime(problem.time, warn);
  const step = given ? timeStep(given) : (groundState?.step ?? automaticStep(bound));
  if (isImaginary) requireShort(given ? 'time.step' : 'groundState.step', step, bound.lowest);
  const steps = groundState?.maxSteps ?? 0;
  // That is the decay rate of a free solution of one step.
  const usual = Math.sqrt((isImaginary ? 1 : 2) / (equation.kinetic * step));
  return {
    stepping: { step, isImaginary, p: solver.transmission?.p ?? Number(usual.toPrecision(3)) },
    time: given ?? { steps, end: steps * step },
  };
}
