// What an inflow adds to a run on a rectangle.

import type { PlaneEquation } from '../../../equations/plane.js';
import type { LeadLoad } from '../../../equations/plane-inflow.js';
import { MOST_SYSTEM_BYTES } from '../../../numerics/frontal/merged-system.js';
import type { Sliced } from '../../../numerics/sliced.js';
import type { PlaneLayout } from '../../../subdomains/plane/decomposition.js';
import type { Ranks } from '../../../workers/ranks.js';
import { formatBytes } from '../../files/bytes.js';
import { beamWarnings } from '../../plan/leads.js';
import { requireMemory } from '../../plan/memory.js';
import type { Findings } from '../../run/result.js';
import type { CheckedPlane } from '../schema.js';
import { gridDemand } from '../space.js';
import { type Contact, contactsOf } from './contact.js';
import { cellsOfLead } from './lead.js';
import { courseOf, loadOf } from './load.js';
import { type Guide, hasScatteringState, requireGuide } from './request.js';
import { scatteringBytes, scatteringState, sharesOf, valuesOn } from './scattering-state.js';

type Sides = PlaneLayout['sides'];

export interface Injected {
  /** With its loads, and with the scattering state if that is its start. */
  readonly equation: PlaneEquation;
  readonly findings: Findings;
  readonly warnings: string[];
}

/** Refuses an inflow that does not suit the problem or the machine. Returns the bytes of its set-up. */
export function planInflow(
  { domain, solver }: CheckedPlane,
  draft: PlaneEquation,
  sides: Sides,
  ranks: Ranks,
): number {
  if (!draft.inflow) return 0;
  const guide = { equation: draft, sides, inflow: draft.inflow };
  requireGuide(guide, solver);
  const { bytes, largest } = scatteringBytes(guide);
  const demand = gridDemand(domain, draft.grids, bytes);
  if (largest <= MOST_SYSTEM_BYTES) return requireMemory([demand], ranks);
  throw demand.blame(
    `the scattering state of domain.inflow would take a factor of ${formatBytes(largest)}, and none may take more than ${formatBytes(MOST_SYSTEM_BYTES)}.`,
  );
}

function warningsOf(
  { equation, inflow }: Guide,
  [{ column, channels }]: readonly Contact[],
): string[] {
  const potential = { re: channels[inflow.mode].threshold, im: 0 };
  const entry = { node: column, potential, cells: cellsOfLead(equation) };
  return beamWarnings({ ...inflow, isSettled: false }, { entry, exit: entry }, equation.timeStep);
}

/** Those whose leads hold a wave at t = 0. */
function filled({ inflow }: Guide, contacts: readonly Contact[]): readonly Contact[] {
  return inflow.isSettled ? contacts : contacts.slice(0, 1);
}

/** Throws what `inject` would throw about the leads, and returns its warnings. */
export function* inspectLeads(equation: PlaneEquation, sides: Sides): Sliced<string[]> {
  if (!equation.inflow) return [];
  const guide = { equation, sides, inflow: equation.inflow };
  const contacts = yield* contactsOf(guide);
  for (const contact of filled(guide, contacts)) yield* courseOf(guide, contact);
  return warningsOf(guide, contacts);
}

export function* inject(equation: PlaneEquation, sides: Sides): Sliced<Injected> {
  const { inflow } = equation;
  if (!inflow) return { equation, findings: {}, warnings: [] };
  const guide = { equation, sides, inflow };
  const contacts = yield* contactsOf(guide);
  const state = hasScatteringState(guide) ? yield* scatteringState(guide, contacts) : undefined;
  const start = inflow.isSettled ? state : undefined;
  const loads: LeadLoad[] = [];
  for (const contact of filled(guide, contacts))
    loads.push(yield* loadOf(guide, contact, start ? valuesOn(contact, start) : contact.incoming));
  const { key, given } = equation.initial;
  const initial = start ? { key, given, table: [{ first: 0, values: start }] } : equation.initial;
  return {
    equation: { ...equation, initial, loads },
    findings: state ? { scattering: sharesOf(contacts, state) } : {},
    warnings: warningsOf(guide, contacts),
  };
}
