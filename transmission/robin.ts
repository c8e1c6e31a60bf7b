// S v = −i p v with p > 0 (Besse and Xing, Numer. Algorithms 74, 2017).
//
// With this sign the end absorbs: it lets out a wave of wavenumber p. The default p = √(2/(aΔt))
// is the size of the exact operator's present coefficient.

import {
  memoryless,
  type OperatorContext,
  type OperatorKind,
  type Use,
} from './boundary-operator.js';

export interface RobinOptions {
  readonly p?: number;
}

/** g carries both the flux and p v, and loses the smaller to rounding if they differ this much. */
const LARGEST_IMBALANCE = 1e4;

function automaticP({ kinetic, timeStep }: OperatorContext): number {
  return Math.sqrt(2 / (kinetic * timeStep));
}

function chosenP({ p }: RobinOptions, context: OperatorContext): number {
  return p ?? automaticP(context);
}

function objection(options: RobinOptions, context: Use): string | undefined {
  if (context.overlap === undefined) return undefined;
  const ratio = chosenP(options, context) / automaticP(context);
  const imbalance = Math.max(ratio, 1 / ratio);
  if (options.p === undefined || imbalance <= LARGEST_IMBALANCE) return undefined;
  const digits = Math.round(Math.log10(imbalance));
  const usual = automaticP(context).toPrecision(3);
  return `p is so far from ${usual} that rounding would cost the result about ${digits} digits.`;
}

export const robin = {
  options: (kit) => ({ p: kit.positive.optional() }),
  resolve: (options, context) => ({ p: chosenP(options, context) }),
  objection,
  isEven: () => true,
  create: (options, context) => memoryless({ re: 0, im: -chosenP(options, context) }),
} satisfies OperatorKind<RobinOptions>;
