// Whether a problem can have its inflow, as far as that is known without the values of V.

import { Coefficients } from '../../equations/coefficients.js';
import { entryNormal, type Inflow } from '../../equations/inflow.js';
import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { familyOf } from '../../equations/schemes.js';
import { largestPart } from '../../numerics/complex.js';
import type { OuterEnds } from '../../subdomains/line/decomposition.js';
import { traitsOf, type OperatorChoice, type OperatorTable } from '../../transmission/registry.js';
import type { CheckedProblem } from '../problem/schema.js';

const SCATTERING_STATE = 'scattering-state';

/** f is tried at an end at so many times, and at these multiples of the incoming amplitude. */
const TIMES_TRIED = 200;
const AMPLITUDES_TRIED = [0.1, 0.7, 1, 2, 3];

/** The phase by which f may turn the wave at an end in the whole run, and still count as zero. */
const NEGLIGIBLE_PHASE = 1e-6;

const STENCIL_TIMES = ['midpoint', 'relaxation', 'rk4'];

export function draftInflow({ domain: { inflow }, initial }: CheckedProblem): Inflow | undefined {
  const isSettled = 'kind' in initial && initial.kind === SCATTERING_STATE;
  if (isSettled && !inflow)
    throw new InputError('initial', SCATTERING_STATE, 'it needs domain.inflow, with an energy.');
  return inflow && { ...inflow, isSettled };
}

function refuse({ energy, amplitude, side }: Inflow, reason: string): never {
  throw new InputError('domain.inflow', { energy, amplitude, side }, reason);
}

/** Whether the lead beyond this node can be taken as linear. */
export function isLinearAt(draft: LineEquation, node: number): boolean {
  const { nonlinearity, inflow, time } = draft;
  if (!nonlinearity) return true;
  const coefficients = new Coefficients(draft);
  const isNegligible = (level: number, multiple: number): boolean => {
    const u = Float64Array.of(multiple * (inflow?.amplitude ?? 1), 0);
    const term = coefficients.nonlinearTerm({ first: node, last: node }, u, level);
    return !term || largestPart(term) * time.end <= NEGLIGIBLE_PHASE;
  };
  const levels = Array.from(
    { length: TIMES_TRIED + 1 },
    (_, at) => (at * time.steps) / TIMES_TRIED,
  );
  return levels.every((level) => AMPLITUDES_TRIED.every((size) => isNegligible(level, size)));
}

function requireScheme(inflow: Inflow, { spaceScheme, timeScheme }: LineEquation): void {
  const family = familyOf(spaceScheme, timeScheme);
  if (family === 'line' || STENCIL_TIMES.includes(timeScheme)) return;
  refuse(
    inflow,
    `it cannot go with the scheme ${spaceScheme} and ${timeScheme}. Use p1, fd2, fd4 or fd6, and midpoint.`,
  );
}

function requireLinearLead(inflow: Inflow, draft: LineEquation): void {
  if (!draft.nonlinearity) return;
  if (inflow.isSettled) {
    const reason =
      'with equation.nonlinearity, one inflow may have several stationary states. Switch the beam on from initial: 0.';
    throw new InputError('initial', SCATTERING_STATE, reason);
  }
  if (isLinearAt(draft, inflow.side === 'left' ? 0 : draft.grid.cells)) return;
  throw new InputError(
    draft.nonlinearity.key,
    draft.nonlinearity.given,
    `it must vanish at the ${inflow.side} end, where domain.inflow adds the incoming wave to the reflected one. Give it a factor in x.`,
  );
}

/** It comes before the ends, whose choice it changes. */
export function requireInflowFits({ equation, scheme }: CheckedProblem, draft: LineEquation): void {
  const { inflow } = draft;
  if (!inflow) return;
  requireScheme(inflow, draft);
  if (draft.grid.periodic)
    refuse(
      inflow,
      'a periodic domain has no end to enter by. Use the domain.boundary transparent.',
    );
  if (equation.laser)
    refuse(inflow, 'it cannot go with equation.laser, which would drive the wave in the lead.');
  if (draft.advection) refuse(inflow, 'it cannot go with equation.advection.');
  if (scheme.carrier) refuse(inflow, 'it cannot go with scheme.carrier.');
  requireLinearLead(inflow, draft);
}

function isLead(end: OperatorChoice, table: OperatorTable): boolean {
  return traitsOf(end, table).isLead ?? false;
}

/** Whether a stationary wave has a known form at the end that it does not enter by. */
function canScatterAt(end: OperatorChoice, table: OperatorTable): boolean {
  return isLead(end, table) || end.kind === 'dirichlet' || end.kind === 'neumann';
}

/** The end at which the wave enters, and the other. */
export function entryAndExit(inflow: Inflow, ends: OuterEnds): readonly OperatorChoice[] {
  return entryNormal(inflow) < 0 ? ends : ends.toReversed();
}

export function requireInflowEnds(
  { inflow }: LineEquation,
  ends: OuterEnds,
  table: OperatorTable,
): void {
  if (!inflow) return;
  const [entry, exit] = entryAndExit(inflow, ends);
  if (!isLead(entry, table)) {
    const reason = `domain.inflow cannot enter through it on the ${inflow.side}. Use transparent or pml there.`;
    throw new InputError('domain.boundary', entry.kind, reason);
  }
  if (!inflow.isSettled || canScatterAt(exit, table)) return;
  const reason = `a ${SCATTERING_STATE} cannot end in it. Use transparent, pml, dirichlet or neumann.`;
  throw new InputError('domain.boundary', exit.kind, reason);
}

/** Whether the problem has one stationary state for its inflow, which can be worked out. */
export function hasScatteringState(
  { inflow, nonlinearity }: LineEquation,
  ends: OuterEnds,
  table: OperatorTable,
): boolean {
  if (!inflow || nonlinearity) return false;
  return canScatterAt(entryAndExit(inflow, ends)[1], table);
}
