// The stationary state of an inflow on a rectangle, between the exact leads of `contact.ts`:
//
//     (E M − a K − M_V) φ + a ∮ ∂n φ = 0
//
// The matrix is indefinite, and the frontal solver does not pivot. So it is factored once at E + iη, where
// no pivot can vanish, and the solution is refined against the matrix at E. Every rank does all of it.

import { nodeCount } from '../../../equations/grid.js';
import type { Shares } from '../../../equations/inflow.js';
import { InputError } from '../../../equations/input-error.js';
import { pairOf } from '../../../equations/plane.js';
import { createPlaneSampler } from '../../../equations/plane-sampler.js';
import {
  COMPLEX_BYTES,
  type ComplexArray,
  complexArray,
  largestPart,
  sharedComplexArray,
} from '../../../numerics/complex.js';
import { Arena } from '../../../numerics/frontal/arena.js';
import {
  type GridShape,
  GridSystem,
  gridSystemBytes,
  keptNodes,
} from '../../../numerics/frontal/grid-system.js';
import { MergedSystem } from '../../../numerics/frontal/merged-system.js';
import type { Sliced } from '../../../numerics/sliced.js';
import { addScaled } from '../../../numerics/vectors.js';
import { ENTRIES } from '../../../subdomains/plane/box-matrices.js';
import { denseShape } from '../../../subdomains/plane/closure.js';
import type { BoxPlace, Tiling } from '../../../subdomains/plane/decomposition.js';
import { createMatrices } from '../../../subdomains/plane/magnetic-matrices.js';
import { applyStencil } from '../../../subdomains/plane/stencil-product.js';
import { allNodesOf } from '../fields.js';
import { type Contact, currentIn, currentOut, fluxInto } from './contact.js';
import { addResponse } from './lead.js';
import type { Guide } from './request.js';
import { uncut } from './uncut.js';

/** η, over the largest kinetic energy of a cell. Each round shrinks the error by η over the width of a resonance. */
const DAMPING = 1e-12;
const MOST_ROUNDS = 50;

/** Of the last correction over the state. */
const LARGEST_ERROR = 1e-8;

/** Complex values at a node, for the stencils, the state and V, and at a pair of nodes of a side. */
const ARRAYS = { node: 32, pair: 16 };

/** Replaces a right side by the solution at E + iη. */
type Solver = (values: ComplexArray) => ComplexArray;

/** The domain without its layers, as one box that keeps its open sides. */
function deviceOf({ equation, sides }: Guide): { tiling: Tiling; place: BoxPlace } {
  const [left, right] = sides[0].map((side) => side.kind === 'pml');
  const [first, last] = sides[0].map((side) => (side.kind === 'pml' ? { kind: 'neumann' } : side));
  const tiling = uncut({ equation, sides: [[first, last], sides[1]] });
  const place = tiling.placeOf(0);
  return {
    tiling,
    place: { ...place, shape: { ...place.shape, keptSides: [left, right, false, false] } },
  };
}

/** All that it needs, and the part that has to fit in one WebAssembly memory. */
export function scatteringBytes(guide: Guide): { bytes: number; largest: number } {
  const { shape } = deviceOf(guide).place;
  const { own, shared } = gridSystemBytes(shape);
  const arrays = COMPLEX_BYTES * shape.ny * (ARRAYS.node * shape.nx + ARRAYS.pair * shape.ny);
  return { bytes: own + shared + arrays, largest: own + shared };
}

export function valuesOn(
  { column, incoming: { length } }: Contact,
  field: ComplexArray,
): ComplexArray {
  return field.subarray(column * length, (column + 1) * length);
}

function* factor(
  shape: GridShape,
  stencil: ComplexArray,
  contacts: readonly Contact[],
): Sliced<Solver> {
  const arena = new Arena();
  const kept = keptNodes(shape);
  const inside = new GridSystem(shape, arena);
  const onSides = new MergedSystem(denseShape(kept.length, shape.isSymmetric), arena);
  const complement = complexArray(kept.length ** 2);
  yield* inside.factor(stencil, complement);
  for (const contact of contacts) {
    const places = Int32Array.from({ length: shape.ny }, (_, row) =>
      kept.indexOf(contact.column * shape.ny + row),
    );
    yield* addResponse(contact, places, kept.length, complement);
  }
  yield* onSides.factor([complement], complexArray(0));
  return (values) => {
    inside.values.set(values);
    inside.reduce();
    kept.forEach((node, place) =>
      onSides.values.set(inside.values.subarray(2 * node, 2 * node + 2), 2 * place),
    );
    onSides.reduce();
    onSides.substitute();
    kept.forEach((node, place) =>
      inside.values.set(onSides.values.subarray(2 * place, 2 * place + 2), 2 * node),
    );
    inside.substitute();
    values.set(inside.values);
    return values;
  };
}

/** Until the corrections stop shrinking. It returns the size of the last. */
function* refine(
  state: ComplexArray,
  errorOf: (state: ComplexArray) => ComplexArray,
): Sliced<number> {
  let size = Infinity;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const previous = size;
    const error = errorOf(state);
    addScaled(state, -1, error);
    size = largestPart(error) / largestPart(state);
    if (!(size < 0.9 * previous && size > Number.EPSILON)) break;
    yield;
  }
  return size;
}

export function* scatteringState(guide: Guide, contacts: readonly Contact[]): Sliced<ComplexArray> {
  const { grids, kinetic, potential } = guide.equation;
  const { energy } = guide.inflow;
  const { tiling, place } = deviceOf(guide);
  const nodes = nodeCount(grids[0]) * nodeCount(grids[1]);
  const matrices = createMatrices(tiling, place);
  const values = createPlaneSampler(
    potential,
    grids,
    pairOf((axis) => allNodesOf(grids[axis])),
  )(complexArray(nodes));
  const damping = (DAMPING * kinetic) / Math.min(...tiling.axes.map(({ width }) => width)) ** 2;
  const stencil = matrices.fillStencil(
    { re: energy, im: damping },
    values,
    complexArray(ENTRIES * nodes),
  );
  const solve = yield* factor(place.shape, stencil, contacts);
  matrices.fillStencil({ re: energy, im: 0 }, values, stencil);
  const residual = complexArray(nodes);
  const state = sharedComplexArray(nodes);
  const error = yield* refine(state, () => {
    applyStencil(stencil, matrices.offsets, state, residual);
    for (const contact of contacts)
      addScaled(valuesOn(contact, residual), 1, fluxInto(contact, valuesOn(contact, state)));
    return solve(residual);
  });
  if (error <= LARGEST_ERROR) return state;
  const reason =
    'it lies on a threshold or a resonance too sharp for double precision. Move it a little.';
  throw new InputError('domain.inflow.energy', energy, reason);
}

export function sharesOf(contacts: readonly Contact[], state: ComplexArray): Shares {
  const [reflection, transmission = 0] = contacts.map(
    (contact) => currentOut(contact, valuesOn(contact, state)) / currentIn(contacts[0]),
  );
  return { transmission, reflection };
}
