// The b and the z of `equations/plane-inflow.ts`, for one lead.

import { InputError, tidy } from '../../../equations/input-error.js';
import { timeDependentPotential } from '../../../equations/line.js';
import type { PlaneEquation } from '../../../equations/plane.js';
import type { LeadLoad } from '../../../equations/plane-inflow.js';
import { createPlaneSampler } from '../../../equations/plane-sampler.js';
import { timeAt } from '../../../equations/time-grid.js';
import {
  add,
  type Complex,
  type ComplexArray,
  complexArray,
  complexAt,
  largestPart,
  multiply,
  ONE,
  reciprocal,
  scale,
  setComplex,
  sharedComplexArray,
  subtract,
  ZERO,
} from '../../../numerics/complex.js';
import type { Sliced } from '../../../numerics/sliced.js';
import { addScaled } from '../../../numerics/vectors.js';
import { ENTRIES } from '../../../subdomains/plane/box-matrices.js';
import { createMatrices } from '../../../subdomains/plane/magnetic-matrices.js';
import { applyStencil } from '../../../subdomains/plane/stencil-product.js';
import { allNodesOf } from '../fields.js';
import { SIDE_NAMES } from '../schema.js';
import { type Contact, fluxInto } from './contact.js';
import type { Guide } from './request.js';
import { uncut } from './uncut.js';

/** The phase by which a change of V may turn one node of a side against another, in the whole run. */
const NEGLIGIBLE_PHASE = 1e-6;

/** Of V, in the difference of two of its values. */
const ROUNDING = 16 * Number.EPSILON;

/** V(t) − V(0) at each level, which must be the same all along the side. */
function shiftsOf(
  equation: PlaneEquation,
  { column, side, potential }: Contact,
): (level: number) => Complex {
  const { grids, time } = equation;
  const field = timeDependentPotential(equation);
  if (!field) return () => ZERO;
  const sample = createPlaneSampler(field, grids, [Int32Array.of(column), allNodesOf(grids[1])]);
  const change = complexArray(potential.length / 2);
  const bound = NEGLIGIBLE_PHASE / time.end + ROUNDING * largestPart(potential);
  return (level) => {
    const t = timeAt(time, level);
    addScaled(sample(change, { t }), -1, potential);
    if (change.every((value, at) => Math.abs(value - change[at % 2]) <= bound))
      return complexAt(change, 0);
    const reason = `by t = ${tidy(t)} it has changed its shape along the ${SIDE_NAMES[0][side]} side. A lead of domain.inflow may only rise or fall as a whole.`;
    throw new InputError(field.key, field.given, reason);
  };
}

export function* courseOf({ equation, inflow }: Guide, contact: Contact): Sliced<ComplexArray> {
  const { time, timeStep } = equation;
  const shiftAt = shiftsOf(equation, contact);
  const course = sharedComplexArray(time.steps);
  let wave = ONE;
  let before = ZERO;
  for (let step = 0; step < time.steps; step++) {
    const after = shiftAt(step + 1);
    const { re, im } = scale(timeStep / 4, add(before, after));
    const mean = multiply(
      wave,
      reciprocal({ re: 1 - im, im: (inflow.energy * timeStep) / 2 + re }),
    );
    setComplex(course, step, mean.re, mean.im);
    wave = subtract(scale(2, mean), wave);
    before = after;
    yield;
  }
  return course;
}

/** `wave` is χ. */
export function* loadOf(guide: Guide, contact: Contact, wave: ComplexArray): Sliced<LeadLoad> {
  const tiling = uncut(guide);
  const whole = tiling.placeOf(0);
  const column = contact.column + contact.side - 1;
  const extent = [{ first: column, last: column + 1 }, whole.extent[1]] as const;
  const matrices = createMatrices(tiling, {
    core: extent,
    extent,
    shape: { ...whole.shape, nx: 2 },
  });
  const nodes = 2 * whole.shape.ny;
  const potential = Float64Array.from([...contact.potential, ...contact.potential]);
  const energy = { re: guide.inflow.energy, im: 0 };
  const stencil = matrices.fillStencil(energy, potential, complexArray(ENTRIES * nodes));
  const onSide = (values: ComplexArray): ComplexArray =>
    values.subarray((contact.column - column) * wave.length).subarray(0, wave.length);
  const lifted = complexArray(nodes);
  onSide(lifted).set(wave);
  const values = applyStencil(stencil, matrices.offsets, lifted, complexArray(nodes));
  addScaled(onSide(values), -1, fluxInto(contact, wave));
  return { column, values, course: yield* courseOf(guide, contact) };
}
