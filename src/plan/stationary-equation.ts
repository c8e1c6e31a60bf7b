// The stationary equation, the part of the domain on which it is solved, and its ends.

import type { Field, FieldFunction, LiveField } from '../../equations/field.js';
import { isComplex, uses } from '../../equations/formula/analyse.js';
import {
  allNodes,
  type Grid,
  nodePosition,
  type NodeRange,
  nodesAround,
} from '../../equations/grid.js';
import { InputError, show } from '../../equations/input-error.js';
import { massCouplings } from '../../equations/line.js';
import type { CheckedField } from '../../equations/schema-kit.js';
import type { StationaryEquation } from '../../equations/stationary.js';
import type { Sliced } from '../../numerics/sliced.js';
import { type Geometry, ownedNodes } from '../../subdomains/line/decomposition.js';
import type { CheckedProfile } from '../problem/data-file.js';
import type { CheckedGroundState } from '../problem/ground-state-schema.js';
import type { Search, StationaryEnd } from '../stationary/search.js';
import { gridError, planOuterEnds } from './axes.js';
import { filled, liveField, staticField } from './equation.js';

/** Where the user wrote each part. They differ if the state is the start of a run in real time. */
export interface Keys {
  readonly potential: string;
  readonly nonlinearity: string;
  readonly state: string;
}

export const OWN_KEYS: Keys = {
  potential: 'equation.potential',
  nonlinearity: 'equation.nonlinearity',
  state: 'groundState',
};

const DEPENDS_ON_TIME =
  'it depends on t, and a stationary state needs an equation that does not. To start a run in ' +
  'time from the ground state at t = 0, set initial: { kind: ground-state }.';

const IS_COMPLEX = 'it is complex, and a stationary state needs it real.';

export function realOnly(key: string, field: CheckedField, timeIndex: number): CheckedField {
  const refuse = (reason: string): never => {
    throw new InputError(key, 'callback' in field ? show(field.given) : field.given, reason);
  };
  if ('expression' in field) {
    if (uses(field.expression, 't')) refuse(DEPENDS_ON_TIME);
    return isComplex(field.expression) ? refuse(IS_COMPLEX) : field;
  }
  if (field.varies && (timeIndex === 1 || field.given.length > timeIndex)) refuse(DEPENDS_ON_TIME);
  const callback: FieldFunction = (x, t, rho, y) => {
    const value = field.callback(x, t, rho, y);
    if (typeof value === 'object' && Math.abs(value?.im) > 0) throw new Error(IS_COMPLEX);
    return value;
  };
  return { ...field, callback };
}

function realPotential(field: CheckedProfile): CheckedProfile {
  if (!('samples' in field)) return realOnly(OWN_KEYS.potential, field, 1);
  const { values, placeOf } = field.samples;
  const at = values.findIndex((part, index) => index % 2 === 1 && part !== 0);
  if (at < 0) return field;
  const reason = `at ${placeOf((at - 1) / 2)} ${IS_COMPLEX}`;
  throw new InputError(`${OWN_KEYS.potential}.file`, field.given.file, reason);
}

/** Refuses an equation that has no stationary states. */
export function requireStationary(problem: CheckedGroundState): CheckedGroundState {
  const { potential, nonlinearity } = problem.equation;
  const equation = {
    ...problem.equation,
    potential: realPotential(potential),
    nonlinearity: nonlinearity && realOnly(OWN_KEYS.nonlinearity, nonlinearity, 2),
  };
  return { ...problem, equation };
}

/** A function gets a table, which is left empty until the run is known to fit. */
export function draftStationary(
  problem: CheckedGroundState,
  domain: Grid,
  keys: Keys,
): StationaryEquation {
  const { equation, initial, groundState, scheme } = problem;
  const isMirrored = groundState.symmetry !== 'none';
  const nonlinearity: LiveField | undefined =
    equation.nonlinearity && liveField(keys.nonlinearity, equation.nonlinearity);
  const start: Field | undefined = initial && staticField('initial', initial, domain);
  return {
    domain,
    isMirrored,
    kinetic: equation.kinetic,
    massCoupling: massCouplings[scheme.space.kind],
    mass: groundState.mass / (isMirrored ? 2 : 1),
    potential: staticField(keys.potential, equation.potential, domain),
    nonlinearity,
    start,
  };
}

/** A part that is mirrored counts its nodes from the centre, and looks at their images too. */
function tableNodesOf({ domain, isMirrored }: StationaryEquation, geometry: Geometry): NodeRange[] {
  if (!geometry.owned) return [allNodes(domain)];
  const { first, last } = ownedNodes(geometry);
  const centre = domain.cells / 2;
  if (!isMirrored) return nodesAround(domain, { first, last }, 0);
  const right = nodesAround(domain, { first: centre + first, last: centre + last }, 0);
  return [...right, { first: centre - last, last: centre - first }];
}

export function* fillStationaryTables(
  draft: StationaryEquation,
  { equation, initial }: CheckedGroundState,
  geometry: Geometry,
): Sliced<StationaryEquation> {
  const { domain } = draft;
  const nodes = tableNodesOf(draft, geometry);
  const potential = yield* filled(draft.potential, equation.potential, domain, nodes);
  const start = draft.start && initial && (yield* filled(draft.start, initial, domain, nodes));
  return { ...draft, potential, start };
}

/** An even or odd state is solved on the right half, with a mirror or a wall at the centre. */
export function planPart(
  problem: CheckedGroundState,
  domain: Grid,
  keys: Keys,
): { grid: Grid } & Pick<Search, 'ends' | 'parity'> {
  const { symmetry } = problem.groundState;
  const ends = planOuterEnds(problem.domain) as readonly StationaryEnd[];
  if (symmetry === 'none') return { grid: domain, ends, parity: 1 };
  if (JSON.stringify(ends.at(0)) !== JSON.stringify(ends.at(1))) {
    const reason = 'it needs the same domain.boundary at both ends.';
    throw new InputError(`${keys.state}.symmetry`, symmetry, reason);
  }
  if (domain.cells % 2 === 1) {
    const reason = `a symmetry needs a node at the centre, and so an even count of cells, not ${domain.cells}.`;
    throw gridError(problem.domain, reason);
  }
  const cells = domain.cells / 2;
  const centre: StationaryEnd = { kind: symmetry === 'even' ? 'neumann' : 'dirichlet' };
  return {
    grid: { from: nodePosition(domain, cells), to: domain.to, cells, periodic: false },
    ends: [centre, ends.at(1) ?? centre],
    parity: symmetry === 'even' ? 1 : -1,
  };
}
