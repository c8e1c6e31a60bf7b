// Whether a rectangle can have its inflow, as far as that is known without the values of V.

import { InputError } from '../../../equations/input-error.js';
import type { PlaneInflow } from '../../../equations/plane-inflow.js';
import { type SchemaKit, section } from '../../../equations/schema-kit.js';
import type { PlaneLayout } from '../../../subdomains/plane/decomposition.js';
import type { Settings } from '../../plan/settings.js';
import { inflowSection } from '../../problem/inflow.js';
import type { CheckedPlane } from '../schema.js';

export const SCATTERING_STATE = 'scattering-state';

/** A rectangle with an inflow. */
export interface Guide extends Pick<PlaneLayout, 'equation' | 'sides'> {
  readonly inflow: PlaneInflow;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types of a problem are inferred from it
export function planeInflowSection(kit: SchemaKit) {
  const { amplitude, side } = inflowSection(kit).shape;
  return section({
    energy: kit.number.describe('The whole energy at t = 0. It must lie above that of its mode.'),
    amplitude: amplitude.describe('The largest value of the wave on its side, at t = 0.'),
    side: side.describe('The side at which it enters.'),
    mode: kit.whole.default(0).describe('Its transverse mode in the lead. The lowest is 0.'),
  })
    .optional()
    .describe('A guided wave that enters through an open side.');
}

export function draftInflow({
  domain: { inflow },
  initial,
}: CheckedPlane): PlaneInflow | undefined {
  const isSettled = 'kind' in initial && initial.kind === SCATTERING_STATE;
  if (isSettled && !inflow)
    throw new InputError('initial', SCATTERING_STATE, 'it needs domain.inflow, with an energy.');
  return inflow && { ...inflow, isSettled };
}

export function recordInflow(inflow: PlaneInflow | undefined): Pick<Settings['domain'], 'inflow'> {
  if (!inflow) return {};
  const { energy, amplitude, side, mode } = inflow;
  return { inflow: { energy, amplitude, side, mode } };
}

/** 0 for the left side, and 1 for the right. */
export function entryOf({ inflow }: Guide): number {
  return inflow.side === 'left' ? 0 : 1;
}

/** Whether a stationary wave has a known form at the side that it does not enter by. */
export function hasScatteringState(guide: Guide): boolean {
  return guide.sides[0][1 - entryOf(guide)].kind !== 'robin';
}

function refuseSide(kind: string, reason: string): never {
  throw new InputError('domain.boundary', kind, reason);
}

function requireSides(guide: Guide): void {
  const { sides, inflow } = guide;
  const entry = sides[0].at(entryOf(guide))?.kind ?? 'periodic';
  if (entry !== 'pml')
    refuseSide(
      entry,
      `domain.inflow cannot enter through it on the ${inflow.side}. Use pml there.`,
    );
  for (const side of [0, 1]) {
    const kind = sides[1].at(side)?.kind ?? 'periodic';
    if (kind !== 'dirichlet' && kind !== 'neumann')
      refuseSide(
        kind,
        'domain.inflow needs walls at the bottom and the top. Use dirichlet or neumann there.',
      );
  }
  if (inflow.isSettled && !hasScatteringState(guide))
    refuseSide('robin', `a ${SCATTERING_STATE} cannot end in it. Use pml, dirichlet or neumann.`);
}

export function requireGuide(guide: Guide, { levels }: CheckedPlane['solver']): void {
  const { nonlinearity } = guide.equation;
  requireSides(guide);
  if (nonlinearity) {
    const reason = 'on a rectangle it cannot go with domain.inflow, whose leads must be linear.';
    throw new InputError(nonlinearity.key, nonlinearity.given, reason);
  }
  if (levels && levels.count > 1) {
    const reason =
      'on a rectangle they cannot go with domain.inflow, whose modes are those of one grid.';
    throw new InputError('solver.levels', levels.count, reason);
  }
}
