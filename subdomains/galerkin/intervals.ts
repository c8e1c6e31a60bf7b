// The line is cut into L intervals of width w, and each is widened by half the overlap at both ends.
// A box is a product of N of them, so all that it needs but the repulsion is worked out here, once.

import type { ManyBodyEquation } from '../../equations/many-body.js';
import { entryOf, type Matrix } from '../../numerics/dense.js';
import {
  type BasisChoice,
  type Functions,
  functionsOf,
  oneBodyMatrix,
  orthonormalised,
  type Samples,
} from './basis.js';
import { integrals, type Rule, ruleOn, ruleTimes, type Span } from './rule.js';

export interface Cutting {
  readonly domain: Span;
  /** One for each interval. */
  readonly bases: readonly BasisChoice[];
  /** A length. */
  readonly overlap: number;
  /** The widest panel of the quadrature. */
  readonly panel: number;
}

/** The integrals of pairs of basis functions under one rule. */
export interface Forms {
  readonly rule: Rule;
  readonly mass: Matrix;
  readonly energy: Matrix;
}

/** ∫ f g over a part of an interval, for its own f and the g of the interval `source`. */
export interface Transfer {
  readonly source: number;
  readonly isShared: boolean;
  readonly matrix: Matrix;
}

/** It can be sent to a worker. */
export interface Interval {
  readonly span: Span;
  readonly size: number;
  /** At the points of the rules. */
  readonly values: Matrix;
  readonly whole: Forms;
  /** With half the weight where a neighbour overlaps, so that a sum over boxes counts each point once. */
  readonly share: Forms;
  /** The eigenvalue of x for each function. */
  readonly positions: Float64Array;
  /** At its left end, the left end of the next, its right end, and the right end of the one before. */
  readonly edges: Samples;
  readonly transfers: readonly Transfer[];
}

export interface CutLine {
  readonly intervals: readonly Interval[];
  readonly functions: readonly Functions[];
}

function spanOf({ domain, bases, overlap }: Cutting, index: number): Span {
  const width = (domain.to - domain.from) / bases.length;
  return {
    from: domain.from + index * width - overlap / 2,
    to: domain.from + (index + 1) * width + overlap / 2,
  };
}

/** What it shares with the one before, what it has alone, and what it shares with the next. */
function partsOf(cutting: Cutting, index: number): Span[] {
  const { from, to } = spanOf(cutting, index);
  const first = index > 0 ? spanOf(cutting, index - 1).to : from;
  const last = index < cutting.bases.length - 1 ? spanOf(cutting, index + 1).from : to;
  return [
    { from, to: first },
    { from: first, to: last },
    { from: last, to },
  ];
}

function formsOf(equation: ManyBodyEquation, rule: Rule, samples: Samples): Forms {
  const energy = oneBodyMatrix(equation, rule, samples);
  return { rule, energy, mass: integrals(rule, samples.values) };
}

function transfersOf(cutting: Cutting, functions: readonly Functions[], index: number): Transfer[] {
  const [left, core, right] = partsOf(cutting, index);
  const over = (spans: Span[], source: number): Transfer[] => {
    const rule = ruleOn(spans, cutting.panel);
    if (rule.points.length === 0) return [];
    const [own, other] = [index, source].map((one) => functions[one](rule.points).values);
    return [{ source, isShared: spans[0] !== core, matrix: integrals(rule, own, other) }];
  };
  return [
    ...over([core], index),
    ...over([left, right], index),
    ...over([left], index - 1),
    ...over([right], index + 1),
  ];
}

function intervalOf(
  equation: ManyBodyEquation,
  cutting: Cutting,
  functions: readonly Functions[],
  index: number,
): Interval {
  const span = spanOf(cutting, index);
  const parts = partsOf(cutting, index);
  const core = parts[1];
  const rule = ruleOn(parts, cutting.panel);
  const samples = functions[index](rule.points);
  const { values } = samples;
  const shares = rule.points.map((x) => (x > core.from && x < core.to ? 1 : 0.5));
  const position = integrals(ruleTimes(rule, rule.points), values);
  return {
    ...{ span, values },
    size: values.rows,
    whole: formsOf(equation, rule, samples),
    share: formsOf(equation, ruleTimes(rule, shares), samples),
    positions: Float64Array.from({ length: values.rows }, (_, row) => entryOf(position, row, row)),
    edges: functions[index](Float64Array.of(span.from, core.to, span.to, core.from)),
    transfers: transfersOf(cutting, functions, index),
  };
}

export function cutLine(equation: ManyBodyEquation, cutting: Cutting): CutLine {
  const functions = cutting.bases.map((choice, index) =>
    orthonormalised(
      functionsOf(choice, equation, spanOf(cutting, index), cutting.panel),
      ruleOn(partsOf(cutting, index), cutting.panel),
    ),
  );
  const intervals = functions.map((_, index) => intervalOf(equation, cutting, functions, index));
  return { functions, intervals };
}
