// The discrete transparent operator: exact for the scheme of `equations/line.ts`, if V is constant
// beyond the end and u is zero there at t = 0. Zisowsky and Ehrhardt (Discrete artificial boundary
// conditions for nonlinear Schrödinger equations, 2007) give it for differences. This form holds for
// any μ.
//
// With ζ for a delay of one step, a cell has the symbol λ M − a K, where λ = c (1 − ζ)/(1 + ζ) − V.
// Eliminating a half line of such cells leaves
//
//     S² = −(λ/a)(1 − κλ),     κ = h² (1 − 4μ)/(4a)
//
// so S = s₀ √((1 − pζ)(1 − qζ))/(1 + ζ), with p = (c + V)/(c − V) and
// q = (κ(c + V) + 1)/(κ(c − V) − 1). The root's series has a three-term recurrence.

import {
  add,
  type Complex,
  type ComplexArray,
  complexArray,
  multiply,
  reciprocal,
  scale,
  setComplex,
  squareRoot,
  subtract,
  ZERO,
} from '../numerics/complex.js';
import { History, HISTORY_BYTES_PER_VALUE, Weights } from '../numerics/history.js';
import type { BoundaryOperator, OperatorContext, OperatorKind, Use } from './boundary-operator.js';

const ONE: Complex = { re: 1, im: 0 };

/** The series of √((1 − pζ)(1 − qζ))/(1 + ζ). */
function series(p: Complex, q: Complex, count: number): ComplexArray {
  const [sum, product] = [add(p, q), multiply(p, q)];
  const weights = complexArray(count);
  let [earlier, root, weight] = [ZERO, ONE, ZERO];
  for (let lag = 0; lag < count; lag++) {
    weight = subtract(root, weight);
    setComplex(weights, lag, weight.re, weight.im);
    const next = subtract(
      scale(lag - 0.5, multiply(sum, root)),
      scale(lag - 2, multiply(product, earlier)),
    );
    [earlier, root] = [root, scale(1 / (lag + 1), next)];
  }
  return weights;
}

function create(
  { kinetic, timeStep, cellWidth, massCoupling }: OperatorContext,
  given: Complex,
): BoundaryOperator<ComplexArray> {
  // Gain beyond the end would make the weights grow without bound.
  const potential = { re: given.re, im: Math.min(given.im, 0) };
  const c = { re: 0, im: 2 / timeStep };
  const kappa = (cellWidth ** 2 * (1 - 4 * massCoupling)) / (4 * kinetic);
  const [minus, plus] = [subtract(c, potential), add(c, potential)];
  const gridFactor = subtract(scale(kappa, minus), ONE);
  const p = multiply(plus, reciprocal(minus));
  const q = multiply(add(scale(kappa, plus), ONE), reciprocal(gridFactor));
  const root = squareRoot(scale(1 / kinetic, multiply(minus, gridFactor)));
  // The branch that lets mass out.
  const present = scale(root.im > 0 ? -1 : 1, root);
  const history = new History(new Weights((count) => series(p, q, count)));
  return {
    terms: () => ({ present, past: multiply(present, history.past()) }),
    record: (trace) => history.push(trace),
    save: () => history.save(),
    restore: (memory) => history.restore(memory),
  };
}

function objection(_options: object, { overlap, varies }: Use): string | undefined {
  if (overlap !== undefined || !varies) return undefined;
  return (
    'it is transparent only if the equation is linear and does not depend on t. Use ' +
    'gauge or pade, which follow the potential.'
  );
}

export const transparent = {
  objection,
  isEven: () => true,
  bytes: (_options, steps) => HISTORY_BYTES_PER_VALUE * steps,
  create: (_options, context, potential) => create(context, potential),
} satisfies OperatorKind;
