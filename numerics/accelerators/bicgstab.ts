// BiCGStab for (I − L) x = d (van der Vorst, SIAM J. Sci. Stat. Comput. 13, 1992). One iteration is
// two products. A breakdown ends the cycle, and the next one starts afresh.

import { type Complex, type ComplexArray, multiply, reciprocal, scale } from '../complex.js';
import { addMultiple, dot, norm } from '../vectors.js';
import type { Accelerator, FixedPointProblem } from './accelerator.js';

/** Nothing, if the division breaks down. */
function quotient(top: Complex, bottom: Complex): Complex | undefined {
  const value = multiply(top, reciprocal(bottom));
  return Number.isFinite(value.re + value.im) ? value : undefined;
}

async function cycle(
  problem: FixedPointProblem,
  x: ComplexArray,
  residual: ComplexArray,
): Promise<void> {
  const { across } = problem;
  const shadow = residual.slice();
  const image = new Float64Array(problem.length);
  const spare = new Float64Array(problem.length);
  const direction = residual.slice();
  for (;;) {
    await problem.apply(direction, image);
    const alignment = dot(shadow, image, across);
    const alpha = quotient(dot(shadow, residual, across), alignment);
    if (!alpha) return;
    addMultiple(x, alpha, direction);
    addMultiple(residual, scale(-1, alpha), image);

    await problem.apply(residual, spare);
    const omega = quotient(dot(spare, residual, across), dot(spare, spare, across));
    if (!omega) return;
    addMultiple(x, omega, residual);
    addMultiple(residual, scale(-1, omega), spare);

    const beta = quotient(dot(shadow, residual, across), multiply(omega, alignment));
    if (!beta || !(await problem.carryOn(norm(residual, across)))) return;
    spare.set(addMultiple(direction, scale(-1, omega), image));
    direction.set(residual);
    addMultiple(direction, beta, spare);
  }
}

export const bicgstab: Accelerator = {
  isKrylov: true,
  vectors: () => 4,
  start: (problem) => (x, residual) => cycle(problem, x, residual),
};
