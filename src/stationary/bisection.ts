// Finds state n of a linear equation with no first guess. The count of eigenvalues below a shift is
// the count of negative pivots there (Sylvester's law of inertia), so bisection cannot miss a state,
// however close its neighbours lie. Inverse iteration then gives its shape.

import { uniformValuesByPlace } from '../../numerics/random.js';
import type { Sliced } from '../../numerics/sliced.js';
import type { Factored, Line } from './line.js';

/** The final bracket, over its height above the least V. */
const NARROWEST = 1e-13;

const INVERSE_ITERATIONS = 3;

/** Beyond the range of doubles, if the bracket doubles or halves each time. */
const MOST_SHIFTS = 2200;

function factorAt(line: Line, shift: number): Sliced<Factored> {
  return line.factor(shift, false, line.ends.coefficients(line.reading.rim)(shift));
}

function* eigenvalue(line: Line, state: number): Sliced<number> {
  const { lowest } = line.ends;
  const { cells } = line.level.grid;
  const isAbove = function* (shift: number): Sliced<boolean> {
    return (yield* factorAt(line, shift)).chain.negatives > state;
  };
  const least = line.gridEnergy / cells ** 2;
  let [below, above] = [
    lowest - least,
    lowest + Math.min(line.reading.energyScale, line.gridEnergy),
  ];
  for (let count = 0; count < MOST_SHIFTS && !(yield* isAbove(above)); count++) {
    [below, above] = [above, above + 2 * (above - below)];
  }
  while (above - below > NARROWEST * (above - lowest + least)) {
    const middle = (below + above) / 2;
    if (middle === below || middle === above) break;
    if (yield* isAbove(middle)) above = middle;
    else below = middle;
  }
  return below;
}

export function* isolateState(line: Line, state: number): Sliced {
  const shift = yield* eigenvalue(line, state);
  const draw = uniformValuesByPlace(1);
  const { values } = line;
  for (let node = 0; node < values.length; node++)
    values[node] = draw(line.level.first + node) - 0.25;
  yield* line.adopt();
  for (let count = 0; count < INVERSE_ITERATIONS; count++) {
    const factored = yield* factorAt(line, shift);
    const { reading } = yield* line.attempt(factored, 0, [0, 1 / factored.chain.square]);
    line.accept(reading);
  }
}
