// The outer ends of wide differences and explicit steps.

import { cellWidth } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import type { LineEquation } from '../../equations/line.js';
import { createSchemaKit, section } from '../../equations/schema-kit.js';
import { pml } from '../../transmission/pml.js';
import type { OperatorChoice } from '../../transmission/registry.js';
import { type RelayShape, zoneDepths } from '../../transmission/relay-timer.js';
import { planOperator } from './operators.js';
import type { EndContext } from './route.js';

const KEY = 'domain.boundary';

function refuse(given: OperatorChoice, reason: string): never {
  throw new InputError(KEY, Object.keys(given).length > 1 ? given : given.kind, reason);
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
  refuse(given, `${scheme} cannot have it. Use ${kinds.join(', ')} or periodic${other}.`);
}

function planExactEnd(given: OperatorChoice): OperatorChoice {
  if (given.exterior === 'gauged')
    refuse(given, 'dufort-frankel has no gauged exterior. Use rebuilt or constant.');
  return given;
}

/** Only dufort-frankel has an exact condition, so for the others a layer stands in. */
function layerInPlace(given: OperatorChoice, { draft }: EndContext): OperatorChoice {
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

export function planStencilEnd(given: OperatorChoice, context: EndContext): OperatorChoice {
  const { draft, operators, normal } = context;
  const isLayer =
    given.kind === 'transparent' && draft.timeScheme !== 'dufort-frankel' && !draft.carrier;
  const choice = isLayer ? layerInPlace(given, context) : given;
  requireKind(choice, draft);
  if (choice.kind === 'transparent') return planExactEnd(choice);
  if (choice.kind === 'relay') requireRoom(choice as OperatorChoice & RelayShape, draft);
  if (choice.coefficients === 'mean' && draft.spaceScheme !== 'fd2')
    refuse(choice, `${draft.spaceScheme} takes the stretch at the nodes. Leave coefficients out.`);
  return planOperator(choice, { key: KEY, normal }, draft, operators.table);
}
