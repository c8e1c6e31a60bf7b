// The outer ends of wide differences and explicit steps.

import { cellWidth } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { characterOf, type LineEquation } from '../../equations/line.js';
import { createSchemaKit, section } from '../../equations/schema-kit.js';
import { pml } from '../../transmission/pml.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import { type RelayShape, zoneDepths } from '../../transmission/relay-timer.js';
import { planOperator, refusePlugin, requireUnhidden } from './operators.js';
import type { EndContext } from './route.js';

const KEY = 'domain.boundary';

function refuse(given: OperatorChoice, reason: string): never {
  throw new InputError(KEY, Object.keys(given).length > 1 ? given : given.kind, reason);
}

/** It comes before the ends, whose choice it narrows. */
function requireFixedCarrier({ carrier, spaceScheme, timeScheme }: LineEquation): void {
  if (carrier?.field) {
    const reason = `it cannot go with the scheme ${spaceScheme} and ${timeScheme}. Use length.`;
    throw new InputError('equation.laser.gauge', 'velocity', reason);
  }
  if (!carrier || spaceScheme === 'fd2') return;
  const reason = `${spaceScheme} cannot have a carrier. Leave this out, or use the scheme.space fd2.`;
  throw new InputError('scheme.carrier', carrier.wavenumber, reason);
}

function kindsFor({ spaceScheme, timeScheme, carrier }: LineEquation): string[] {
  if (carrier) return ['background', 'dirichlet'];
  return [
    ...(timeScheme === 'dufort-frankel' ? ['transparent'] : []),
    ...['pml', 'dirichlet', 'neumann', 'background'],
    ...(spaceScheme === 'fd2' ? ['robin'] : []),
    ...(spaceScheme === 'fd2' && timeScheme === 'rk4' ? ['relay'] : []),
  ];
}

function requireKind(given: OperatorChoice, draft: LineEquation): void {
  const kinds = kindsFor(draft);
  if (kinds.includes(given.kind)) return;
  const scheme = `${draft.spaceScheme} with ${draft.timeScheme}${draft.carrier ? ' and a carrier' : ''}`;
  const other = given.kind === 'relay' ? ', or else the scheme fd2 with rk4 or midpoint' : '';
  const known = draft.carrier ? kinds.join(' or ') : `${kinds.join(', ')} or periodic`;
  refuse(given, `${scheme} cannot have it. Use ${known}${other}.`);
}

/** `rebuilt` is the same as `constant` while V + f at the end keeps its first value. */
function planExactEnd(given: OperatorChoice, draft: LineEquation): OperatorChoice {
  if (given.exterior === 'gauged')
    refuse(given, 'dufort-frankel has no gauged exterior. Use rebuilt or constant.');
  const usual = characterOf(draft).varies ? 'rebuilt' : 'constant';
  return { ...given, exterior: given.exterior ?? usual };
}

/** Only dufort-frankel has an exact condition, so for the others a layer stands in. */
function layerInPlace(given: OperatorChoice, draft: LineEquation): OperatorChoice {
  if (Object.entries(given).some(([key, value]) => key !== 'kind' && value !== undefined)) {
    const scheme = `${draft.spaceScheme} with ${draft.timeScheme}`;
    refuse(given, `${scheme} has no exact condition. Leave the options out, or use pml.`);
  }
  return { kind: 'pml', ...section(pml.options(createSchemaKit(new Map()))).parse({}) };
}

function requireRoom(relay: OperatorChoice & RelayShape, { grid }: LineEquation): void {
  if (relay.speed !== undefined || zoneDepths(relay, cellWidth(grid)).inner <= grid.cells) return;
  refuse(relay, 'its zones are longer than domain.x. Shorten timing or runOut.');
}

export function planStencilEnd(
  given: OperatorChoice,
  { draft, operators }: EndContext,
): OperatorChoice {
  requireFixedCarrier(draft);
  refusePlugin(given, operators.table);
  const isLayer =
    given.kind === 'transparent' && draft.timeScheme !== 'dufort-frankel' && !draft.carrier;
  const choice = isLayer ? layerInPlace(given, draft) : given;
  requireUnhidden(given, choice, operators.table);
  requireKind(choice, draft);
  if (choice.kind === 'transparent') return planExactEnd(choice, draft);
  if (choice.kind === 'relay') requireRoom(choice as OperatorChoice & RelayShape, draft);
  if (choice.coefficients === 'mean' && draft.spaceScheme !== 'fd2')
    refuse(choice, `${draft.spaceScheme} takes the stretch at the nodes. Leave coefficients out.`);
  return planOperator(choice, { key: KEY }, draft, operators.table);
}
