// Where a search begins, and the step that it takes.

import type { Field } from '../../../equations/field.js';
import { nodeCount } from '../../../equations/grid.js';
import { InputError } from '../../../equations/input-error.js';
import { pairOf } from '../../../equations/plane.js';
import { largestPart } from '../../../numerics/complex.js';
import type { Sliced } from '../../../numerics/sliced.js';
import { ALONE } from '../../../workers/ranks.js';
import { regridded } from '../fields.js';
import { Descent } from './descent.js';
import { Hamiltonian } from './hamiltonian.js';
import { Patch } from './patch.js';
import type { PlaneSearch } from './search.js';

/** Of the height of a start. This much of it lies everywhere, so that every well has a share. */
const SPREAD = 1e-4;

/** Of a start under attraction, from the middle to a side. A symmetric one could lead to a saddle. */
const TILT = 0.02;

const PILOT = { cells: 24, steps: 60, tolerance: 0.05 };

/** Its height is 1. */
function moduliOf(patch: Patch, start: Field): Float64Array {
  const values = patch.sample(start);
  const moduli = patch.clearWalls(
    patch.create().map((_, node) => Math.hypot(values[2 * node], values[2 * node + 1])),
  );
  const height = patch.ranks.largest(largestPart(moduli));
  if (height > 0) return moduli.map((value) => value / height);
  const reason =
    'it is zero at every node that is free, and a zero state cannot be normalised. Give ' +
    'another start, or leave it out.';
  throw new InputError(start.key, start.given, reason);
}

function tilted({ patch, state }: Hamiltonian): Float64Array {
  const [x, y] = patch.grids;
  const wave = (part: number): number => Math.sin(2 * Math.PI * part + 0.3);
  return patch
    .tabulate((column, row) => 1 + TILT * (wave(column / x.cells) + 0.7 * wave(row / y.cells)))
    .map((factor, node) => factor * state[node]);
}

export function adoptStart(hamiltonian: Hamiltonian): void {
  const { patch, search } = hamiltonian;
  const values = search.start
    ? moduliOf(patch, search.start).map((value) => value + SPREAD)
    : patch.create().fill(1);
  hamiltonian.take(patch.clearWalls(values));
  if (hamiltonian.attracts()) hamiltonian.take(tilted(hamiltonian));
}

/** On one rank, with no boxes. */
export function wholeHamiltonian(search: PlaneSearch): Hamiltonian {
  const columns = { first: 0, last: nodeCount(search.layout.equation.grids[0]) - 1 };
  return new Hamiltonian(new Patch(search.layout, columns, ALONE), search);
}

function pilotOf(search: PlaneSearch): Hamiltonian {
  const { equation } = search.layout;
  const grids = pairOf((axis) => ({
    ...equation.grids[axis],
    cells: Math.min(equation.grids[axis].cells, PILOT.cells),
  }));
  const potential = regridded(equation.potential, equation.grids, grids);
  const layout = { ...search.layout, equation: { ...equation, grids, potential, massCoupling: 0 } };
  return wholeHamiltonian({ ...search, layout, start: undefined });
}

/**
 * 1/Δt stands in the matrix for the terms that are left explicit, and for the gap to the next state. Both
 * are read from a rough state on a few cells, for which the diagonal of the matrix will do.
 */
export function* automaticStep(search: PlaneSearch): Sliced<number> {
  const pilot = pilotOf(search);
  const { patch, residual, potential } = pilot;
  const descent = new Descent(pilot);
  const diagonal = patch.areas.map((area, node) => area * (2 * patch.gridEnergy + potential[node]));
  adoptStart(pilot);
  let reading = pilot.read();
  for (let step = 0; step < PILOT.steps; step++) {
    if (!(reading.residual > PILOT.tolerance * reading.energyScale)) break;
    descent.step(residual.map((value, node) => value / diagonal[node]));
    reading = pilot.read();
    yield;
  }
  const rate = reading.kinetic + Math.abs(reading.nonlinear) + patch.leastEnergy;
  return Number((1 / (Number.isFinite(rate) ? rate : patch.gridEnergy)).toPrecision(2));
}
