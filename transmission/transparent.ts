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
//
// If V + f changes at the end, neither of the two ways to follow it is exact. `rebuilt` is theirs: each
// step applies the weights of its own value to the whole history. `gauged` is that of Mennemann and
// Jüngel (J. Comput. Phys. 275, 2014): the change of V since t = 0 is taken out as a phase.

import { withoutGain } from '../equations/inflow.js';
import { oneWord } from '../equations/schema-kit.js';
import { isSteadyAt } from '../equations/steadiness.js';
import {
  add,
  type Complex,
  type ComplexArray,
  complexArray,
  multiply,
  polar,
  reciprocal,
  scale,
  squareRoot,
  subtract,
  ONE,
} from '../numerics/complex.js';
import { History, HISTORY_BYTES_PER_VALUE, Weights } from '../numerics/history.js';
import { Scratch } from '../numerics/scratch.js';
import type {
  BoundaryOperator,
  OperatorContext,
  OperatorKind,
  Site,
  Terms,
} from './boundary-operator.js';

export interface TransparentOptions {
  readonly exterior?: 'constant' | 'gauged' | 'rebuilt';
}

/** s₀, p + q and pq. */
interface Kernel {
  readonly present: Complex;
  readonly sum: Complex;
  readonly product: Complex;
}

function kernelOf(
  { kinetic, timeStep, cellWidth, massCoupling }: OperatorContext,
  given: Complex,
): Kernel {
  const potential = withoutGain(given);
  const c = { re: 0, im: 2 / timeStep };
  const kappa = (cellWidth ** 2 * (1 - 4 * massCoupling)) / (4 * kinetic);
  const [minus, plus] = [subtract(c, potential), add(c, potential)];
  const gridFactor = subtract(scale(kappa, minus), ONE);
  const p = multiply(plus, reciprocal(minus));
  const q = multiply(add(scale(kappa, plus), ONE), reciprocal(gridFactor));
  const root = squareRoot(scale(1 / kinetic, multiply(minus, gridFactor)));
  // The branch that lets mass out.
  return { present: scale(root.im > 0 ? -1 : 1, root), sum: add(p, q), product: multiply(p, q) };
}

/** Fills the array with the series of √((1 − pζ)(1 − qζ))/(1 + ζ). */
function series({ sum, product }: Kernel, weights: ComplexArray): ComplexArray {
  let [earlierRe, earlierIm, rootRe, rootIm, weightRe, weightIm] = [0, 0, 1, 0, 0, 0];
  for (let lag = 0; lag < weights.length / 2; lag++) {
    weightRe = weights[2 * lag] = rootRe - weightRe;
    weightIm = weights[2 * lag + 1] = rootIm - weightIm;
    const nextRe =
      (lag - 0.5) * (sum.re * rootRe - sum.im * rootIm) -
      (lag - 2) * (product.re * earlierRe - product.im * earlierIm);
    const nextIm =
      (lag - 0.5) * (sum.re * rootIm + sum.im * rootRe) -
      (lag - 2) * (product.re * earlierIm + product.im * earlierRe);
    earlierRe = rootRe;
    earlierIm = rootIm;
    rootRe = (1 / (lag + 1)) * nextRe;
    rootIm = (1 / (lag + 1)) * nextIm;
  }
  return weights;
}

function historyOf(kernel: Kernel): History {
  return new History(new Weights((count) => series(kernel, complexArray(count))));
}

function constant(context: OperatorContext, potential: Complex): BoundaryOperator<ComplexArray> {
  const kernel = kernelOf(context, potential);
  const { present } = kernel;
  const history = historyOf(kernel);
  return {
    terms: () => ({ present, past: multiply(present, history.past()) }),
    record: (trace) => history.push(trace),
    save: () => history.save(),
    restore: (memory) => history.restore(memory),
  };
}

function gauged(
  context: OperatorContext,
  first: Complex,
): BoundaryOperator<{ traces: ComplexArray; phase: number }> {
  const kernel = kernelOf(context, first);
  const { present } = kernel;
  const history = historyOf(kernel);
  let phase = 0;
  const turnIn = ({ potential }: Site): number => (potential.re - first.re) * context.timeStep;
  return {
    terms: (site) => ({
      present,
      past: multiply(polar(1, -phase - turnIn(site) / 2), multiply(present, history.past())),
    }),
    record(trace, site) {
      history.push(multiply(polar(1, phase + turnIn(site) / 2), trace));
      phase = (phase + turnIn(site)) % (2 * Math.PI);
    },
    save: () => ({ traces: history.save(), phase }),
    restore(memory) {
      history.restore(memory.traces);
      phase = memory.phase;
    },
  };
}

/** Its cost grows as the square of the steps. */
function rebuilt(context: OperatorContext, first: Complex): BoundaryOperator<ComplexArray> {
  const history = historyOf(kernelOf(context, first));
  const scratch = new Scratch();
  return {
    terms({ potential }): Terms {
      const kernel = kernelOf(context, potential);
      const traces = history.save();
      const weights = series(kernel, scratch.borrow(traces.length + 2));
      let re = 0;
      let im = 0;
      for (let at = 0, lag = traces.length; lag > 0; at += 2, lag -= 2) {
        re += weights[lag] * traces[at] - weights[lag + 1] * traces[at + 1];
        im += weights[lag] * traces[at + 1] + weights[lag + 1] * traces[at];
      }
      return { present: kernel.present, past: multiply(kernel.present, { re, im }) };
    },
    record: (trace) => history.push(trace),
    save: () => history.save(),
    restore: (memory) => history.restore(memory),
  };
}

const EXTERIORS = { constant, gauged, rebuilt };

export const transparent = {
  options: () => ({
    exterior: oneWord(['constant', 'gauged', 'rebuilt'])
      .optional()
      .describe(
        'Whether V + f beyond the end keeps the value of V at t = 0, or follows that at the end by a phase or by new weights. Without this, an outer end takes the best condition for the problem.',
      ),
  }),
  isEven: () => true,
  assumes: ['empty', 'flat'],
  doubt: ({ exterior }, { equation }, { side, node }) =>
    exterior === 'constant' && !isSteadyAt(equation, node)
      ? `V changes in time at the ${side} end, but the exterior constant keeps ` +
        'its first value beyond it, and that step reflects. If no step is meant, leave exterior out.'
      : undefined,
  isLead: true,
  bytes: (_options, steps) => HISTORY_BYTES_PER_VALUE * steps,
  create: ({ exterior = 'constant' }, context, potential): BoundaryOperator =>
    EXTERIORS[exterior](context, potential),
} satisfies OperatorKind<TransparentOptions>;
