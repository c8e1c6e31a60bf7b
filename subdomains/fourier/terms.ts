// V and f at all nodes of a layout. A formula or a function is evaluated in the layers as it is in the
// domain. A data file ends with the domain, so V keeps its last value beyond it.

import { prepareField } from '../../equations/evaluator.js';
import { createSampler, type Field, type LiveField } from '../../equations/field.js';
import type { Instant } from '../../equations/formula/compile.js';
import { allNodes, nodePositions } from '../../equations/grid.js';
import { InputError } from '../../equations/input-error.js';
import { type LineEquation, timeDependentPotential } from '../../equations/line.js';
import { type ComplexArray, complexArray, interleaved } from '../../numerics/complex.js';
import { hasFiniteSum } from '../../numerics/pointwise.js';
import { lengthOf } from '../../numerics/portion.js';
import type { Layout } from './layout.js';

export interface Term {
  readonly key: string;
  readonly usesTime: boolean;
  /** Whether it may have an imaginary part. */
  readonly isComplex: boolean;
  /** Values that are not finite are refused. `into` must have held no other term. */
  at(instant: Instant, into: ComplexArray): ComplexArray;
}

export interface Terms {
  readonly potential: Term;
  readonly nonlinearity?: Term;
}

export function hasImaginaryPart(values: ComplexArray): boolean {
  for (let at = 1; at < values.length; at += 2) if (values[at] !== 0) return true;
  return false;
}

/** Names a place in the domain, if there is one, before any in a layer. */
function requireFinite(field: LiveField, { grid, nodes }: Layout, instant: Instant): void {
  const sample = createSampler(field, grid);
  sample(allNodes(grid), { ...instant, rho: instant.rho?.subarray(-nodes.first) });
  try {
    sample(nodes, instant);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = `${error.reason} That is in an absorbing layer, where it is needed too.`;
    throw new InputError(error.key, error.value, reason);
  }
}

function liveTerm(field: LiveField, layout: Layout): Term {
  const { grid, nodes } = layout;
  const prepared = prepareField(field);
  const evaluate = prepared.at(nodePositions(grid, nodes.first, new Float64Array(lengthOf(nodes))));
  return {
    key: field.key,
    usesTime: prepared.usesTime,
    isComplex: prepared.isComplex,
    at(instant, into) {
      evaluate(instant, interleaved(into));
      if (!hasFiniteSum(into)) requireFinite(field, layout, instant);
      return into;
    },
  };
}

function steadyValues(field: Field, layout: Layout): ComplexArray {
  const { grid, nodes } = layout;
  const values = complexArray(lengthOf(nodes));
  if (!('table' in field)) return liveTerm(field, layout).at({ t: 0 }, values);
  const inside = createSampler(field, grid)(allNodes(grid));
  return values.map((_, at) => {
    const node = Math.min(Math.max(nodes.first + Math.floor(at / 2), 0), grid.cells);
    return inside[2 * node + (at % 2)];
  });
}

function steadyTerm(field: Field, layout: Layout): Term {
  const values = steadyValues(field, layout);
  return { key: field.key, usesTime: false, isComplex: hasImaginaryPart(values), at: () => values };
}

/** `source` is the function that a table of V was made from, if it was. */
export function termsOf(equation: LineEquation, layout: Layout, source?: LiveField): Terms {
  const { potential, nonlinearity } = equation;
  const moving = timeDependentPotential(equation);
  const steady = source && layout.layers.length > 0 ? source : potential;
  return {
    potential: moving ? liveTerm(moving, layout) : steadyTerm(steady, layout),
    nonlinearity: nonlinearity && liveTerm(nonlinearity, layout),
  };
}
